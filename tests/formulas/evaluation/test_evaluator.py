"""Excel's own formulas. Each expected value is worked out by hand from the cells below."""

import pytest
from openpyxl.workbook.defined_name import DefinedName

from tests.support.sheets import build, recalculated, value_of
from xl_uncert import ErrorValue

CELLS = {
    "A1": [[1, 10, "a"], [2, 20, "b"], [3, 30, "a"], [4, None, "c"]],
    "E1": ["A2", "=1/0", True, "5"],
    "G1": [[1, "Øst"], ["=NA()", "øre"], [3, "Проба"], [5, "x"]],
    "Jan!B2": 100,
    "Feb!B2": 200,
    "März 'ü'!B2": 400,
    "Лист2!A1": 7,
    "Y99": 0.5,
}
NAMES = {
    "xs": "Sheet1!$A$1:$A$4",
    "first": "Sheet1!$A$1",
    "last": "Sheet1!$A$4",
    "gain": "2.5",
    "twice": "2*gain",
    "squares": "Sheet1!$A$1:$A$4^2",
    "to_the_left": "Sheet1!XFD1",
    "growing": "OFFSET(Sheet1!$A$1,0,0,COUNT(Sheet1!$A:$A),1)",
    "hypotenuse": "_xlfn.LAMBDA(_xlpm.a,_xlpm.b,SQRT(_xlpm.a^2+_xlpm.b^2))",
    "factorial": "_xlfn.LAMBDA(_xlpm.n,IF(_xlpm.n<2,1,_xlpm.n*factorial(_xlpm.n-1)))",
    "lost": "Sheet1!#REF!",
}
DIV0, NA, NAME, NULL, REF, VALUE = map(
    ErrorValue, ("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#REF!", "#VALUE!")
)

CASES = {
    "operators": {
        "-2^2": 4,
        "2^3^2": 64,
        "2^-1": 0.5,
        "50%*A4": 2,
        "1+2&3": "33",
        "1+1=2": True,
        "(1+2)*3": 9,
        "0.1+0.2=0.3": True,
        "0.1+0.2-0.3": 0,
        '"a"="A"': True,
        '"say ""hi"""': 'say "hi"',
        '"#N/A"': "#N/A",
        "#N/A": NA,
        "E4+1": 6,
        "C1+1": VALUE,
        "E2+1": DIV0,
        "B4": 0,
        'B4&"x"': "x",
        " A1 +\nA2 ": 3,
        "+".join(["A1"] * 2700): 2700,
        'LEN(IFERROR(REPT("x",20000),0))': 20000,
    },
    "references": {
        "SUM(A:A)": 10,
        "SUM(2:2 A:B)": 22,
        "SUM(A1:A2 B1:B2)": NULL,
        "SUM((A1,B1:B2))": 31,
        "SUM(A1:A2:B1)": 33,
        "SUM(Jan:Feb!B2)": 300,
        "'März ''ü'''!B2+jan!B2": 500,
        "Лист2!A1": 7,
        "SUM(A1:INDEX(A1:A4,3))": 6,
        "SUM($A$1:INDEX(A:A,2))": 3,
        "SUM(Sheet1!A1:INDEX(Sheet1!A:A,2))": 3,
        "SUM(INDEX(A1:A4,2):A4)": 9,
        "SUM(INDEX(A1:A4,2):INDEX(A1:A4,3))": 5,
        "SUM(A1:OFFSET(A1,2,0))": 6,
        "SUM(Sheet1!A1:Sheet1!A3)": 6,
        "SUM(_xlfn.XLOOKUP(2,A1:A4,B1:B4):B3)": 50,
        "Y:Y*2": 1,
        "A1:A4*2": VALUE,
        "_xlfn.SINGLE(Y90:Y100)": 0.5,
        "Sheet1!#REF!+1": REF,
    },
    "names": {
        "SUM(xs)*twice": 50,
        "SUM(first:last)": 10,
        "SUM(A2:last)": 9,
        "SUM(first:INDEX(xs,2))": 3,
        "SUM(squares)": 30,
        "to_the_left": 0.5,
        "AVERAGE(growing)": 2.5,
        "hypotenuse(3,4)": 5,
        "factorial(10)": 3628800,
        "Sheet1!gain+[0]!gain": 5,
        "lost": REF,
        "unknown+1": NAME,
    },
    "branches": {
        "IF(A1>0,1,NOT_A_FUNCTION())": 1,
        "IF(A1<0,1)": False,
        "IF(A1>0,,2)": 0,
        "IF(E2,1,2)": DIV0,
        "2*IF(TRUE,1+1,0)": 4,
        "SUM(IF(TRUE,A1:A2,B1:B2))": 3,
        'IF(TRUE,B4)&""': "",
        "SUM(CHOOSE(2,A1:A2,B1:B2))": 30,
        "CHOOSE(3,1,2)": VALUE,
        'IFERROR(E2,"none")': "none",
        "IFERROR(B4,1)": 0,
        "_xlfn.IFNA(E2,1)": DIV0,
        "_xlfn.IFNA(MATCH(9,xs,0),-1)": -1,
        '_xlfn.IFS(A1>1,"big",TRUE,"small")': "small",
        '_xlfn.SWITCH(C2,"a",1,"b",2,0)': 2,
    },
    "arrays": {
        'SUMPRODUCT((C1:C4="a")*A1:A4)': 4,
        "SUMPRODUCT(A1:A3,B1:B3)": 140,
        'SUMPRODUCT(MAX(IF(C:C="a",B:B)))': 30,
        "SUMPRODUCT(IFERROR(1/(A1:A3-2),5))": 5,
        "SUM({1,2;3,-4})": 2,
        "INDEX(LINEST(A1:A4^3,A1:A4^{1,2,3}),1,1)": 1,
        "INDEX(LINEST(B1:B3,A1:A3,,TRUE),1,1)": 10,
        "LINEST(B1:B3,A1:A3)": 10,
        'LOOKUP(2,1/(B1:B4<>""),B1:B4)': 30,
        "LOOKUP(3,A1:A4,B1:B2)": 30,
        "MATCH(TRUE,INDEX(A1:A4>2,0),0)": 3,
        "SUM(_xlfn._xlws.FILTER(A1:A4,A1:A4>2))": 7,
        "ROWS(_xlfn.UNIQUE(C1:C4))": 3,
        "_xlfn.AGGREGATE(14,6,A1:A4/(A1:A4<4),1)": 3,
        'SUMIF(C1:C4,"a",B1)': 40,
        'SUMIFS(B:B,C:C,"a",A:A,">1")': 30,
        'SUMPRODUCT(COUNTIF(C1:C4,{"a","b"}))': 3,
        "VLOOKUP(2,A:C,3,FALSE)": "b",
        "COUNT(E1:E4)": 0,
        "COUNTBLANK(B1:B6)": 3,
    },
    "criteria": {
        'SUMIF(G1:G4,"<>#N/A")': 9,
        'AVERAGEIF(G:G,"<>#n/a")': 3,
        'SUMIF(G1:G4,"#N/A",A1)': 2,
        'COUNTIF(G:G,"<>#N/A")+COUNTIF(H:H,"ø*")': 1048575 + 2,
        'COUNTIFS(G1:G4,"<>#N/A",H1:H4,"<>Ø*")': 2,
        'SUMPRODUCT(SUMIFS(A1:A4,H1:H4,{"ø*","ПР*"}))': 6,
        'COUNTIF(E1:E4,"=#DIV/0!")': 1,
    },
    "locating": {
        "SUM(OFFSET(A1,1,0,2))": 5,
        "SUM(OFFSET(A4,0,0,-2))": 7,
        "OFFSET(A1,-1,0)": REF,
        "INDIRECT(E1)": 2,
        'SUM(INDIRECT("Jan!B"&A2),INDIRECT("xs"))': 110,
        'INDIRECT("R2C2",FALSE)': 20,
        'INDIRECT("RC[-1]",FALSE)': 0.5,
        'INDIRECT("SUM(1,2)")': REF,
        "INDEX(A1:C4,2,3)": "b",
        "INDEX(A1:C1,2)": 10,
        "SUM(INDEX(A1:C4,0,2))": 60,
        "INDEX(A1:A4,5)": REF,
        "ROW()*100+COLUMN()": 9926,
        "SUMPRODUCT(ROW(A1:A4))": 10,
        "ROWS(A:A)+COLUMNS(Z99:AA99)": 1048578,
        "_xlfn.SHEET(Feb!A1)*10+_xlfn.SHEETS()": 35,
        "_xlfn.ISFORMULA(E2)": True,
        "_xlfn.FORMULATEXT(E2)": "=1/0",
        "ISREF(xs)": True,
    },
    "lambdas": {
        "_xlfn.LET(_xlpm.a,A2,_xlpm.b,_xlpm.a+1,_xlpm.a*_xlpm.b)": 6,
        "_xlfn.LET(_xlpm.v,_xlfn.XLOOKUP(2,A1:A4,B1:B4),_xlpm.v*ROW(_xlpm.v))": 40,
        "_xlfn.LET(_xlpm.v,_xlfn.XLOOKUP(9,A1:A4,B1:B4,-1),_xlpm.v)": -1,
        "_xlfn.LET(_xlpm.v,_xlfn.XLOOKUP(2,{1,2},{5,6}),_xlpm.v)": 6,
        "_xlfn.LET(_xlpm.v,_xlfn.SWITCH(2,1,A1:A2,2,B1:B2),SUM(_xlpm.v))": 30,
        "_xlfn.LET(_xlpm.r,RAND(),_xlpm.r-_xlpm.r)": 0,
        "_xlfn.LET(_xlpm.x,A1:A4*2,SUM(_xlpm.x))": 20,
        "_xlfn.LAMBDA(_xlpm.a,_xlpm.b,_xlpm.a-_xlpm.b)(5,3)": 2,
        "_xlfn.LAMBDA(_xlpm.a,_xlop.b,_xlfn.ISOMITTED(_xlpm.b))(5)": True,
        "SUM(_xlfn.MAP(A1:A4,_xlfn.LAMBDA(_xlpm.v,_xlpm.v^2)))": 30,
        "MAX(_xlfn.BYROW(A1:B4,_xleta.SUM))": 33,
        "MIN(_xlfn.BYCOL(A1:B4,_xlfn.LAMBDA(_xlpm.c,COUNT(_xlpm.c))))": 3,
        "_xlfn.REDUCE(1,A1:A4,_xlfn.LAMBDA(_xlpm.p,_xlpm.v,_xlpm.p*_xlpm.v))": 24,
        "SUM(_xlfn.SCAN(0,A1:A4,_xlfn.LAMBDA(_xlpm.p,_xlpm.v,_xlpm.p+_xlpm.v)))": 20,
        "SUM(_xlfn.MAKEARRAY(2,3,_xlfn.LAMBDA(_xlpm.r,_xlpm.c,_xlpm.r*_xlpm.c)))": 18,
    },
    "nested with ours": {
        "GUM_COMBINED({3,4})*2": 10,
        "GUM_COMBINED(A3:A4*2)": 10,
        "GUM_COMBINED(IF(A1:A4>2,A1:A4,0))": 5,
        "GUM_COMBINED(_xlfn._xlws.FILTER(A1:A4,A1:A4>2))": 5,
        "GUM_COMBINED(OFFSET(A1,2,0,2))": 5,
        "U_CERTIFICATE(GUM_COMBINED(A3:A4),SUM(A1,A4))": 1,
        "SUM(CAL_Y(A1:A4,B:B,A:A))": 100,
        'VLOOKUP("slope",CAL_FIT(B1:B4,xs),2,FALSE)': 10,
        'IFERROR(U_TYPEA(A1),"too few")': "too few",
        "_xlfn.LET(_xlpm.u,GUM_COMBINED(A3:A4),U_CERTIFICATE(_xlpm.u))": 2.5,
        "SUM(_xlfn.MAP(A1:A4,_xlfn.LAMBDA(_xlpm.v,U_CERTIFICATE(_xlpm.v))))": 5,
        "U_CERTIFICATE(3,)": 1.5,
    },
}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        pytest.param(formula, expected, id=f"{group}: {formula[:60]}")
        for group, cases in CASES.items()
        for formula, expected in cases.items()
    ],
)
def test_formula_gives_excels_value(formula, expected):
    value = value_of("=" + formula, CELLS, NAMES)
    if type(expected) in (int, float):
        assert type(value) is float
        assert value == pytest.approx(expected, rel=1e-12, abs=0)
    else:
        assert (type(value), value) == (type(expected), expected)


@pytest.mark.parametrize(
    "written",
    [
        "u_certificate",
        "_xll.U_CERTIFICATE",
        "_xludf.U_CERTIFICATE",
        "_xldudf_U_CERTIFICATE",
        "[1]!U_CERTIFICATE",
        "[1]!XlUncertFunctions.U_CERTIFICATE",
        "xl_uncert.xlam!U_CERTIFICATE",
        r"'C:\Users\Zoë (lab)\XLSTART\xl_uncert.xlam'!U_CERTIFICATE",
    ],
)
def test_our_calls_are_found_in_each_form_that_excel_saves(written):
    assert value_of(f"=1+{written}(3)") == 2.5
    assert value_of("=in_a_name", names={"in_a_name": f"{written}(3)"}) == 1.5


def test_an_array_of_an_earlier_formula_is_not_counted_by_a_later_one():
    cells = {"A1": ["=SUM({1;2;3;4}*1)", '=COUNTIF(C1:C4,"<>#N/A")', '=SUMIFS(D1:D4,C1:C4,"ø*")']}
    cells |= {"B1": '=COUNTA({"ø";"ø";"ø";"ø"})', "C1": "Ø", "D1": [1, 2, 4, 8]}
    assert recalculated(cells)["A2:A3"] == [[4], [1]]


def test_a_result_is_passed_on_with_all_its_digits():
    cells = {"A1": "=U_CERTIFICATE(1,3)", "A2": "=1*(U_CERTIFICATE(1,3)-1/3)", "A3": "=1*(A1-1/3)"}
    assert recalculated(cells)["A1:A3"] == [[1 / 3], [0], [0]]


def test_an_array_formula_repeats_a_row_and_is_not_available_beyond_its_result():
    done = recalculated({"A1:C2": "={1,2}", "E1:E3": "=IF(ROW()>1,ROW()*2,FALSE)"})
    assert done["A1:C2"] == [[1, 2, NA], [1, 2, NA]]
    assert done["E1:E3"] == [[False], [4], [6]]


def test_a_name_of_the_sheet_goes_before_that_of_the_workbook():
    workbook = build({"A1": "=k", "A2": "=Other!k", "Other!A1": "=k"}, {"k": "2"})
    workbook["Other"].defined_names["k"] = DefinedName("k", attr_text="3")
    done = recalculated(workbook)
    assert (done["A1"], done["A2"], done["Other!A1"]) == (2, 3, 3)
