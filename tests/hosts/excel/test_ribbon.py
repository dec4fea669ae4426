"""The ribbon's XML, and each of its buttons in the fake Excel."""

import json
import math
import zipfile
from importlib.resources import files

import openpyxl
import pytest
from lxml import etree
from pyopenvba.apps.excel import Range, Worksheet
from pyopenvba.interpreter._values import error

from tests.hosts.excel.at_ribbon import NO, YES, User, as_excel_saves, ribbon_part
from tests.hosts.excel.fake_excel import FakeExcel, add_member
from tests.support.sheets import recalculated
from xl_uncert.hosts.actions.listing import ACTIONS
from xl_uncert.hosts.excel.addin import build_addin

BUDGET = "Budget for this cell"
CELLS = {
    "A1": [["Gain", 2], ["Reading", 1, 2, 3], ["Signal (V)", "=B1*AVERAGE(B2:D2)"]],
    "B5": ["=1/(B1-2)", "=BESSELJ(B1,1)", "=2*B6"],
}


@pytest.fixture
def user(monkeypatch, tmp_path):
    content = recalculated(CELLS, {"Budget_u": "Sheet1!$B$1"}).content
    (path := tmp_path / "lab.xlsx").write_bytes(as_excel_saves(content))
    return User(monkeypatch, FakeExcel(path))


def sheets(user):
    return int(user.app.evaluate("ActiveWorkbook.Sheets.Count"))


def test_the_ribbon_keeps_to_the_schema_that_the_open_xml_sdk_has():
    source = "data/openxml/schemas/schemas_microsoft_com_office_2009_07_customui.json"
    schema = json.loads((files("openxml_audit") / source).read_text(encoding="utf-8"))
    types = {each["Name"]: each for each in schema["Types"]}

    def check(element, name):
        allowed = {each["QName"].lstrip(":"): each for each in types[name].get("Attributes", [])}
        assert element.tag == f"{{{schema['TargetNamespace']}}}{name.rpartition(':')[2]}"
        assert set(element.attrib) <= set(allowed)
        assert all(0 < len(value) <= 1024 for value in element.attrib.values())
        for child in element:
            children = [each["Name"] for each in types[name]["Children"]]
            (own,) = [
                each for each in children if each.endswith(f":{etree.QName(child).localname}")
            ]
            check(child, own)

    root = etree.fromstring(ribbon_part())
    check(root, next(name for name in types if name.endswith(":customUI")))
    ids = root.xpath("//@id")
    assert len(set(ids)) == len(ids)
    assert all(map(str.isidentifier, ids))
    assert [each.get("label") for each in root.iter("{*}button")] == [a.label for a in ACTIONS]


def test_the_add_in_points_at_its_ribbon(tmp_path):
    (path := tmp_path / "a.xlam").write_bytes(build_addin({}))
    with zipfile.ZipFile(path) as package:
        links = etree.fromstring(package.read("_rels/.rels"))
        (link,) = [each for each in links if each.get("Type").endswith("/ui/extensibility")]
        assert package.read(link.get("Target")) == ribbon_part()


def test_the_budget_is_a_new_sheet_that_calculates(user, tmp_path):
    user.excel.range("A1").vba_set("Value", "'1/2")
    user.excel.range("A2").vba_set("Value", "'TRUE")
    user.select("B3")
    assert user.press(BUDGET) == []
    assert user.app.evaluate("ActiveSheet.Name") == "Budget"
    assert user.app.evaluate("Application.Calculation") == -4105
    assert user.app.evaluate("Application.EnableEvents")
    assert user.chart.members["plotvisibleonly"] is False
    assert user.page.members["fittopageswide"] == 1
    user.app.save(path := tmp_path / "saved.xlsx")
    saved = openpyxl.load_workbook(path)
    assert saved.defined_names["Budget_u"].value == "Sheet1!$B$1"
    assert "Budget_u" in saved["Budget"].defined_names
    assert saved["Budget"]["A9"].value == "TRUE"
    assert saved["Budget"]["H8"].fill.fgColor.rgb == "FFFFF9CC"
    saved["Budget"]["H8"], saved["Budget"]["M4"] = 0.5, 20_000
    assert recalculated(saved)["Budget!B13"] == pytest.approx(math.sqrt(1 + 4 / 3))


def test_a_sheet_that_excel_refuses_half_way_is_taken_away(user, monkeypatch):
    def refuse(*_):
        raise error(1004, "Unable to set the FormulaArray property")

    add_member(monkeypatch, Range, "FormulaArray", refuse, refuse)
    user.select("B3")
    (said,) = user.press(BUDGET)
    assert "Excel said: error 1004" in said
    assert sheets(user) == 1
    assert user.app.evaluate("Application.Calculation") == -4105


def test_a_formula_that_cannot_be_traced_leads_to_a_cell_to_stop_at(user, monkeypatch):
    def no_printer(_):
        raise error(1004, "No printer")

    add_member(monkeypatch, Worksheet, "PageSetup", no_printer)
    user.select("B7")
    first, second, last = user.press(BUDGET, "six", "b6")
    assert "BESSELJ" in first
    assert second.startswith('"six" does not name cells')
    assert last == "The budget is there, but Excel refused its page setup."
    assert user.excel.range("C8", "Budget").vba_get("Formula") == "=Sheet1!$B$6"


def test_the_quick_buttons_answer_in_a_sentence(user, monkeypatch, tmp_path):
    user.select("B5")
    assert "#DIV/0! arises in Sheet1!B5" in user.press("Why this error")[0]
    user.select("B3")
    assert "shows no error" in user.press("Why this error")[0]
    user.app.workbook.vba_get("Protect", ["", True])
    assert "is protected" in user.press(BUDGET)[0]
    monkeypatch.setattr("sys.prefix", str(tmp_path))
    assert "has no manual" in user.press("Manual")[0]
    (tmp_path / "manual").mkdir()
    (page := tmp_path / "manual" / "index.html").touch()
    assert (user.press("Manual"), user.opened) == ([], [str(page)])
    user.app.workbook.vba_get("Close", [False])
    assert "Select the cell" in user.press(BUDGET)[0]


def test_a_record_from_a_template_is_chosen_by_number(user, tmp_path):
    answers = ("99", "OK", "1")
    asked, wrong, _ = user.press("New record from a template", *answers, paths=[tmp_path / "new"])
    assert "1. bias" in asked
    assert wrong.startswith("Type a number from 1 to")
    assert user.opened == [str(tmp_path / "new.xlsx")]
    assert "Record" in openpyxl.load_workbook(tmp_path / "new.xlsx").sheetnames
    assert any(status.startswith("New record") for status in user.statuses)


def test_the_copy_has_what_is_not_saved_yet(user, tmp_path):
    before = (tmp_path / "lab.xlsx").read_bytes()
    user.excel.put("B1", 4)
    user.excel.range("B6:B7").vba_get("ClearContents")
    (said,) = user.press("Copy for a customer", paths=[tmp_path / "theirs.xlsx"])
    assert said.startswith("Wrote")
    assert openpyxl.load_workbook(tmp_path / "theirs.xlsx", data_only=True).active["B3"].value == 8
    assert (tmp_path / "lab.xlsx").read_bytes() == before


@pytest.mark.parametrize("label", ["New record from a data file", "Check a folder", "Self-test"])
def test_cancelling_the_first_dialog_ends_an_action(user, label):
    assert user.press(label) == []
    assert (user.paths_asked, user.opened) == (1, [])


def test_the_same_button_stops_long_work_and_others_work_meanwhile(user):
    user.press("Self-test", waits=False)
    assert user.timers
    assert "shows no error" in user.press("Why this error", waits=False)[0]
    assert "still at work" in user.press("Self-test", NO, waits=False)[0]
    assert "still at work" in user.press("Self-test", YES)[0]
    assert user.paths_asked == 0


def test_closing_excel_takes_the_timer_off(user):
    user.press("Self-test", waits=False)
    user.app.run("Events.Workbook_BeforeClose", False)
    assert user.timers == []
    # Here the server is this process, which does not end with Excel.
    assert "still at work" in user.press("Self-test", YES)[0]
