"""Finding our calls in a formula, and taking the add-in's path off them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.hosts.excel.fake_excel import FakeExcel
from tests.hosts.excel.session import STALE
from xl_uncert.functions.registry import all_functions


@pytest.fixture(scope="module")
def bare():
    text = FakeExcel().object("formulaText")
    return lambda formula: text.vba_get("WithBareCalls", [formula])


@pytest.mark.parametrize(
    "prefix",
    [
        STALE,
        "xl_uncert.xlam!",
        "'XL_UNCERT.XLAM'!",
        "'https://lab.example/a b/xl_uncert.xlam'!",
        r"'\\server\[old] Ω\xl_uncert.xlam'!",
        "_xludf.",
        "",
    ],
)
def test_each_form_of_a_call_becomes_bare(bare, prefix):
    assert bare(f"=1+@{prefix}U_RECT({prefix}gum_k(A1))") == "=1+@U_RECT(gum_k(A1))"


@pytest.mark.parametrize(
    "formula",
    [
        "=SUM(A1:A3)",
        "=MY_U_RECT(1)+U_RECT2(1)+a.U_RECT(1)+éU_RECT(1)+U_RECT+U_RECT!A1",
        f'="{STALE}U_RECT(1)"',
        "='U_RECT(1)'!A1",
        "=T[U_RECT(1)]",
        f"={STALE}NOT_OURS(1)",
        '="U_RECT(1',
        "=T[U_RECT(1",
    ],
)
def test_a_formula_without_a_call_of_ours_is_not_touched(bare, formula):
    assert bare(formula) == ""


def test_every_function_is_recognised(bare):
    for name in all_functions():
        assert bare(f"={name.lower()}(1)") == f"={name.lower()}(1)"


def quoted(mark):
    parts = st.sampled_from([STALE, "U_RECT(", '"', "'", "[", "]", "!", " ", "xl_uncert.xlam!"])
    texts = st.lists(parts, max_size=5).map("".join)
    return texts.map(lambda text: mark + text.replace(mark, mark * 2) + mark)


KEPT = st.one_of(
    quoted('"'),
    quoted("'").map(lambda sheet: f"{sheet}!A1"),
    st.sampled_from(
        [
            'T[in "]',
            "T[[#This Row],[a']b''\"]]",
            "R[-1]C[2]",
            '{1,"a";2,"\'"}',
            r"'C:\my_xl_uncert.xlam'!U_RECT(1)",
            "other.xlam!U_RECT(1)",
            "\n 1.5E+3",
        ]
    ),
)


@given(st.lists(KEPT, min_size=1, max_size=2))
def test_nothing_but_the_path_of_a_call_ever_changes(bare, kept):
    assert bare("=" + "&".join(f"{part}&{STALE}U_RECT({part})" for part in kept)) == "=" + "&".join(
        f"{part}&U_RECT({part})" for part in kept
    )
