"""A function with one of our names is not always ours."""

import statistics

import pytest

from tests.support.raw_sheets import cell, raw_workbook, with_link, with_part
from tests.support.sheets import parts_of, recalculated
from xl_uncert.hosts.excel.addin import build_addin


def calling(written):
    return raw_workbook({"A1": cell(7, f"{written}(3)"), "A2": cell(7, "U_RECT(0)")})


def test_the_workbooks_own_macro_goes_before_our_function():
    macro = "Public Function U_Certificate(u)\n    U_Certificate = 7\nEnd Function\n"
    project = parts_of(build_addin({"Mine": macro}))["xl/vbaProject.bin"]
    done = recalculated(
        with_part(calling("U_CERTIFICATE"), "vbaProject", "vbaProject.bin", project)
    )
    assert (done["A1:A2"], list(done.findings)) == ([[7], [0]], ["A1"])


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("other.xlam", 7),
        ("xl_uncert/other.xlam", 7),
        ("XL_UNCERT.xlam", 1.5),
        ("xl_uncert (1).xlam", 1.5),
    ],
)
def test_a_call_into_another_add_in_keeps_its_value(file, expected):
    by_path = calling(f"'C:/x/{file}'!U_CERTIFICATE")
    by_link = with_link(calling("[1]!U_CERTIFICATE"), f"file:///C:/x/{file}")
    for done in map(recalculated, (by_path, by_link)):
        assert (done["A1"], bool(done.findings)) == (expected, expected == 7)


@pytest.mark.parametrize("home", ["", "[1]!", "'C:/x/xl_uncert.xlam'!", "xl_uncert.xlam!"])
def test_a_call_may_name_our_module(home):
    source = with_link(calling(f"{home}XlUncertFunctions.U_CERTIFICATE"), "xl_uncert.xlam")
    done = recalculated(source)
    assert (done["A1"], done.findings) == (1.5, {})


def test_calls_on_long_lists_are_told_apart_by_all_their_arguments():
    lists = [[row, 3 * row] for row in range(30)]
    calls = ["=U_TYPEA(A1:A30)", "=U_TYPEA(A1:A30)", "=U_TYPEA(B1:B30)", "=U_TYPEA(A1:A25)"]
    expected = [
        statistics.stdev(range(n)) / n**0.5 * k for n, k in [(30, 1)] * 2 + [(30, 3), (25, 1)]
    ]
    done = recalculated({"A1": lists, "D1": [calls]})
    assert done["D1:G1"] == [pytest.approx(expected)]
