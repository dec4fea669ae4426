"""What the add-in does when a workbook opens."""

import re

import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from pyopenvba.apps.excel import Application, Range, Workbook
from pyopenvba.interpreter._values import NOTHING, VBAErrorValue, error

from tests.hosts.excel.fake_excel import add_member
from tests.hosts.excel.session import OURS, STALE, THEIRS


def test_links_to_other_copies_are_redirected_and_no_others(session):
    session.links = [r"C:\data.xlsx", THEIRS, r"C:\not_xl_uncert.xlam"]
    session.open()
    assert session.links == [r"C:\data.xlsx", OURS, r"C:\not_xl_uncert.xlam"]


def test_paths_that_excel_leaves_behind_are_taken_off(session):
    session.links = [THEIRS]
    session.sheet["A1"] = f'={STALE}U_RECT(C1)&"{STALE}U_RECT("'
    session.sheet["A2"] = "=SUM(C1:C2)"
    session.sheet["A3"] = f"={STALE}U_RECT(1)"
    session.sheet["A3"].data_type = "s"
    session.sheet["B1"] = ArrayFormula("B1:B2", f"={STALE}U_RECT(C1:C2)")
    session.open()
    assert sorted(session.entered) == ["$A$1", "$B$1:$B$2"]
    assert session.read("A1") == f'=U_RECT(C1)&"{STALE}U_RECT("'
    assert session.read("A3") == f"={STALE}U_RECT(1)"
    assert session.read("B2", "FormulaArray") == "=U_RECT(C1:C2)"
    assert session.read("B2", "CurrentArray").Address() == "$B$1:$B$2"


def test_bare_calls_are_entered_again_unless_they_are_tied_to_the_add_in(session):
    session.sheet["A1"] = session.sheet["A2"] = "=U_RECT(1)"
    session.open()
    assert session.entered == ["$A$1", "$A$2"]
    session.links, session.entered, session.shown = [OURS], [], {"$A$2": VBAErrorValue(2029)}
    session.open()
    assert session.entered == ["$A$2"]
    session.excel.app.run("XlUncertRepairWorkbook")
    assert session.entered == ["$A$2", "$A$1", "$A$2"]


@pytest.mark.parametrize(("protected_views", "repairs"), [(0, 1), (1, 2)])
def test_a_workbook_that_leaves_protected_view_is_repaired_again(session, protected_views, repairs):
    session.sheet["A1"] = "=U_RECT(1)"
    session.protected_views.vba_set("Count", protected_views)
    add_member(session.monkeypatch, Application, "ActiveWorkbook", lambda _: NOTHING)
    session.open()
    for _ in range(2):
        session.excel.app.run("Events.excelEvents_WorkbookActivate", session.excel.app.workbook)
    assert session.entered == ["$A$1"] * repairs


def test_a_spill_stays_a_spill_and_a_single_value_single(session):
    session.sheet["A1"] = "=U_RECT(C1:C2)"
    session.load()
    session.excel.app.application.enable_events = False
    session.excel.range("B1").vba_set("Formula2", "=_xludf.U_RECT(C1:C2)")
    session.excel.app.run("XlUncertRepairWorkbook")
    assert session.read("A1", "Formula2") == "=@U_RECT(C1:C2)"
    assert session.read("B1", "Formula2") == "=U_RECT(C1:C2)"


def test_an_excel_without_dynamic_arrays(session, monkeypatch):
    def lacking(_):
        raise error(438)

    add_member(monkeypatch, Range, "Formula2", lacking)
    session.sheet["A1"] = f"={STALE}U_RECT(C1)"
    session.open()
    assert session.read("A1") == "=U_RECT(C1)"


def test_an_array_formula_that_excel_reads_as_r1c1_is_given_in_r1c1(session, monkeypatch):
    spec = Range._vba_members["formulaarray"]

    def enter(block, text):
        spec.setter(block, text.replace("C2:C9", "$B:$I"))

    add_member(monkeypatch, Range, "FormulaArray", spec.getter, enter)
    session.sheet["K1"] = ArrayFormula("K1:K8", "=U_RECT(C2:C9)")
    session.open()
    assert session.read("K1") == "=U_RECT(C2:C9)"


def test_what_cannot_be_entered_again_is_left_whole(session):
    long = f"={STALE}U_RECT({'+'.join(['C1'] * 60)})"
    session.sheet["A1"] = ArrayFormula("A1:A2", long)
    locked = session.book.create_sheet()
    locked["A1"] = "=U_RECT(1)"
    locked.protection.sheet = True
    session.open()
    assert session.entered == []
    assert session.read("A2", "FormulaArray") == long
    assert "refused the repair of the xl-uncert formulas in Sheet!A1." in told(session)


@pytest.mark.parametrize("number_format", ["@", "General", "0.000"])
def test_a_cell_keeps_its_format_and_its_formula(session, number_format):
    session.sheet["C1"].number_format = "yyyy-mm-dd"
    session.sheet["A1"] = f"=C1+{STALE}U_RECT(1)"
    session.sheet["A1"].number_format = number_format
    session.open()
    assert session.read("A1", "HasFormula")
    assert session.read("A1") == "=C1+U_RECT(1)"
    assert session.read("A1", "NumberFormat") == number_format


def test_defined_names_are_repaired(session):
    session.book.defined_names["u"] = DefinedName("u", attr_text="_xludf.U_RECT(Sheet!$C$1)")
    session.open()
    assert session.excel.app.evaluate('Names("u").RefersTo') == "=U_RECT(Sheet!$C$1)"


def test_excels_settings_are_put_back_even_after_a_refusal(session, monkeypatch):
    def refuse(block, value):
        raise error(1004)

    add_member(monkeypatch, Range, "FormulaArray", lambda _: "", refuse)
    session.sheet["A1"] = ArrayFormula("A1:A2", "=U_RECT(1)")
    session.sheet["A3"] = "=U_RECT(1)"
    session.open()
    assert session.entered == ["$A$3"]
    settings = ["EnableEvents", "DisplayAlerts", "AutoCorrect.AutoFillFormulasInLists"]
    for setting in [*settings, "ActiveWorkbook.Saved", "Calculation = xlCalculationAutomatic"]:
        assert session.excel.app.evaluate(f"Application.{setting}") is True


def told(session):
    return " ".join(message for _, message, _, _ in session.excel.app.dialogs)


def test_nothing_changes_if_python_does_not_start(session):
    session.links = [THEIRS]
    session.sheet["A1"] = f"={STALE}U_RECT(1)"
    session.auto_save = True
    session.load()
    session.excel.windows.has_python = False
    session.excel.app.run("Events.excelEvents_WorkbookOpen", session.excel.app.workbook)
    assert (session.links, session.entered, session.auto_save) == ([THEIRS], [], True)
    assert "could not start Python" in told(session)


def test_auto_save_is_turned_off_before_the_repair_and_the_user_is_told(session):
    session.links, session.auto_save = [THEIRS], True
    session.sheet["A1"] = f"={STALE}U_RECT(1)"
    session.open()
    assert (session.entered, session.auto_save, session.auto_saved) == (["$A$1"], False, False)
    assert "AutoSave has been turned off" in told(session)


def test_nothing_changes_where_auto_save_stays_on(session, monkeypatch):
    def refuse(*_):
        raise error(1004)

    add_member(monkeypatch, Workbook, "AutoSaveOn", lambda _: True, refuse)
    session.links = [THEIRS]
    session.sheet["A1"] = "=U_RECT(1)"
    session.open()
    assert (session.links, session.entered) == ([THEIRS], [])
    assert "Turn AutoSave off" in told(session)


@pytest.mark.parametrize(("links", "formula"), [([OURS], "=U_RECT(1)"), ([], "=SUM(B1)")])
def test_a_workbook_that_needs_no_repair_is_left_in_peace(session, links, formula):
    session.links, session.auto_save = links, True
    session.sheet["A1"] = formula
    session.sheet.protection.sheet = True
    session.open()
    assert (session.auto_save, session.excel.windows.started, told(session)) == (True, [], "")


def test_of_an_unrelated_workbook_only_the_first_formulas_are_read(session, monkeypatch):
    for row in range(1, 3001):
        session.sheet.cell(row, 1, "=1")
    read, formula_of = [], Range._vba_members["formula"].getter
    add_member(
        monkeypatch, Range, "Formula", lambda block: read.append(block.Count()) or formula_of(block)
    )
    session.open()
    assert 0 < sum(read) <= 1001


def test_a_protected_sheet_that_needs_the_repair_is_named(session):
    for title, formula in {"Budget": f"={STALE}U_RECT(1)", "Other": "=SUM(1)"}.items():
        sheet = session.book.create_sheet(title)
        sheet["A1"] = sheet["A2"] = formula
        sheet.protection.sheet = True
    session.open()
    assert "at the next change: Budget. Unprotect them" in told(session)
    assert session.entered == []


def test_a_defined_name_that_hides_a_called_function_is_reported(session):
    session.book.defined_names["u_resolution"] = DefinedName("u_resolution", attr_text="0.1")
    session.book.defined_names["u_typeA"] = DefinedName("u_typeA", attr_text="0.2")
    other = session.book.create_sheet("It's other")
    other.defined_names["u_rect"] = DefinedName("u_rect", attr_text="1")
    session.sheet["A1"] = '=U_RECT(u_typeA)&"U_TYPEA("'
    session.sheet["A2"] = session.sheet["A3"] = "=U_RESOLUTION(1)"
    other["B1"] = "=U_RECT(1)"
    session.open()
    assert re.findall(r"name (\w+) hides .*? which (.*?) calls", told(session)) == [
        ("u_resolution", "Sheet!A2"),
        ("u_rect", "It's other!B1"),
    ]
    assert session.entered == ["$A$1"]


def test_a_hidden_call_is_reported_as_it_is_typed(session):
    session.book.defined_names["u_rect"] = DefinedName("u_rect", attr_text="0.1")
    session.sheet["A1"], session.sheet["A2"] = "=U_TYPEA(1)", "=u_rect(1)"
    session.shown = dict.fromkeys(["$A$1", "$A$2"], VBAErrorValue(2015))
    session.load()
    for address, reports in (("A1", False), ("A2", True)):
        typed = session.excel.range(address)
        session.excel.app.run("Events.excelEvents_SheetChange", typed.sheet, typed)
        assert ("u_rect hides" in told(session)) == reports
