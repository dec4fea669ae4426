"""The time that `xl-uncert new --data` takes, from the start of the command to its end.

    python benchmarks/importing.py [TEMPLATE ...]

It compares a record of 5,000 rows with one of 500, and times the refusal of oversized files
beside `xl-uncert --version`. A time is the processor time of the best of several runs.
"""

import random
import resource
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from openpyxl import Workbook

RUNS = 3
_random = random.Random(1)


def seconds(arguments: list[str], folder: Path, status: int, runs: int = RUNS) -> float:
    times = []
    for _ in range(runs):
        (folder / "record.xlsx").unlink(missing_ok=True)
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command = [sys.executable, "-m", "xl_uncert", *arguments]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        assert done.returncode == status, done.stdout + done.stderr
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


def data_for(template: str, rows: int) -> str:
    def noisy(value: float) -> str:
        return f"{_random.gauss(value, 0.05):.4f}"

    levels = [1 + row % 20 for row in range(rows)]
    if template == "bias":
        lines = ["Reference,Result", *(f"5,{noisy(5)}" for _ in levels)]
    elif template == "precision":
        lines = ["Day,Result", *(f"{level},{noisy(5)}" for level in levels)]
    elif template == "recovery":
        lines = ["Unspiked,Spiked,Added", *(f"{noisy(x)},{noisy(x + 5)},5" for x in levels)]
    else:
        lines = ["x,y", *(f"{x},{noisy(x)}" for x in levels)]
    return "\n".join(lines)


def oversized_files(folder: Path) -> Iterator[Path]:
    (folder / "25 MB.csv").write_bytes(b"1.5,2.5\n" * 3_125_000)
    (folder / "2 million rows.csv").write_bytes(b"1.5,2.5\n" * 2_000_000)
    (folder / "5,900 rows.csv").write_text(data_for("calibration-curve", 5900))
    book = Workbook()
    book.save(folder / "empty.xlsx")
    row = '<row r="{0}"><c r="A{0}"><v>{0}</v></c><c r="B{0}"><v>2.5</v></c></row>'
    cells = f"<sheetData>{''.join(map(row.format, range(1, 1_000_001)))}</sheetData>".encode()
    with (
        zipfile.ZipFile(folder / "empty.xlsx") as empty,
        zipfile.ZipFile(folder / "1 million rows.xlsx", "w", zipfile.ZIP_DEFLATED, True, 1) as full,
    ):
        for name in empty.namelist():
            part = empty.read(name).replace(b"<sheetData/>", b"<sheetData></sheetData>")
            full.writestr(name, part.replace(b"<sheetData></sheetData>", cells))
    (folder / "empty.xlsx").unlink()
    yield from sorted(folder.iterdir())


def main(templates: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        print(f"xl-uncert --version: {seconds(['--version'], folder, 0):.2f} s")
        for file in oversized_files(folder):
            arguments = ["new", "calibration-curve", "record.xlsx", "--data", file.name]
            print(f"Refusing {file.name}: {seconds(arguments, folder, 2):.2f} s")
        for template in templates:
            times = []
            for rows in (500, 5000):
                (folder / "data.csv").write_text(data_for(template, rows))
                arguments = ["new", template, "record.xlsx", "--data", "data.csv"]
                times.append(seconds(arguments, folder, 0, runs=1))
            small, large = times
            print(
                f"{template}: 500 rows {small:.1f} s, 5,000 rows {large:.1f} s, "
                f"{large / small:.1f} times as long"
            )


if __name__ == "__main__":
    main(sys.argv[1:] or ["calibration-curve", "bias", "precision", "method-comparison"])
