"""`xl-uncert recalc` beside `soffice --headless --convert-to xlsx`, as whole commands.

    python benchmarks/recalc.py [FOLDER_OF_WORKBOOKS [FOLDER_OF_LARGE_ONES]] [--earlier PYTHON]

Linux or macOS. LibreOffice is set to recalculate on loading, which it does not do by default.
`--earlier` names a Python that has an earlier release, which then does the first folder too.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import openpyxl
from openpyxl.worksheet.formula import ArrayFormula

EXAMPLES = Path(__file__).resolve().parents[1] / "workbooks" / "examples"
ALWAYS_RECALCULATE = """<?xml version="1.0"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item></oor:items>
"""
XS, YS = "$G$1:$G$5", "$H$1:$H$5"
OURS = f"=PI_LOWER(B{{row}},{YS},{XS})"
NATIVE = (
    f"=FORECAST(B{{row}},{YS},{XS})-TINV(0.05,COUNT({XS})-2)*STEYX({YS},{XS})"
    f"*SQRT(1+1/COUNT({XS})+(B{{row}}-AVERAGE({XS}))^2/DEVSQ({XS}))"
)


class Cost(NamedTuple):
    """Wall time, the CPU time of all processes, and the peak memory of the largest."""

    seconds: float
    cpu_seconds: float
    megabytes: float


def run(command: Sequence[object], folder: Path) -> Cost:
    start = time.perf_counter()
    silent = subprocess.DEVNULL
    process = subprocess.Popen(list(map(str, command)), stdout=silent, stderr=silent, cwd=folder)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command} failed")
    unit = 1e6 if sys.platform == "darwin" else 1e3
    seconds = time.perf_counter() - start
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit)


def in_turns(runs: int, *contestants: Callable[[], Cost]) -> list[Cost]:
    """The median cost of each."""
    rounds = [[contestant() for contestant in contestants] for _ in range(runs)]
    return [
        Cost(*map(statistics.median, zip(*costs, strict=True)))
        for costs in zip(*rounds, strict=True)
    ]


def heading(*titles: str) -> None:
    print(f"\n| {' | '.join(titles)} |\n|{' --- |' * len(titles)}")


def print_comparison(title: str, mine: Cost, theirs: Cost) -> None:
    cells = [
        f"{a:.2f} s | {b:.2f} s | {a / b:.2f}" for a, b in zip(mine[:2], theirs[:2], strict=True)
    ]
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


def write_sheet(path: Path, rows: int, limit: str) -> Path:
    """Four formulas a row, one of them a prediction limit."""
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    points = [(5, 2.1), (10, 3.9), (15, 6.2), (20, 7.8), (25, 10.3)]
    for row in range(1, rows + 1):
        formulas = [f"=A{row}*1.002+0.1", limit.format(row=row), f"=ROUND(C{row}-0.4*B{row},3)"]
        verdict = f'=IF(ABS(D{row})>0.7,"check","ok")'
        calibration = points[row - 1] if row <= len(points) else ()
        sheet.append([5 + 20 * row / rows, *formulas, verdict, None, *calibration])
    book.save(path)
    return path


def copies(source: Path, folder: Path, count: int) -> Path:
    folder.mkdir()
    for number in range(count):
        shutil.copy(source, folder / f"{number}.xlsx")
    return folder


def write_whole_column(path: Path) -> Path:
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    for reading in (10.1, 10.3, 9.9, 10.2):
        sheet.append([reading])
    sheet["C1"] = ArrayFormula("C1", '=U_TYPEA(IF(A:A>0,A:A,""))')
    book.save(path)
    return path


def write_points(path: Path, rows: int) -> Path:
    points = (f"{1 + row / 100},{3 + row / 50 + row * 7 % 11 / 100:.3f}\n" for row in range(rows))
    path.write_text("x,y\n" + "".join(points))
    return path


class Benchmark:
    def __init__(self, scratch: Path, runs: int) -> None:
        self.scratch, self.runs = scratch, runs
        settings = scratch / "profile" / "user" / "registrymodifications.xcu"
        settings.parent.mkdir(parents=True)
        settings.write_text(ALWAYS_RECALCULATE)
        self.small = write_sheet(scratch / "small.xlsx", 5, OURS)
        self.small_native = write_sheet(scratch / "small-native.xlsx", 5, NATIVE)
        self.large = write_sheet(scratch / "large.xlsx", 5_000, OURS)
        # Both do once-a-machine work on their first run.
        self.ours(self.small), self.calc(self.small_native)

    def ours(self, path: Path, python: str = sys.executable) -> Cost:
        return run([python, "-m", "xl_uncert", "recalc", path, "--out", "ours"], self.scratch)

    def calc(self, path: Path) -> Cost:
        files = sorted(path.glob("*.xlsx")) if path.is_dir() else [path]
        profile = f"-env:UserInstallation={(self.scratch / 'profile').as_uri()}"
        convert = ["--headless", "--convert-to", "xlsx", "--outdir", "calc"]
        return run(["soffice", profile, *convert, *files], self.scratch)

    def form(self, rows: int) -> Cost:
        data = write_points(self.scratch / "points.csv", rows)
        new = ["new", "prediction-interval", f"form-{rows}.xlsx", "--data", data]
        run([sys.executable, "-m", "xl_uncert", *new], self.scratch)
        return self.ours(self.scratch / f"form-{rows}.xlsx")

    def compare(self, title: str, path: Path, their_path: Path | None = None) -> list[Cost]:
        theirs = partial(self.calc, their_path or path)
        costs = in_turns(self.runs, partial(self.ours, path), theirs)
        print_comparison(title, *costs)
        return costs

    def beside_libreoffice(self, folder: Path, large: Path | None) -> None:
        heading("Work", "xl-uncert", "LibreOffice", "Ratio", "CPU", "LibreOffice's", "Ratio")
        if large:
            pairs = [self.compare(file.name, file) for file in sorted(large.glob("*.xlsx"))]
            totals = (
                Cost(*map(sum, zip(*costs, strict=True))) for costs in zip(*pairs, strict=True)
            )
            print_comparison("Those together", *totals)
        self.compare(f"A folder of {len(list(folder.glob('*.xlsx')))} workbooks", folder)
        self.compare("One small file, with our functions", self.small, self.small_native)
        native = write_sheet(self.scratch / "large-native.xlsx", 5_000, NATIVE)
        self.compare("20,000 formulas of Excel's own", native)
        self.compare("20,000 formulas, 5,000 of them ours", self.large, native)

    def beside_earlier(self, folder: Path, python: str) -> None:
        heading("Work", "xl-uncert", "Earlier release", "Ratio", "CPU", "Its CPU", "Ratio")
        self.ours(folder, python)
        contestants = partial(self.ours, folder), partial(self.ours, folder, python)
        print_comparison("The folder", *in_turns(self.runs, *contestants))

    def growth(self) -> None:
        heading("Work", "Time", "CPU", "Largest process")
        scratch, ours = self.scratch, self.ours
        works: dict[str, Callable[[], Cost]] = {
            "20 formulas": lambda: ours(self.small),
            "20,000 formulas": lambda: ours(self.large),
            "200,000 formulas": lambda: ours(write_sheet(scratch / "huge.xlsx", 50_000, OURS)),
            "A form of 500 rows": lambda: self.form(500),
            "A form of 5,000 rows": lambda: self.form(5_000),
            "A calculated whole column": lambda: ours(write_whole_column(scratch / "column.xlsx")),
            "100 small files": lambda: ours(copies(self.small, scratch / "hundred", 100)),
            "1,000 small files": lambda: ours(copies(self.small, scratch / "thousand", 1_000)),
        }
        for title, work in works.items():
            seconds, cpu_seconds, megabytes = work()
            print(f"| {title} | {seconds:.1f} s | {cpu_seconds:.1f} s | {megabytes:.0f} MB |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=EXAMPLES)
    parser.add_argument("large", nargs="?", type=Path)
    parser.add_argument("--earlier", metavar="PYTHON", type=os.path.abspath)
    parser.add_argument("--runs", type=int, default=5)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        # An installed copy has its bytecode, which a checkout may lack.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(temporary, "bytecode"))
        benchmark = Benchmark(Path(temporary), given.runs)
        benchmark.beside_libreoffice(given.folder.resolve(), given.large and given.large.resolve())
        if given.earlier:
            benchmark.beside_earlier(given.folder.resolve(), given.earlier)
        benchmark.growth()


if __name__ == "__main__":
    main()
