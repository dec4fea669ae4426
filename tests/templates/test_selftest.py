import io
import platform
import re

import openpyxl
import pytest

from tests.support.libreoffice import copy_of_profile, differences, in_calc
from tests.support.sheets import Saved, recalculated
from xl_uncert import __version__
from xl_uncert.formulas.values import NA, NUM, ErrorValue
from xl_uncert.functions.examples import Example
from xl_uncert.functions.registry import all_functions
from xl_uncert.hosts.libreoffice.host import LibreOffice
from xl_uncert.templates.selftest import cover, outcomes, selftest_workbook
from xl_uncert.templates.selftest.cases import selftest_cases
from xl_uncert.templates.selftest.cases_sheet import FIRST_ROW, SHEET

CASES = selftest_cases()
VERDICT, CLOCK = f"{cover.COVER}!{cover.VERDICT}", f"'{cover.COVER}'!{cover.CLOCK}"
WRONG = [
    ("wrong", Example(formula, expect, "Wrong on purpose"))
    for formula, expect in [
        ("U_CERTIFICATE(5)", 2.5 + 1e-8),
        ("U_CERTIFICATE(5)", "2.50"),
        ("U_CERTIFICATE(5)", ErrorValue(NUM)),
        ("U_CERTIFICATE(-5)", ErrorValue(NA)),
        ("U_CERTIFICATE(-5)", 2.5),
        ('U_CERTIFICATE("")', 0.0),
        ('U_CERTIFICATE("")', False),
        ('GUM_FORMAT(1,0.1,2,"mg")', "(1.00 ± 0.10) Mg"),
        ("U_CERTIFICATE(5)>1", False),
    ]
]


def verdicts(saved, cases=CASES):
    return {row[0] for row in saved[f"{SHEET}!F{FIRST_ROW}:F{FIRST_ROW + len(cases) - 1}"]}


@pytest.fixture(scope="module")
def workbook():
    return selftest_workbook(CASES)


@pytest.fixture(scope="module")
def from_recalc(workbook):
    return recalculated(workbook).saved


@pytest.fixture(scope="module")
def from_calc(workbook):
    return in_calc([workbook, selftest_workbook(WRONG)], keep_values=True)


def test_every_function_is_called_by_a_case_of_its_own():
    assert {name for name, case in CASES if f"{name}(" in case.formula} == set(all_functions())


def test_every_case_passes_in_recalc(from_recalc):
    assert from_recalc[VERDICT] == f"PASS: all {len(CASES)} cases agree."


def test_the_first_page_has_what_a_record_needs(from_recalc):
    rows = {row[0]: row[1:] for row in from_recalc[f"{cover.COVER}!A1:F40"]}
    assert openpyxl.load_workbook(io.BytesIO(from_recalc.content)).active.title == cover.COVER
    assert (
        rows["Version of the add-in"][0] == rows["Version that wrote this file"][0] == __version__
    )
    assert rows["Computer"][0] == platform.node()
    items = sum(len(each.report.meanings) for each in all_functions().values() if each.report)
    assert rows["All"] == [len(all_functions()), items, len(CASES), len(CASES), "PASS"]
    assert {"Calculated on", "Tested by", "Reviewed by"} <= rows.keys()


def test_no_author_is_credited_with_digits_that_they_did_not_print():
    authors = re.compile(
        "Øverland|Persson|Muff|Uitwerkingen|GUM [A-Z\\d]|JCGM|ISO|DIN|Eurachem|CLSI"
    )
    long_values = [
        case for _, case in CASES if re.search(r"[1-9]\d{9}", str(case.expect).replace(".", ""))
    ]
    assert len(long_values) > 200
    calculated = re.compile("(?i)scipy|numpy|statsmodels|mpmath|GTC|lmfit|by hand|exact")
    credited = [case for case in long_values if authors.search(case.source)]
    assert [case.formula for case in credited if not calculated.search(case.source)] == []


def test_each_kind_of_wrong_result_fails():
    assert [each.passed for each in outcomes(WRONG, selftest_workbook(WRONG))] == [False] * 9


def test_the_file_stores_no_result_and_asks_to_be_calculated(workbook):
    assert (Saved(workbook)[VERDICT], verdicts(Saved(workbook))) == (None, {None})
    assert openpyxl.load_workbook(io.BytesIO(workbook)).calculation.fullCalcOnLoad


def test_calc_gives_the_values_that_recalc_gives(from_calc, from_recalc):
    assert [each for each in differences(from_calc[0], from_recalc) if each[0] != CLOCK] == []
    assert verdicts(from_calc[1], WRONG) == {"FAIL"}
    assert from_calc[1][VERDICT] == "FAIL: 9 of 9 cases do not agree."


def test_the_file_that_calc_saved_passes_in_recalc(from_calc):
    assert verdicts(recalculated(from_calc[0].content).saved) == {"PASS"}


@pytest.mark.parametrize("lost", ["add-in", "python"])
def test_saved_passes_do_not_outlive_the_add_in(tmp_path, workbook, from_calc, from_recalc, lost):
    profile = copy_of_profile(tmp_path, python=tmp_path / "gone")
    if lost == "add-in":
        LibreOffice(profile).uninstall()
    files = [workbook, from_calc[0].content, from_recalc.content]
    for shown in in_calc(files, profile=profile, keep_values=True):
        assert shown[VERDICT].startswith("FAIL: the add-in is not installed")
        assert verdicts(shown) == {"FAIL"}
