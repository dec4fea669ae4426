"""What 1,000 PI_LOWER cells add to LibreOffice's time. Run: python benchmarks/libreoffice.py

Each workbook is converted by a new headless LibreOffice, in a profile of its own. The time of the
workbook with one cell, which includes starting both programs, is taken from that of the larger.
"""

import csv
import math
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import openpyxl

from xl_uncert.hosts.libreoffice.host import LibreOffice
from xl_uncert.soffice import find_soffice, run_headless

CELLS = 1000
ROUNDS = 6
YS, XS = "$B$1:$B$5", "$A$1:$A$5"
FORMULAS = {
    "`PI_LOWER(x, ys, xs)`": f"=PI_LOWER({{x}},{YS},{XS})",
    "`PI_LOWER` with a skipped argument": f'=PI_LOWER({{x}},{YS},{XS},,"line")',
    "The same in Calc's own functions": (
        f"=FORECAST({{x}},{YS},{XS})-TINV(0.05,COUNT({XS})-2)*STEYX({YS},{XS})"
        f"*SQRT(1+1/COUNT({XS})+({{x}}-AVERAGE({XS}))^2/DEVSQ({XS}))"
    ),
}


def write_workbook(path: Path, formula: str, count: int) -> None:
    workbook = openpyxl.Workbook()
    sheet = workbook.worksheets[0]
    for point in zip((0, 5, 10, 15, 20), (1.1, 2.4, 2.9, 3.9, 5.0), strict=True):
        sheet.append(point)
    for row in range(1, count + 1):
        sheet.cell(row, 3, 2 + row / 60)
        sheet.cell(row, 4, formula.format(x=f"C{row}"))
    workbook.save(path)


def timed(soffice: Path, folder: Path, formula: str, count: int) -> tuple[float, list[float]]:
    """The time of one conversion, and the results."""
    write_workbook(folder / "book.xlsx", formula, count)
    arguments = ("--convert-to", "csv", "--outdir", folder, folder / "book.xlsx")
    start = time.perf_counter()
    run_headless(soffice, folder / "profile", *arguments)
    seconds = time.perf_counter() - start
    with (folder / "book.csv").open() as file:
        return seconds, [float(row[3].replace(",", ".")) for row in list(csv.reader(file))[:count]]


def main() -> None:
    soffice = find_soffice() or sys.exit("LibreOffice is not installed.")
    print(f"| Formula | 1 cell, s | {CELLS + 1:,} cells, s | Added a cell, ms |")
    print("| --- | ---: | ---: | ---: |")
    best, results = {}, {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        LibreOffice(folder / "profile").install()
        # Taking turns, so that a busy spell of the machine does not fall on one of them.
        for _, formula, count in product(range(ROUNDS), FORMULAS.values(), (1, CELLS + 1)):
            seconds, results[formula] = timed(soffice, folder, formula, count)
            best[formula, count] = min(seconds, best.get((formula, count), math.inf))
    for title, formula in FORMULAS.items():
        one, many = best[formula, 1], best[formula, CELLS + 1]
        print(f"| {title} | {one:.2f} | {many:.2f} | {(many - one) / CELLS * 1e3:.2f} |")
    if not all(math.isclose(min(row), max(row)) for row in zip(*results.values(), strict=True)):
        sys.exit("The formulas do not agree.")


if __name__ == "__main__":
    main()
