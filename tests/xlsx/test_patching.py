"""The XML that a patch leaves. Excel "repairs" a sheet whose rows or cells are out of order."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from openpyxl.utils import get_column_letter

from tests.support.sheets import recalculated
from xl_uncert import ErrorValue
from xl_uncert.xlsx.patching import SheetPatch, constant_formula

SPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
PLACES = st.lists(st.tuples(st.integers(1, 5), st.integers(1, 5)), min_size=1, unique=True)


def sheet(rows, before=""):
    xml = f'<worksheet xmlns="{SPACE}">{before}<sheetData>{rows}</sheetData></worksheet>'
    return etree.fromstring(xml)


def one_cell(attributes, content):
    return sheet(f'<row r="1"><c r="A1" s="3" {attributes}>{content}</c></row>')


def canonical(root):
    return etree.tostring(root, method="c14n")


OLD_VALUES = [
    ("", ""),
    ("", "<v>7</v>"),
    ('t="s"', "<v>7</v>"),
    ('t="b"', "<v>1</v>"),
    ('t="inlineStr"', "<is><t>old</t></is>"),
    ('t="e" vm="1"', "<v>#VALUE!</v>"),
]


@pytest.mark.parametrize("formula", ["", "<f>B1</f>"])
@pytest.mark.parametrize("after", ["", "<extLst/>"])
@pytest.mark.parametrize(
    ("value", "attributes", "content"),
    [
        (None, "", ""),
        (0.1 + 0.2, "", "<v>0.30000000000000004</v>"),
        (False, 't="b"', "<v>0</v>"),
        (ErrorValue("#N/A"), 't="e"', "<v>#N/A</v>"),
        ("a\x01", 't="str"', "<v>a_x0001_</v>"),
        (" a", 't="str"', '<v xml:space="preserve"> a</v>'),
    ],
)
def test_a_result_replaces_any_old_value(formula, after, value, attributes, content):
    for old_attributes, old in OLD_VALUES:
        root = one_cell(old_attributes, formula + old + after)
        SheetPatch(root).set_result((1, 1), value)
        assert canonical(root) == canonical(one_cell(attributes, formula + content + after))


@pytest.mark.parametrize(
    ("value", "attributes", "content"),
    [
        (2.0, "", "<v>2</v>"),
        ("=1 \x01", 't="inlineStr"', '<is><t xml:space="preserve">=1 _x0001_</t></is>'),
    ],
)
def test_a_constant_leaves_nothing_of_a_formula(value, attributes, content):
    for old_attributes, old in OLD_VALUES:
        root = one_cell(old_attributes + ' cm="1"', '<f t="array" ref="A1">B1</f>' + old)
        SheetPatch(root).set_constant((1, 1), value)
        assert canonical(root) == canonical(one_cell(attributes, content))


@given(PLACES)
def test_new_cells_stand_in_order_and_within_the_stated_dimension(places):
    root = sheet('<row r="3" spans="3:3"><c r="C3"><v>33</v></c></row>', '<dimension ref="C3"/>')
    patch = SheetPatch(root)
    for row, column in places:
        patch.set_result((row, column), 10.0 * row + column)
    filled = sorted({*places, (3, 3)})
    assert [(row.get("r"), cell.get("r"), cell[0].text) for row in root[1] for cell in row] == [
        (str(row), f"{get_column_letter(column)}{row}", f"{row}{column}") for row, column in filled
    ]
    rows, columns = zip(*filled, strict=True)
    first, last = (f"{get_column_letter(end(columns))}{end(rows)}" for end in (min, max))
    assert root[0].get("ref") == (first if first == last else f"{first}:{last}")
    spans = root.find("{*}sheetData/{*}row[@r='3']").get("spans")
    assert spans == ("3:3" if rows.count(3) == 1 else None)


def test_a_new_cell_keeps_the_format_that_its_row_or_column_showed():
    rows = '<row r="1" s="5" customFormat="1"/><row r="2" s="6"/>'
    patch = SheetPatch(sheet(rows, '<cols><col min="2" max="3" style="7"/></cols>'))
    places = [(row, column) for row in (1, 2) for column in (1, 2, 3, 4)]
    for place in places:
        patch.set_result(place, 1.0)
    assert [patch.style(place) for place in places] == [5, 5, 5, 5, 0, 7, 7, 0]


def test_a_sheet_without_formulas_can_be_changed():
    done = recalculated({"A1": "=2*Data!A1", "Data!A1": [1, 5]}, settings={"Data!A1": 4})
    assert (done["A1"], done["Data!A1:A2"]) == (8, [[4], [5]])


def test_asking_for_a_style_adds_no_cell():
    root = one_cell("", "")
    assert [SheetPatch(root).style(place) for place in [(1, 1), (1, 2), (2, 1)]] == [3, 0, 0]
    assert canonical(root) == canonical(one_cell("", ""))


@pytest.mark.parametrize(
    ("value", "text"),
    [('a 2" gauge', '"a 2"" gauge"'), (100.0, "100"), (-1.5e-20, "-1.5E-20"), (True, "TRUE")],
)
def test_a_value_as_formula_text(value, text):
    assert constant_formula(value) == text
