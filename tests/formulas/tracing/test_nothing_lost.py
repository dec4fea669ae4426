"""No input is lost in silence. a = 2 ± 0.01, b = 3 ± 0.02 and c = 5 ± 0.03 stand in B1:B3."""

import pytest

from tests.support.traced import item, refusal, slopes

READINGS = {"J1": [1.9, 2.0, 2.1]}


@pytest.mark.parametrize(
    "link",
    [
        '=IF(H1="","",H1)',
        '=IF(ISNUMBER(H1),H1,"n/a")',
        "=IF(LEN(H1)>0,H1,0)",
        '=IF(H1>0,H1,"")',
        '=IFERROR(H1,"")',
        "=H1*1",
        "=--H1",
        "=N(H1)",
        "=VALUE(H1)",
        '=VLOOKUP("one",G1:H3,2,FALSE)',
        '=INDEX(H1:H3,MATCH("one",G1:G3,0))',
        "=_xlfn.XLOOKUP(10,F1:F3,H1:H3)",
        "=CHOOSE(F1/10,H1,H2)",
    ],
)
@pytest.mark.parametrize("behind", [2, "=AVERAGE(J1:J3)"])
def test_a_link_with_a_guard_is_a_link(link, behind):
    assert slopes("=H1*B2", {**READINGS, "B1": link, "H1": behind}) == [3, 2, 0]


@pytest.mark.parametrize(
    ("value", "repeat"),
    [
        ("=AVERAGE(J1:J3)", "AVERAGE(J1:J3)"),
        ("=AVERAGE(J1:J3)", "AVERAGE(J1,J2,J3)"),
        ("=AVERAGE(J1:J9)", "(SUM(J1:J3)/COUNT(J1:J3))"),
        ("=AVERAGE(J1:J3)", "H2"),
        ("=H1", "H2"),
        ('=IF(COUNT(J1:J3)>0,AVERAGE(J1:J3),"")', "H2"),
        ("=(J3-J1)*10", "((J3-J1)*10)"),
        ("=TRIMMEAN(J1:J3,0.2)", "TRIMMEAN(J1:J3,0.2)"),
    ],
)
def test_a_repeat_of_an_inputs_formula_is_the_input(value, repeat):
    cells = {**READINGS, "B1": value, "H1": ["=AVERAGE(J1:J3)", "=AVERAGE(J1:J3)"]}
    assert slopes(f"={repeat}*B2", cells) == [3, 2, 0]
    assert item("GUM_MODEL", "warning", f"=B1+B2+B3+{repeat}", cells) == ""


@pytest.mark.parametrize(
    ("value", "part"),
    [
        ("=AVERAGE(J1:J3)", "J2"),
        ("=AVERAGE(J1:J3)", "(J3+J2+J1)/3"),
        ("=H1*1000", "H1"),
        ("=ROUND(J2,3)", "J2"),
    ],
)
def test_reading_the_cells_behind_an_input_is_said(value, part):
    cells, formula = {**READINGS, "B1": value, "H1": "=J2/1000"}, f"=B1+B2+B3+{part}"
    assert "from which a is calculated" in item("GUM_MODEL", "warning", formula, cells)
    assert "from which a is calculated" in refusal(formula, cells, function="MC_MODEL")


def test_counting_the_readings_behind_an_input_is_harmless():
    formula = '=IF(J1="","",B1*COUNT(J1:J3)+B2+B3)'
    assert item("GUM_MODEL", "warning", formula, {**READINGS, "B1": "=AVERAGE(J1:J3)"}) == ""


def test_a_constant_that_an_input_shares_with_the_model_is_only_worth_a_warning():
    cells = {"B1": "=F2/F1"}
    assert "reads Sheet1!F1" in item("GUM_MODEL", "warning", "=B1*F1", cells)
    assert item("MC_MODEL", "u", "=B1*F1", cells) == pytest.approx(0.1, rel=0.01)


@pytest.mark.parametrize(
    "formula",
    [
        '=IF(H1="",1,B2)',
        '=IF(H1<>"n/a",B2,1)',
        '=IF(OR(H1="",B2=""),"",B2)',
        "=IF(H1=TRUE,1,B2)",
        '=B2*(H1<"x")',
        '=_xlfn.SWITCH(H1,"x",1,B2)',
    ],
)
def test_a_cell_that_fails_in_some_trials_fails_when_compared_with_text(formula):
    cells = {"H1": "=SQRT(B1-1.99)"}
    assert slopes(formula, cells) == [0, 1, 0]
    assert "no value in 15." in refusal(formula, cells, function="MC_MODEL")


@pytest.mark.parametrize(
    "formula",
    [
        '=IF(TRIM(B1&"")="","",B1*B2)',
        "=IF(BESSELJ(B1,1)>0.5,B1*B2,0)",
        "=IF(AND(H1>0.5,ISEVEN(B3*0+2)),B1*B2,0)",
        "=IF(U_TYPEA(B1:B3)<9,B1*B2,0)",
        '=IF(B1<1,"<"&TEXT(B2,"0.0"),B1*B2)',
        "=IF(B1>1,B1*B2,H1)",
        "=IFERROR(B1/B2*B2^2,H1)",
        "=_xlfn.IFS(H1<0,H1,B1>1,B1*B2,TRUE,H1)",
        "=CHOOSE(LEN(B1)*0+2,H1,B1*B2)",
        '=_xlfn.SWITCH(LEFT(B1+0.5,1),"2",B1*B2,0)',
        '=IF(COUNTIF(B1:B3,">"&B1/2)=3,B1*B2,"")',
    ],
)
def test_any_function_in_a_guard_or_in_the_branch_not_taken(formula):
    cells = {"H1": "=BESSELJ(B1,1)"}
    assert slopes(formula, cells) == [3, 2, 0]
    assert item("MC_MODEL", "u", formula, cells) == pytest.approx(0.05, rel=0.01)
    assert item("GUM_MODEL", "warning", f"{formula}+B3", cells) == ""


@pytest.mark.parametrize(
    "formula",
    [
        "=IF(BESSELJ(B1,1)>0.576,B1*B2,0)",
        "=IF(B1>1.99,B1*B2,BESSELJ(B1,1))",
        "=IFERROR(IF(B1>1.99,B1*B2,BESSELJ(B1,1)),0)",
    ],
)
def test_such_a_guard_close_to_its_limit_is_said(formula):
    assert slopes(formula) == [3, 2, 0]
    assert "formula in Sheet1!E20" in item("GUM_MODEL", "warning", formula)
    assert "Monte Carlo cannot follow" in refusal(formula, function="MC_MODEL")


def test_a_far_trial_that_takes_an_untraced_branch_has_no_value_even_under_iferror():
    cells = {"A1": [["a", 2, 0.01, "t", 3]], "H1": "=IFERROR(IF(B1>1.9,B1,BESSELJ(B1,1)),0)"}
    assert "no value in" in refusal("=H1", cells, function="MC_MODEL", inputs="A1:E3")
