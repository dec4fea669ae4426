"""A budget with headings gives the same u in each host, however its percentages are typed."""

import math

import pytest

from tests.hosts.excel.fake_excel import FakeExcel
from tests.support.libreoffice import in_calc
from tests.support.sheets import build, content_of, recalculated

# Each is 0.5 %: shown as a percentage, plain, with a % in quotes, escaped, and calculated.
ROWS = [
    ("a", 0.005, "0.0%"),
    ("b", 0.5, "General"),
    ("c", 0.5, '0.0" %"'),
    ("d", 0.5, r"0.0\%"),
    ("e", "=1/200", "0.00%"),
]
MODELS = ['"a+b+c+d+e"', "E1"]
# Each input is 200 ± 1.
U = pytest.approx(math.sqrt(5))


@pytest.fixture(scope="module")
def budget():
    table = [["Quantity", "Standard uncertainty (%)", "Value"], *([n, u, 200] for n, u, _ in ROWS)]
    calls = [f'=GUM_MODEL({model},A1:C6,"u")' for model in MODELS]
    workbook = build({"A1": table, "E1": "=SUM(C2:C6)", "G1": calls})
    for row, (_, _, number_format) in enumerate(ROWS, 2):
        workbook.active.cell(row, 2).number_format = number_format
    return content_of(workbook)


def test_in_real_calc(budget):
    assert in_calc([budget])[0]["G1:G2"] == [[U], [U]]


def test_through_the_vba(budget, tmp_path):
    (path := tmp_path / "budget.xlsx").write_bytes(recalculated(budget).content)
    excel = FakeExcel(path)
    for model in ("a+b+c+d+e", excel.range("E1")):
        assert excel.call("GUM_MODEL", model, excel.range("A1:C6"), "u") == U
