import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.formula.translate import Translator

from xl_uncert.formulas.syntax.addresses import Area, Cell, parse_area
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import parse, walk

references = st.sampled_from(
    ["C3", "$C3", "C$3", "$C$3", "C3:D9", "C:D", "3:$4", "Лист1!C3", "'A1 ''µ'''!C3", "total"]
)
formulas = st.recursive(
    references | st.sampled_from(["1E+3", '"C3 ρ"', "#N/A", "TRUE", "{1,2}"]),
    lambda parts: (
        st.builds("{}{}{}".format, parts, st.sampled_from("+*^&<"), parts)
        | st.builds("LOG10({},{})".format, parts, parts)
    ),
    max_leaves=6,
)


@given(formulas)
def test_each_part_knows_where_it_stands(formula):
    for node in walk(parse(formula)):
        assert formula[node.start : node.start + len(node.text)] == node.text


@given(formulas, st.integers(-2, 500), st.integers(-2, 500))
def test_shifting_agrees_with_openpyxl(formula, down, across):
    moved = Translator("=" + formula, "E5").translate_formula(row_delta=down, col_delta=across)
    assert "=" + shift(formula, down, across) == moved


@pytest.mark.parametrize(
    ("formula", "moved"),
    [
        ("SUM(A1:INDEX(B:B,2))", "SUM(B2:INDEX(C:C,2))"),
        ("Run[A1]+Q1:Q4!A1", "Run[A1]+Q1:Q4!B2"),
        ("SUM(A1:last)", "SUM(B2:last)"),
        ("XFD1048576", "A1"),
    ],
)
def test_shifting_what_openpyxl_cannot(formula, moved):
    assert shift(formula, 1, 1) == moved


@pytest.mark.parametrize("formula", ["1+", "(1", "1)", '"a', "{1,A1}", "(" * 300 + "1" + ")" * 300])
def test_what_is_no_formula(formula):
    with pytest.raises(FormulaSyntaxError):
        parse(formula)


def test_addresses():
    assert parse_area("s", "$c$9:a2") == Area("s", 2, 1, 9, 3)
    assert parse_area("s", "2:3") == Area("s", 2, 1, 3, 16384)
    assert [parse_area("s", text) for text in ("XFE1", "A0", "A", "7", "A1:B")] == [None] * 5
    sheets = ["Data", "My data", "A1", "R", "it's", "2026"]
    quoted = ["Data", "'My data'", "'A1'", "'R'", "'it''s'", "'2026'"]
    assert [str(Cell(sheet, 2, 28)) for sheet in sheets] == [f"{text}!AB2" for text in quoted]
