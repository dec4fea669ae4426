"""From a cell to Python and back: our VBA in pyopenvba, then xlwings' CallUDF."""

import datetime
import math
from statistics import stdev

import pytest
from pyopenvba.apps.excel import Application, Range
from pyopenvba.interpreter._values import (
    EMPTY,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
    VBAInt,
)

from tests.hosts.excel.fake_com import load_xlwings_server
from tests.hosts.excel.fake_excel import (
    ERROR_NUMBERS,
    LAUNCH,
    Settings,
    add_member,
)
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.values import ErrorValue
from xl_uncert.formulas.workbook import Range as Cells

YS, XS = (2.1, 3.9, 6.2, 7.8, 10.1), (1, 2, 3, 4, 5)


class Python:
    """Stands where the functions are, to see what reaches them and to answer anything."""

    result = 0.0

    def __call__(self, name, arguments):
        self.arguments = arguments
        return self.result


@pytest.fixture
def python(monkeypatch):
    load_xlwings_server()
    monkeypatch.setattr("xl_uncert.hosts.excel.udfs.evaluate", stand_in := Python())
    return stand_in


def type_a(*values):
    return pytest.approx(stdev(values) / math.sqrt(len(values)), rel=1e-12)


@pytest.mark.parametrize("code", ERROR_NUMBERS)
def test_an_error_is_passed_on_and_never_taken_for_a_blank(excel, code):
    error = ErrorValue(code)
    assert excel.call("U_TYPEA", excel.put("A1", 1, error, 3)) == error
    assert excel.call("U_TYPEA", [[1, error, 3]]) == error
    assert excel.call("U_CERTIFICATE", 1, error) == error


@pytest.mark.parametrize("number", [2043, 2045, 2046, 2047, 2048, 2049, 2050, 2051])
def test_a_newer_error_is_never_taken_for_a_number(excel, number):
    values = VBAArray([(1, 3)], items=[1.0, VBAErrorValue(number), 3.0])
    assert excel.call("U_TYPEA", values) == ErrorValue("#VALUE!")


@pytest.mark.parametrize("number", [-2146826281.0, -2147352572.0, 2042.0])
def test_a_number_equal_to_an_errors_code_stays_a_number(excel, python, number):
    python.result = int(number)
    assert excel.call("U_CERTIFICATE", number, excel.put("A1", number)) == number
    assert python.arguments == [number, Cells([[number]], Area("Sheet1", 1, 1, 1, 1))]


def test_a_whole_number_from_a_macro_is_a_number(excel):
    assert excel.call("U_CERTIFICATE", VBAInt(2042, "Long"), VBAInt(2, "Integer")) == 1021


@pytest.mark.parametrize("value", ["", " ", "#N/A", "1,5", "=A1", "NaN", "µΩ±𝜎", True, False, 0.0])
def test_values_pass_unaltered_both_ways(excel, python, value):
    python.result = [[value, ErrorValue("#NUM!")]]
    result = excel.call("U_CERTIFICATE", value, [[value, 1]])
    assert result == python.result
    assert python.arguments == [value, [[value, 1]]]
    assert type(result[0][0]) is type(python.arguments[0]) is type(value)


@pytest.mark.parametrize("rows", [[[1, 2, 3]], [[1], [2], [3]], [[1, 2, 3], [4, 5, 6]]])
def test_arrays_keep_their_shape_both_ways(excel, python, rows):
    python.result = rows
    assert excel.call("U_TYPEA", rows) == rows
    assert python.arguments == [rows]


def test_skipped_empty_and_blank_arguments_take_their_defaults(excel):
    for k in [(), (None,), ("",), (excel.range("Z9"),)]:
        assert excel.call("U_CERTIFICATE", 3, *k) == 1.5
    ys, xs = excel.put("B1", *YS), excel.put("A1", *XS)
    skipping = excel.call("PI_LOWER", 2, ys, xs, None, "origin")
    assert skipping == excel.call("PI_LOWER", 2, ys, xs, 0.95, "origin")
    assert skipping != excel.call("PI_LOWER", 2, ys, xs)


def test_dates_and_currency_are_the_numbers_in_the_cells(excel):
    cells = excel.put("A1", 0.123456789, 45000.25)
    excel.range("A1").vba_set("NumberFormat", "$#,##0.00")
    excel.range("A2").vba_set("NumberFormat", "yyyy-mm-dd")
    assert excel.call("U_TYPEA", cells) == type_a(0.123456789, 45000.25)


def test_a_date_or_currency_argument_is_its_number(excel, python):
    excel.call("U_CERTIFICATE", VBADate(45000.25), [[VBACurrency("1.2345"), VBADate(2.5)]])
    assert python.arguments == [45000.25, [[1.2345, 2.5]]]


def test_a_whole_column_is_cut_to_its_data(excel, python):
    excel.put("B1", "y", 1, None, 3)
    excel.put("D1", *range(9))
    excel.call("U_TYPEA", excel.range("B:B"))
    assert python.arguments == [Cells([["y"], [1], [None], [3]], Area("Sheet1", 1, 2, 2**20, 2))]
    assert len(excel.windows.requests[-1][2][0][0]) == 9


def test_a_range_past_the_data_is_empty_and_keeps_its_size(excel, python):
    excel.put("A1", 1)
    excel.call("U_TYPEA", excel.range("C5:D8"))
    assert python.arguments == [Cells([], Area("Sheet1", 5, 3, 8, 4))]


def test_a_range_before_the_used_cells_keeps_its_positions(excel):
    excel.put("C3", 3, 6)
    assert excel.call("U_CERTIFICATE", excel.range("C1:C5")) == [[""], [""], [1.5], [3], [""]]


def test_too_many_cells_are_refused_unread(excel):
    excel.put("C1000000", 1)
    assert excel.call("U_TYPEA", excel.range("A:C")) == ErrorValue("#NUM!")


def test_several_areas_are_refused_and_not_cut_to_the_first(excel):
    excel.put("A1", *YS)
    assert excel.call("U_TYPEA", excel.range("A1:A2,A4:A5")) == ErrorValue("#VALUE!")


def test_a_formula_not_yet_calculated_is_not_skipped_as_a_blank(excel, monkeypatch):
    cells = excel.put("A1", 1, None, "=2+3", 4)
    assert excel.call("U_TYPEA", cells) == type_a(1, 5, 4)
    pending = VBAArray([(1, 4), (1, 1)], items=[1.0, EMPTY, EMPTY, 4.0])
    add_member(monkeypatch, Range, "Value2", lambda block: EMPTY if block.single else pending)
    assert excel.call("U_TYPEA", cells) == ErrorValue("#N/A")
    assert excel.call("U_CERTIFICATE", 1, excel.range("A3")) == ErrorValue("#N/A")


@pytest.mark.parametrize("letter", ["a", "𝜎"])
def test_long_text_is_whole_alone_and_visibly_cut_in_a_table(excel, python, letter):
    python.result = letter * 300
    assert excel.call("UNCERT_VERSION") == letter * 300
    python.result = [["warning", letter * 300]]
    ((_, cut),) = excel.call("UNCERT_VERSION")
    assert len(cut.encode("utf-16-le")) <= 2 * 255
    assert cut.startswith(letter * 100)
    assert "…" in cut


def test_only_the_first_workbook_of_a_call_can_be_looked_into(excel, python):
    model = excel.put("A1", 1)
    excel.app.add_workbook()
    excel.call("GUM_MODEL", model, excel.put("A1", 2))
    assert [argument.workbook is None for argument in python.arguments[:2]] == [False, True]


@pytest.mark.parametrize(
    ("windows", "new_is_enabled", "calls_python"),
    [
        ([("bosa_sdm_XL9",), ("bosa_sdm_XL9", *["EDTBX"] * 5)], False, False),
        ([("bosa_sdm_XL9", *["EDTBX"] * 5)], True, True),
        ([("bosa_sdm_XL9", "EDTBX", "EDTBX")], False, True),
        ([("bosa_sdm_XL9",)], False, True),
        ([], False, True),
    ],
    ids=["function dialog", "that of another Excel", "find and replace", "goal seek", "busy"],
)
def test_python_is_not_called_from_the_function_dialog(
    excel, monkeypatch, windows, new_is_enabled, calls_python
):
    bar = Settings(Controls=lambda index: Settings(Enabled=new_is_enabled))
    add_member(monkeypatch, Application, "CommandBars", lambda _, name: bar)
    excel.windows.windows = windows
    assert excel.call("U_CERTIFICATE", 3) == (1.5 if calls_python else ErrorValue("#N/A"))
    assert bool(excel.windows.started) == calls_python


def test_one_server_is_started_and_started_again_when_it_dies(excel):
    assert [excel.call("U_CERTIFICATE", 3) for _ in range(3)] == [1.5] * 3
    assert excel.windows.started == [LAUNCH.command]
    assert excel.windows.loaded == [rf"{LAUNCH.dll_folder}\xlwings64-0.37.8.dll"]
    excel.windows.server.alive = False
    assert excel.call("U_CERTIFICATE", 3) == 1.5
    assert len(excel.windows.started) == 2


def test_the_server_stops_when_excel_closes(excel):
    excel.call("U_CERTIFICATE", 3)
    excel.app.run("Events.Workbook_BeforeClose", False)
    assert not excel.windows.server.alive
    # The user may yet cancel.
    assert excel.call("U_CERTIFICATE", 3) == 1.5


@pytest.mark.parametrize(("lacks", "told"), [("has_dll", "not load"), ("has_python", "exited")])
def test_a_server_that_cannot_start_is_reported_once_and_tried_later(excel, lacks, told):
    setattr(excel.windows, lacks, False)
    excel.app.freeze_clock(datetime.datetime(2026, 1, 1, 12))
    assert [excel.call("U_CERTIFICATE", 3) for _ in range(5)] == [ErrorValue("#NAME?")] * 5
    assert len(excel.windows.loaded) == 1
    assert len(excel.windows.started) == (lacks == "has_python")
    ((_, message, _, _),) = excel.app.dialogs
    assert "xl-uncert doctor" in message
    assert told in message
    setattr(excel.windows, lacks, True)
    excel.app.freeze_clock(datetime.datetime(2026, 1, 1, 12, 1))
    assert excel.call("U_CERTIFICATE", 3) == 1.5


def test_no_workbook_can_choose_what_runs(excel):
    excel.app.sheet(1).sheet.vba_set("Name", "xlwings.conf")
    excel.put("A1", "Interpreter_Win")
    excel.put("B1", "other.exe")
    excel.call("U_CERTIFICATE", 3)
    assert excel.windows.started == [LAUNCH.command]
    # xlwings looks for embedded code in a workbook passed as a fourth argument.
    assert [len(request) for request in excel.windows.requests] == [3]
