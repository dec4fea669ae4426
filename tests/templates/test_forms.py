"""What holds for every template, with its sample, with 3 rows and with 100."""

import re
from graphlib import TopologicalSorter

import pytest
from lxml import etree

from tests.support.forms import filled, in_state, made_up
from tests.support.libreoffice import differences, in_calc
from tests.support.sheets import parts_of
from xl_uncert.formulas.syntax.addresses import parse_area
from xl_uncert.formulas.values import ErrorValue
from xl_uncert.functions.registry import all_functions
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.templates.forms import TEMPLATES
from xl_uncert.templates.forms.parts.table_sheet import HEADING_ROW
from xl_uncert.templates.layout import styles

STATES = [(name, rows) for name in TEMPLATES for rows in (None, 3, 100)]
EXCEL_2016 = {
    *("ABS", "AND", "AVERAGE", "COUNT", "COUNTIF", "EXP", "IF", "IFERROR", "INDEX", "INT"),
    *("ISBLANK", "ISERROR", "ISNUMBER", "ISTEXT", "LARGE", "LEFT", "LOG10", "MATCH", "MAX", "MID"),
    "LOWER",
    *("MIN", "MOD", "N", "NA", "NOT", "OR", "PI", "ROUND", "ROW", "ROWS", "SQRT", "SUBSTITUTE"),
    *("SUM", "SUMIF", "SUMPRODUCT", "SUMSQ", "TRIM", "_xlfn.STDEV.S"),
    *(
        "FDIST",
        "FREQUENCY",
        "MEDIAN",
        "SMALL",
        "CHOOSE",
        "COUNTA",
        "COUNTIFS",
        "LEN",
        "LN",
        "TDIST",
    ),
    *("CHIDIST", "DAY", "MONTH", "YEAR", "RIGHT", "SIGN", "SUMIFS", "TINV", "ROUNDUP", "SEARCH"),
}
STRING = re.compile(r'"((?:[^"]|"")*)"')
AREA = re.compile(r"(?:(\w+)!)?\b([A-Z]{1,3}\d+(?::[A-Z]{1,3}\d+)?)(?![\w(])")
ONLY_PLACES = re.compile(r"ROWS\([^()]*\)")


def elements(name, folder, *tags):
    parts = parts_of(in_state(name).content)
    roots = (etree.fromstring(xml) for part, xml in parts.items() if part.startswith(folder))
    return [element for root in roots for element in root.iter(*(f"{{*}}{tag}" for tag in tags))]


def called(formulas):
    texts = (STRING.sub("", formula.text) for formula in formulas)
    return {name for text in texts for name in re.findall(r"([\w.]+)\(", text)}


@pytest.mark.parametrize(("name", "rows"), STATES)
def test_it_gives_a_verdict_and_shows_no_error(name, rows):
    form = in_state(name, rows)
    assert (form.findings, form["Problem"]) == ((), "")
    assert re.fullmatch(r"[A-Z\d].{20,}\.", form["Verdict"])
    for sheet in form.workbook:
        if sheet.sheet_state == "visible":
            assert not [each for each in form.shown(sheet.title) if isinstance(each, ErrorValue)]


def test_libreoffice_gives_the_same_values():
    forms = [in_state(*state) for state in STATES]
    from_calc = in_calc([form.content for form in forms])
    found = [differences(theirs, ours.saved) for theirs, ours in zip(from_calc, forms, strict=True)]
    assert {state: cells for state, cells in zip(STATES, found, strict=True) if cells} == {}
    saved_by_calc = calculate(from_calc[0].content)
    assert (saved_by_calc.findings, saved_by_calc.changes) == ((), ())


@pytest.mark.parametrize("name", TEMPLATES)
def test_unused_rows_show_nothing(name):
    form = in_state(name, 3)
    values = form.saved.book.sheets["Data"].values
    last = HEADING_ROW + max(map(len, made_up(name, 3).columns.values()))
    assert max(row for (row, _), value in values.items() if value != "") <= last


@pytest.mark.parametrize("name", TEMPLATES)
def test_charts_draw_numbers_only(name):
    saved = in_state(name).saved
    references = elements(name, "xl/charts/chart", "numRef")
    assert references
    for reference in references:
        address = reference.findtext("{*}f").replace("$", "")
        # Excel skips #N/A, but draws text and other errors as zero.
        others = {row[0] for row in saved[address] if not isinstance(row[0], float)}
        assert others <= {ErrorValue("#N/A")}


@pytest.mark.parametrize("name", TEMPLATES)
def test_each_chart_has_the_titles_of_its_axes_in_cells(name):
    form = in_state(name)
    record = form.workbook["Record"]
    for style in (styles.X_TITLE, styles.Y_TITLE):
        cells = [cell for row in record.iter_rows() for cell in row if cell.style == style.name]
        titles = [form.saved[f"Record!{cell.coordinate}"] for cell in cells if cell.value]
        assert len(titles) == len(record._charts)
        assert all(isinstance(title, str) and title for title in titles)


@pytest.mark.parametrize("name", TEMPLATES)
def test_no_formula_leads_back_to_itself_even_through_a_branch_not_taken(name):
    """Excel may warn of such a circle, where recalc follows only what is read."""
    book = filled(name, made_up(name, 3)).workbook
    graph = {name: {each.attr_text.replace("$", "")} for name, each in book.defined_names.items()}
    for sheet in book:
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            text = ONLY_PLACES.sub("", STRING.sub("", getattr(cell.value, "text", cell.value)))
            read = {*re.findall(r"\w+", text)} & book.defined_names.keys()
            read |= {f"{on or sheet.title}!{at}" for on, at in AREA.findall(text.replace("$", ""))}
            filled_by_it = parse_area(sheet.title, getattr(cell.value, "ref", cell.coordinate))
            graph |= {f"{sheet.title}!{each.a1}": read for each in filled_by_it.cells()}
    for area in {each for read in graph.values() for each in read if ":" in each}:
        sheet, _, address = area.partition("!")
        graph[area] = {f"{sheet}!{each.a1}" for each in parse_area(sheet, address).cells()}
    order = list(TopologicalSorter(graph).static_order())
    assert order.index("Ready") < order.index("Verdict")


@pytest.mark.parametrize("name", TEMPLATES)
def test_it_stays_within_excel_2016(name):
    formulas = elements(name, "xl/worksheets/sheet", "f")
    assert called(formulas) - set(all_functions()) <= EXCEL_2016
    for formula in formulas:
        assert len(formula.text) < (255 if formula.get("t") == "array" else 8192)
        assert all(len(text) <= 255 for text in STRING.findall(formula.text))
    rules = elements(name, "xl/worksheets/sheet", "formula", "formula1", "formula2")
    assert rules
    assert called(rules) <= EXCEL_2016


@pytest.mark.parametrize("name", TEMPLATES)
def test_it_has_the_fields_of_a_record_and_validates_its_numbers(name):
    form = in_state(name)
    fields = {"Record_number", "Instrument", "Reference_standard", "Operator", "Record_date"}
    assert {*fields, "Reviewer", "Review_date", "Level"} <= set(form.workbook.defined_names)
    assert {"Unit", "Y_unit"} & set(form.workbook.defined_names)
    for sheet in form.workbook:
        validated = [each.sqref for each in sheet.data_validations.dataValidation]
        cells = (cell for row in sheet.iter_rows() for cell in row)
        for cell in (cell for cell in cells if cell.style in ("Entry", "Spare entry", "Field")):
            assert any(cell.coordinate in each for each in validated), cell
