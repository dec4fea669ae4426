"""Looking into the workbook: Python's questions, answered by our VBA in pyopenvba."""

import pytest
from openpyxl.workbook.defined_name import DefinedName
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter._values import error

from tests.hosts.excel.fake_com import to_python, to_vba
from tests.hosts.excel.fake_excel import FakeExcel, add_member
from tests.support.sheets import build, content_of, recalculated
from xl_uncert.formulas.syntax.addresses import Cell, parse_area
from xl_uncert.formulas.values import FormulaError
from xl_uncert.hosts.excel.conversation import Conversation, Question
from xl_uncert.hosts.excel.reader import ExcelReader


def reader_of(excel):
    def ask(questions):
        asked = to_vba(["ticket", *(part for question in questions for part in question)])
        answers = excel.object("bookReader").vba_get("AnswersTo", [asked, excel.app.workbook])
        return to_python(answers)[1]

    return ExcelReader(ask)


def area(address):
    return parse_area("Sheet1", address)


def test_percent_cells_are_those_whose_format_scales(excel):
    for column in "ABC":
        excel.put(f"{column}1", 1, 2, 3, 4, 5)
    for address, code in {"B2:B4": "0.0%", "C1": "0%", "C2": '0.0"%"', "A5": r"0\%"}.items():
        excel.range(address).vba_set("NumberFormat", code)
    found = reader_of(excel).percent_cells(area("A:C"))
    assert {cell.a1 for cell in found} == {"B2", "B3", "B4", "C1"}


def test_formulas_are_told_from_text_and_found_across_tiles_and_in_spills(excel):
    excel.put("Z63", 5, "=Z63*2", "'=Z63", "=SEQUENCE(2)")
    reader = reader_of(excel)
    assert {cell.a1: text for cell, text in reader.formulas(area("Y60:AB70")).items()} == {
        "Z64": "Z63*2",
        "Z66": "SEQUENCE(2)",
        "Z67": "SEQUENCE(2)",
    }
    assert reader.values(area("Z63:Z69")) == [[5], [10], ["=Z63"], [1], [2]]
    assert reader.formulas(area("Z:Z")) == reader.formulas(area("Z1:Z99"))
    assert (reader.values(area("A900")), reader.formulas(area("A900"))) == ([], {})
    with pytest.raises(FormulaError, match='no sheet "Gone"'):
        reader.formulas(parse_area("Gone", "A1"))


def test_a_hidden_formula_is_named_and_does_not_hide_its_neighbours(excel, monkeypatch):
    excel.put("A1", 1, "=A1+1", "=A1+2")
    read = Range._vba_members["formula"].getter

    def refuse_a3(block):
        if area(block.Address()).holds(Cell("Sheet1", 3, 1)):
            raise error(1004)
        return read(block)

    add_member(monkeypatch, Range, "Formula", refuse_a3)
    reader = reader_of(excel)
    assert list(reader.formulas(area("A2")).values()) == ["A1+1"]
    with pytest.raises(FormulaError, match="hides the formula in Sheet1!A3"):
        reader.formulas(area("A3"))


@pytest.mark.parametrize("others", [0, 250])
def test_a_name_of_the_sheet_hides_that_of_the_workbook_among_however_many(tmp_path, others):
    names = {"gain": "1", "Offset_": "Data!$A$1", **{f"other_{n}": "0" for n in range(others)}}
    workbook = build({"A1": 1, "Data!A1": 2}, names)
    workbook["Data"].defined_names["gain"] = DefinedName("gain", attr_text="7")
    workbook.save(tmp_path / "book.xlsx")
    reader, here = reader_of(FakeExcel(tmp_path / "book.xlsx")), Cell("Sheet1", 1, 1)
    meanings = [reader.definition(name, here) for name in ("GAIN", "data!gain", "offset_", "no")]
    assert meanings == ["1", "7", "Data!$A$1", None]


def test_a_deep_model_takes_few_exchanges_and_reads_no_value_that_it_does_not_use(
    tmp_path, monkeypatch
):
    """Excel takes it for a circle if a function reads its own cell, or one that depends on it."""
    steps = [f"=D{row}*gain+0*ROW(F1)" for row in range(1, 31)]
    cells = {"A1": [["x", 2, 0.1]], "D1": ["=B1", *steps], "E1": 1.5, "F1": [7, "=F1*2"]}
    content = recalculated(content_of(build(cells, {"gain": "Sheet1!$E$1"}))).content
    (path := tmp_path / "book.xlsx").write_bytes(content)
    excel, read, value_of = FakeExcel(path), set(), Range._vba_members["value2"].getter

    def noted(block):
        read.update(cell.a1 for cell in area(block.Address()).cells())
        return value_of(block)

    add_member(monkeypatch, Range, "Value2", noted)
    model, inputs = excel.range("D31"), excel.range("A1:C1")
    assert excel.call("GUM_MODEL", model, inputs, "u") == pytest.approx(0.1 * 1.5**30)
    assert len(excel.windows.requests) <= 4
    assert not read & {"F1", "F2"}


def test_a_changed_formula_is_seen_at_the_next_call(excel):
    for column, value in zip("ABC", ("x", 2, 0.1), strict=True):
        excel.put(f"{column}1", value)
    for formula, u in (("=B1*2", 0.2), ("=B1^2", 0.4)):
        excel.put("E1", formula)
        model = excel.put("E2", "=E1")
        assert excel.call("GUM_MODEL", model, excel.range("A1:C1"), "u") == pytest.approx(u)


def test_a_call_that_excel_broke_off_does_not_disturb_the_next():
    def work(ask):
        return [1, 1, *ask([Question("sheets")])]

    conversation = Conversation()
    broken_off, *_ = conversation.begin(work)
    ticket, *questions = conversation.begin(work)
    assert questions == ["sheets", "", ""]
    with pytest.raises(LookupError):
        conversation.resume(broken_off, ["stale"])
    assert conversation.resume(ticket, ["fresh"]) == [1, 1, "fresh"]
