"""In each trial, an empty cell and an error must count as they would in the sheet."""

import pytest

from tests.support.traced import item, refusal, slopes

# a is 2 ± 0.01, so this picks the empty cell in 15.9 % of the trials.
PICKED = "IF(B1>1.99,B1,Z1)"


@pytest.mark.parametrize(
    "formula",
    [
        f"IF(ISNUMBER({PICKED}),1,0)",
        f"IF(ISBLANK({PICKED}),0,1)",
        f'IF({PICKED}="",0,1)',
        f"COUNT({PICKED})",
        f"COUNTA({PICKED})",
    ],
)
def test_an_empty_cell_that_a_trial_picks_is_empty(formula):
    assert item("MC_MODEL", "mean", f"={formula}") == pytest.approx(0.8413, abs=0.002)


def test_in_a_cell_of_its_own_it_is_0():
    assert item("MC_MODEL", "mean", "=COUNT(H1)*B2", {"H1": f"={PICKED}"}) == pytest.approx(3, 1e-3)


def test_trials_do_not_guess_at_a_search_among_errors():
    keys = {"H1": ["=B1-2", "=SQRT(B1-1.99)", "=B2*2"]}
    assert "has an error in it" in refusal("=MATCH(B3,H1:H3)*B2", keys, function="MC_MODEL")
    assert slopes("=MATCH(B3,H1:H3)*B2", keys) == [0, 2, 0]


def test_a_line_without_xs_and_a_table_put_together_are_traced():
    assert slopes("=TREND(B1:B3,,4)") == [-2 / 3, 1 / 3, 4 / 3]
    assert slopes('=VLOOKUP("two",CHOOSE({1,2},G1:G3,B1:B3),2,0)') == [0, 1, 0]
