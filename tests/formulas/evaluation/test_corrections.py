"""Where the engine alone differs from Excel. The values follow from Excel's documented rules."""

import pytest

from tests.support.sheets import recalculated, value_of
from xl_uncert import ErrorValue
from xl_uncert.formulas.engine import is_native
from xl_uncert.formulas.engine.corrections import COMMON

CELLS = {
    "A1": [[3, 10, "a", True], [1, 20, "=NA()", False], [2, 30, '="#N/A"', "tbd"]],
    "A7": [["=NA()", 3, "Ø", "=1/0"], [1, 2, 4, 8]],
    "Other!A1": 5,
}
NA, NUM, VALUE = map(ErrorValue, ("#N/A", "#NUM!", "#VALUE!"))


def joined(formula):
    return f'_xlfn.TEXTJOIN(" ",FALSE,INDEX(IFERROR({formula},"e"),0,0))'


ARRAYS = {
    "FREQUENCY({1,7,8,9,30},{10,5})": "3 1 1",
    "FREQUENCY(A1:B3,{20,2,2})": "3 2 0 1",
    "FREQUENCY({1,0,-1},F1:F2)": "2 1",
    "_xlfn.SEQUENCE(,3,,2)": "1 3 5",
    "_xlfn.SEQUENCE(2,,,)": "1 2",
    "_xlfn.WRAPROWS({7,8,9},2,NA())": "7 8 9 e",
    "_xlfn.WRAPCOLS({7,8,9},2,1/0)": "7 9 8 e",
    "_xlfn.EXPAND({7,8},1,3,NA())": "7 8 e",
    '_xlfn.TEXTSPLIT("a,b;c",",",";",,,NA())': "a b c e",
    "_xlfn.RANK.EQ(A1:A3,A1:A3,1)": "3 1 2",
    "VLOOKUP(1,A1:B3,{2,1},FALSE)": "20 1",
    "VLOOKUP({1;2},A1:B3,{2,1},FALSE)": "20 1 30 2",
    "HLOOKUP(3,A1:B3,{2,3},FALSE)": "1 2",
    "LOOKUP({1.5,2.5},{1,2},{5,6})": "5 6",
    "LARGE(A1:A3*2,{1,3})": "6 2",
    "QUARTILE(B1:B3,{0,2,4})": "10 20 30",
    "CODE(A1:A3)": "51 49 50",
    "SUBTOTAL({9,4},B1:B3)": "60 30",
    "SERIESSUM({1,2},0,1,{1,1})": "2 3",
    "NPV({0,1},8,8)": "16 6",
    '_xlfn.TEXTAFTER({"a-b","c+d"},{"-","+"})': "b d",
}
VALUES = {
    'LOOKUP(F1,{0,1},{"zero","one"})': "zero",
    "_xlfn.XMATCH(F1,A1:A3,-1)": 1,
    "_xlfn.XMATCH(F1,{0,1})": NA,
    "_xlfn.XMATCH(F1,A1:A5)": 4,
    "_xlfn.XLOOKUP(F1,A1:A3,B1:B3,-1,1)": -1,
    "NPV(D3,B1:B3)": VALUE,
    "NPV(F1,B1:B3)": 60,
    "MMULT(D1:D2,{1,2})": VALUE,
    "MDETERM({TRUE,1;1,2})": VALUE,
    "LINEST({1;2;TRUE},{1;2;3})": VALUE,
    "TREND(B1:B3,A1:A3,D1)": VALUE,
    "DEVSQ(D1:D3)": NUM,
    "DEVSQ(C1:C3)": NA,
    "DEVSQ(A1)": 0,
    'COUNTIF(C1:C3,"#N/A")': 1,
    'COUNTIF(C1:C3,"<>#N/A")': 2,
    'COUNTIF(7:7,"<>#DIV/0!")': 16383,
    'SUMIFS(8:8,7:7,"<>#N/A",7:7,"<>ø*")': 10,
    'SUMIF(D1:D3,"<=TRUE",B1:B3)': 30,
    'AVERAGEIF(D1:D3,">false",B1)': 10,
    '_xlfn.MAXIFS(B1:B3,D1:D3,"<TRUE")': 20,
    "SUM(OFFSET(A1,0.9,0,2,0.9))": 4,
    '_xlfn.TEXTBEFORE("a-b+c",{"-","+"},-1)': "a-b",
    '_xlfn.TEXTAFTER("aXbyc",{"x","Y"},2,1)': "c",
    '_xlfn.TEXTAFTER("abc",{"-","+"},,,,"none")': "none",
    '_xlfn.TEXTAFTER("a-b","-",,,,NA())': "b",
    '_xlfn.TEXTAFTER("abc","x",1,0,0,F1)': "",
    'TEXT(-1.5,"[h]")&TEXT(1,"[m]")': "-361440",
    'CELL("row",B7)*10+CELL("Spalte",B7:C9)': 72,
    'CELL("строка",Z99)': 99,
    'CELL("address",INDEX(B1:B3,2))&CELL("contents",B2)': "$B$220",
    'INDEX(GUM_BUDGET("x",F1:H1),2,3)': NUM,
}


@pytest.mark.parametrize(("formula", "expected"), ARRAYS.items())
def test_an_array(formula, expected):
    assert value_of("=" + joined(formula), CELLS) == expected


@pytest.mark.parametrize(("formula", "expected"), VALUES.items())
def test_a_value(formula, expected):
    assert value_of("=" + formula, CELLS) == expected


@pytest.mark.parametrize(
    ("formula", "expected"),
    [("SUM(E:Z)", 6), ("IFERROR(AVERAGE(E:Z),0)", 2), ("COUNT(E:Z)", 3), ("DEVSQ(E1:Z999999)", 2)],
)
def test_a_stray_cell_far_down_the_sheet(formula, expected):
    cells = {"A1": "=" + formula, "E1": [1, 2, 3], "Z1048576": "x"}
    assert recalculated(cells)["A1"] == expected


@pytest.mark.parametrize(
    "formula",
    [
        "SUM(_xlfn.MUNIT(1100))",
        "ROWS(_xlfn.EXPAND(1,2000,2000))",
        "_xlfn.XMATCH(F1,A1:A5,1)",
        'CELL("filename",A1)',
        'CELL("address",Other!A1)',
        'CELL("row")',
    ],
)
def test_what_cannot_be_calculated_is_kept_and_listed_even_under_iferror(formula):
    assert recalculated({**CELLS, "Z1": f"=IFERROR({formula},0)"}).findings["Z1"].kind == "kept"


def test_deep_nesting_gives_no_error_of_the_engines_own():
    nested = "ABS(1+" * 62 + "A1" + ")" * 62
    assert value_of(f"=COUNT({nested})*{nested}", CELLS) == 65
    assert value_of("=COUNT(" + "+".join(["1"] * 900) + ")", CELLS) == 1


def test_the_engine_has_the_functions_that_we_do_not_ask_it_about():
    assert all(map(is_native, COMMON))
