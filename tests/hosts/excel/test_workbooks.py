"""Whole workbooks, with each of our calls made through its VBA wrapper and xlwings' CallUDF.

recalc's evaluator stands in for Excel's own formulas and for its order of calculation.
"""

from pathlib import Path

import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from tests.hosts.excel.fake_excel import FakeExcel
from tests.support.sheets import build, content_of, recalculated
from xl_uncert import ErrorValue
from xl_uncert.formulas.workbook import Range
from xl_uncert.functions.registry import all_functions
from xl_uncert.recalc.calculation.our_functions import OurFunctions
from xl_uncert.templates.selftest import outcomes, selftest_workbook
from xl_uncert.templates.selftest.cases import selftest_cases

EXAMPLES = sorted((Path(__file__).resolve().parents[3] / "workbooks/examples").glob("*.xlsx"))


@pytest.fixture
def through_vba(tmp_path, monkeypatch):
    """Opens a workbook in the fake Excel, which then gets our calls. Gives their names."""

    def open_in_excel(content):
        (path := tmp_path / "book.xlsx").write_bytes(content)
        excel, called = FakeExcel(path), set()

        def as_excel_passes(argument):
            is_range = isinstance(argument, Range)
            return excel.range(argument.area.a1, argument.area.sheet) if is_range else argument

        def call(_, name, arguments):
            called.add(name)
            return excel.call(name, *map(as_excel_passes, arguments))

        monkeypatch.setattr(OurFunctions, "call", call)
        return called

    return open_in_excel


def test_every_wrapper_passes_the_self_test(through_vba):
    cases = selftest_cases()
    empty = selftest_workbook(cases)
    calculated = recalculated(empty).content
    called = through_vba(calculated)
    assert [outcome for outcome in outcomes(cases, empty) if not outcome.passed] == []
    assert called == set(all_functions())
    # One cell shows the time.
    assert {change.cell for change in recalculated(calculated).changes} <= {"'Self-test'!B7"}


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_gives_the_values_of_recalc(through_vba, example):
    calculated = recalculated(example.read_bytes()).content
    called = through_vba(calculated)
    assert recalculated(calculated).content == calculated
    assert called


def traced(through_vba, model, names=None, prepare=lambda workbook: None):
    """u of the model in A3, where the only input is Data!B2: 3 ± 0.1."""
    cells = {
        "A1": [["x", "=Data!B2", 0.1]],
        "A3": [model, '=GUM_MODEL(A3,A1:C1,"u")'],
        "Data!A1": [["Run", "Mass"], ["first", 3], ["second", 5]],
    }
    workbook = build(cells, names)
    prepare(workbook)
    calculated = recalculated(content_of(workbook)).content
    through_vba(calculated)
    return recalculated(calculated)["A4"]


def test_a_model_is_traced_through_names_tables_and_whole_columns(through_vba):
    def prepare(workbook):
        workbook["Data"].add_table(Table(displayName="Runs", ref="A1:B3"))
        workbook.active.defined_names["gain"] = DefinedName("gain", attr_text="7")

    model = "=gain*mass+SUM(Runs[Mass])+SUMSQ(Data!B:B)"
    u = traced(through_vba, model, {"mass": "Data!$B$2", "gain": "1000"}, prepare)
    assert u == pytest.approx((7 + 1 + 2 * 3) * 0.1)


def test_a_name_that_moves_with_the_selected_cell_is_refused(through_vba):
    assert traced(through_vba, "=B1*factor", {"factor": "Data!$B1"}) == ErrorValue("#VALUE!")
