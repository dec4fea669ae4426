"""What formulas mean. a = 2, b = 3 and c = 5 stand in B1:B3; the slopes are worked by hand."""

import math

import pytest

from tests.support.traced import item, refusal, slopes


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=B1*B2/B3", [0.6, 0.4, -0.24]),
        ("=-B1^2", [4, 0, 0]),
        ("=B1^3^2", [192, 0, 0]),
        ("=2^-B1", [-math.log(2) / 4, 0, 0]),
        ("=+B1%*F1", [0.1, 0, 0]),
        ("=B1", [1, 0, 0]),
        ("=B1+H9", [1, 0, 0]),
        ('=B1*"1.5"', [1.5, 0, 0]),
        ("=PI()*B1^2/4", [math.pi, 0, 0]),
        ("=(B1>1)*B2+(B1>9)*B3", [0, 1, 0]),
        ("=SUM(B1:B3,F1:F3,G1:G3,B1)", [2, 1, 1]),
        ("=SUM(B:B)", [1, 1, 1]),
        ("=SUM((B1,B3))", [1, 0, 1]),
        ("=SUM(A1:C2 B2:B3)", [0, 1, 0]),
        ("=AVERAGE(A1:B9)", [1 / 3] * 3),
        ("=PRODUCT(B1:B3)", [15, 10, 6]),
        ("=SUMSQ(B1:B3)", [4, 6, 10]),
        ("=MIN(B1:B3)+2*MAX(B1:B3,4)", [1, 0, 2]),
        ("=SUMPRODUCT(B1:B3,F1:F3)", [10, 20, 30]),
        ("=SUMPRODUCT(B:B,F:F)", [10, 20, 30]),
        ("=SUMPRODUCT(B1:B3^2*F1:F3)", [40, 120, 300]),
        ('=SUMPRODUCT(--(G1:G3="TWO"),B1:B3)', [0, 1, 0]),
        ("=SUMPRODUCT({1,2,3},B1^{0,1,2})", [14, 0, 0]),
        ("=SUM(B1:B3)/COUNT(B1:B9)/COUNTA(A1:B3)", [1 / 18] * 3),
        ('=IF(COUNTBLANK(B1:B2)>0,"",B1*B2*COUNTBLANK(B1:B9))', [18, 12, 0]),
        ("=_xlfn.VAR.S(B1:B3)", [-4 / 3, -1 / 3, 5 / 3]),
        ("=SLOPE(B1:B3,F1:F3)", [-0.05, 0, 0.05]),
        ("=INTERCEPT(B1:B3,F1:F3)", [4 / 3, 1 / 3, -2 / 3]),
        ("=FORECAST(B1,F1:F3,{1;2;3})", [10, 0, 0]),
        ("=SERIESSUM(B1,0,1,F1:F3)", [140, 0, 0]),
        ('=CONVERT(B1,"C","F")', [1.8, 0, 0]),
        ("=IF(B1>1,B2,B3)", [0, 1, 0]),
        ("=IF(AND(B1>1,NOT(B2>9),OR(F1=0,B3)),B2,B3)", [0, 1, 0]),
        ('=IF(B1="","",B1*B2)', [3, 2, 0]),
        ('=IF(OR(ISBLANK(B1),ISTEXT(B2)),"",B1*B2)', [3, 2, 0]),
        ('=IF(ISNUMBER(B1*B2),B1*B2,"n/a")', [3, 2, 0]),
        ("=IF(B1<0,NA(),B1)", [1, 0, 0]),
        ('=IFERROR(B1/B2,"")', [1 / 3, -2 / 9, 0]),
        ("=_xlfn.IFNA(B1*VLOOKUP(20,F1:F3,1),0)", [20, 0, 0]),
        ("=IFERROR(MOD(B1,B2-3),B3)", [0, 0, 1]),
        ("=IF((B1>1)=TRUE,B2,B3)", [0, 1, 0]),
        ("=MAX(2,B1)", [1, 0, 0]),
        ("=IFERROR(B1/0,B2)", [0, 1, 0]),
        ('=IF(G1="ONE",B1,BESSELJ(B2,1))', [1, 0, 0]),
        ("=IF(0.1+0.2=0.3,B1,B2)", [1, 0, 0]),
        ("=SUM(IF(F1=10,B1:B2,B2:B3))", [1, 1, 0]),
        ("=_xlfn.IFS(B1>9,B1,TRUE,B3)", [0, 0, 1]),
        ('=_xlfn.SWITCH(G2,"one",B1,"two",B2,B3)', [0, 1, 0]),
        ("=CHOOSE(2,B1,B2,B3)", [0, 1, 0]),
        ('=INDEX(A1:C3,MATCH("b",A1:A3,0),2)*INDEX(A1:C3,1,3)', [0, 0.01, 0]),
        ("=INDEX(B1:B3,3)", [0, 0, 1]),
        ("=_xlfn.LET(_xlpm.x,B1*B2,_xlpm.k,MEDIAN(F1:F3),_xlpm.x*GCD(_xlpm.k,8))", [12, 8, 0]),
        ("=_xlfn.LAMBDA(_xlpm.x,_xlpm.x^2)(B2)", [0, 6, 0]),
        ('=INDIRECT("B"&1)', [1, 0, 0]),
        ("=OFFSET(A1,0,1)", [1, 0, 0]),
        ("=SUM(A1:INDEX(C1:C3,2))", [1, 1, 0]),
        ("=SUM(_xlfn.MAP(F1:F3,_xlfn.LAMBDA(_xlpm.x,_xlpm.x*B1)))", [60, 0, 0]),
        ("=_xlfn.REDUCE(1,B1:B3,_xlfn.LAMBDA(_xlpm.p,_xlpm.x,_xlpm.p*_xlpm.x))", [15, 10, 6]),
        ("=_xlfn.LET(_xlpm.n,2,OFFSET(A1,_xlpm.n,1))", [0, 0, 1]),
        ("=MEDIAN(B1:B3)+2*MEDIAN(B1:B3,9)", [0, 2, 1]),
        ("=LARGE(B1:B3,1)+2*SMALL(B1:B3,1)+QUARTILE(B1:B3,1)", [2.5, 0.5, 1]),
        ("=DEVSQ(B1:B3)", [-8 / 3, -2 / 3, 10 / 3]),
        ("=SUBTOTAL(109,B1:B3)/SUBTOTAL(2,B1:B3)", [1 / 3] * 3),
        ('=SUMIF(G1:G3,"t*",B1)', [0, 1, 1]),
        ('=AVERAGEIF(B1:B3,">2.5")', [0, 0.5, 0.5]),
        ('=SUMIFS(B1:B3,F1:F3,">10",B1:B3,"<4")*COUNTIF(B:B,">0")', [0, 3, 0]),
        ("=MMULT(TRANSPOSE(F1:F3),B1:B3)", [10, 20, 30]),
        ("=SUM(_xlfn._xlws.FILTER(B1:B3,F1:F3>10))+SUM(_xlfn.TAKE(B1:B3,1))*2", [2, 1, 1]),
        ('=N(B1)+VALUE(IF(B2>0,B2,"2.5"))', [1, 1, 0]),
        ("=U_RECT(B1)+U_CERTIFICATE(B2,4)+U_RESOLUTION(B3)", [3**-0.5, 0.25, 12**-0.5]),
        ("=B1*INT(2.999999999999996)", [3, 0, 0]),
        ("=ROUND(B1*B2/7,1)", [3 / 7, 2 / 7, 0]),
    ],
)
def test_sensitivities(formula, expected):
    assert slopes(formula) == expected


@pytest.mark.parametrize(
    ("constant", "value"),
    [
        ("VLOOKUP(20,F1:F3,1,FALSE)", 20),
        ('LEN(G1&"x")', 4),
        ('INDIRECT("F"&2)', 20),
        ("SUM(OFFSET(F1,1,0,2))", 50),
        ("OFFSET(B1,0,4)", 10),
        ("SUM(F1:INDEX(F1:F3,2))", 30),
        ("ROWS(B1:B3)*ROW(B2)", 6),
        ("FACT(COUNT(B1:B3))", 6),
        ('SUMIF(G1:G3,"t*",F1)', 50),
        ("U_CERTIFICATE(F1)", 5),
        ("MEDIAN((F1+F2)*-(F3-F1))", -600),
        ("MEDIAN(both*2)", 60),
        ("_xlfn.LET(_xlpm.s,F1-F2,MEDIAN(-_xlpm.s*2))", 20),
        ("LARGE((F1,F3),2)", 10),
        ("INDEX(LINEST(F1:F3),1)", 10),
        ("SUM(_xlfn.MAP(F1:F3,_xlfn.LAMBDA(_xlpm.x,_xlpm.x*2)))", 120),
    ],
)
def test_a_part_without_inputs_is_a_constant_whatever_it_uses(constant, value):
    names = {"both": "Sheet1!$F$1+Sheet1!$F$2"}
    assert slopes(f"=B1*{constant}+B2*H1", {"H1": f"={constant}"}, names) == [value, value, 0]


@pytest.mark.parametrize(
    ("formula", "named"),
    [
        ("=BESSELJ(B1,1)", "BESSELJ"),
        ("=TRIMMEAN(B1:B3,0.2)", "TRIMMEAN"),
        ('=VALUE(TEXT(B1,"0.00"))', "TEXT"),
        ("=B2*LEN(B1)", "LEN"),
        ("=IF(B1>0,BESSELJ(B1,1),0)", "BESSELJ"),
        ("=IFERROR(BESSELJ(B1,1),0)", "BESSELJ"),
        ("=SUM(BESSELJ(B1,1),B2)", "BESSELJ"),
        ('=SUMIF(G1:G3,B1&"*",F1:F3)', "&"),
        ("=PERCENTILE(F1:F3,B1/5)", "PERCENTILE"),
        ("=PERCENTILE(F1:F3,PERCENTRANK(F1:F3,B1*7))", "PERCENTRANK"),
        ("=TINV(B1/40,5)", "TINV"),
        ("=U_TYPEA(B1:B3)", "U_TYPEA"),
        ("=CAL_Y(1,B1:B3,F1:F3,2)", "CAL_Y"),
        ('=CAL_X(B1,{1;2;4},F1:F3,"u")', "CAL_X"),
    ],
)
def test_what_could_hide_an_input_is_refused_by_cell(formula, named):
    cause = refusal("=H1+B3", {"H1": formula})
    assert "Sheet1!H1" in cause
    assert named in cause


@pytest.mark.parametrize(
    ("options", "ys", "slope"),
    [
        ("", [21, 41, 61, 81], 2),
        (',"origin"', [30, 60, 90, 120], 3),
        (',"quadratic"', [100, 400, 900, 1600], 4),
        (',2,"1/x"', [100, 400, 900, 1600], 4),
        (',"line",F1:F4', [21, 41, 61, 81], 2),
    ],
)
def test_calibration_curve_at_an_uncertain_x(options, ys, slope):
    assert slopes(f"=CAL_Y(B1,H1:H4,F1:F4{options})", {"F4": 40, "H1": ys}) == [slope, 0, 0]


def test_text_that_an_input_selects_still_decides_in_each_trial():
    cells = {"H1": '=IF(B1>=2,"Hot","cold")'}
    assert item("MC_MODEL", "mean", '=IF(H1="hot",1,0)', cells) == pytest.approx(0.5, abs=0.003)


def test_a_sum_skips_a_cell_in_the_trials_where_it_is_text():
    cells = {"H1": '=IF(B1>=2,4,"")', "H2": 1}
    assert item("MC_MODEL", "mean", "=SUM(H1:H2)", cells) == pytest.approx(3, abs=0.01)


@pytest.mark.parametrize("branch", ["", ',""'])
@pytest.mark.parametrize(("function", "mean"), [("MIN", 5), ("AVERAGE", 5.5), ("PRODUCT", 15)])
def test_a_list_skips_what_is_no_number_in_each_trial(function, mean, branch):
    cells = {"H1": f"=IF(B1>=2,4{branch})", "H2": 6}
    found = item("MC_MODEL", "mean", f"=IFERROR({function}(H1:H2),0)", cells)
    assert found == pytest.approx(mean, rel=0.003)


def test_a_sum_skips_booleans_in_a_range():
    assert item("MC_MODEL", "u", "=SUM(H1:H2)", {"H1": "=B1>2", "H2": "=B2"}) < 0.021


@pytest.mark.parametrize(
    "boolean", ["=SQRT(B1-1.99)>0", "=IF(B2>3,SQRT(B1-1.99)>0,SQRT(B1-1.99)<0)"]
)
@pytest.mark.parametrize(
    "formula",
    ["SUM(H1:H2)", "AVERAGE(H1:H2)", "MAX(H1:H2)", "SUMPRODUCT(H1:H2)", "IF(H1=1,0,H2)"],
)
def test_a_boolean_that_fails_in_some_trials_is_an_error_there(formula, boolean):
    # The root fails where a lies one standard uncertainty below its value: Φ(−1) of the trials.
    cells = {"H1": boolean, "H2": "=B2"}
    failing = item("MC_MODEL", "mean", f"=IF(ISERROR({formula}),1,0)", cells)
    assert failing == pytest.approx(0.158655, abs=0.002)
    assert "no value in 15." in refusal(f"={formula}", cells, function="MC_MODEL")
    assert slopes(f"={formula}", cells) == [0, 1, 0]


def test_rounding_is_looked_through_and_named():
    assert item("GUM_MODEL", "value", "=ROUND(B1/3,1)") == pytest.approx(0.7)
    assert item("MC_MODEL", "u", "=ROUND(B1/3,1)") == pytest.approx(0.01 / 3, rel=0.01)
    assert "ROUND in Sheet1!E20" in item("GUM_MODEL", "warning", "=ROUND(B1/3,1)")
