"""The walk between cells. a = 2, b = 3 and c = 5 stand in B1:B3."""

import gc
import weakref

import pytest
from openpyxl.worksheet.table import Table

from tests.support.sheets import build, recalculated
from tests.support.traced import INPUTS, OpenWorkbook, item, refusal, slopes
from xl_uncert import FormulaError, call
from xl_uncert.formulas.syntax.addresses import parse_area
from xl_uncert.formulas.values import ErrorValue
from xl_uncert.formulas.workbook import Range
from xl_uncert.functions.calling import evaluate


def opened(cells, names=None):
    return OpenWorkbook({"A1": "x", "B1": 2.0, "C1": 0.5, **cells}, names)


def test_across_sheets_and_names():
    cells = {"Väg 2!A1": "=Sheet1!B1*factor", "Väg 3!A1": "=second", "H1": "='Väg 2'!A1+twice"}
    names = {"factor": "7", "second": "Sheet1!$B$2", "twice": "2*Sheet1!$B$3"}
    assert slopes("=H1+SUM('Väg 2:Väg 3'!A1)", cells, names) == [14, 1, 2]


def test_a_named_lambda_cannot_hide_an_input():
    names = {"scaled": "_xlfn.LAMBDA(_xlpm.x,_xlpm.x*Sheet1!$B$2)"}
    assert slopes("=B1+H1", {"H1": "=scaled(4)"}, names) == [1, 4, 0]


@pytest.mark.parametrize(
    ("formula", "slope"),
    [
        ("=square(x)", 6),
        ("=_xlfn.LAMBDA(_xlpm.x,_xlpm.x^2)(x)", 6),
        ("=_xlfn.LET(_xlpm.x,x*2,_xlpm.x)", 2),
        ("=_xlfn.LET(_xlpm.x,2,_xlpm.x)*x", 2),
        ("=_xlfn.LET(_xlpm.x,2,_xlpm.x*twice)", 4),
        ("=_xlfn.LET(_xlpm.x,2,_xlpm.y,_xlpm.x*3,_xlpm.y)", 0),
    ],
)
def test_a_variable_hides_a_defined_name_only_where_it_is_bound(formula, slope):
    names = {"square": "_xlfn.LAMBDA(_xlpm.x,_xlpm.x^2)", "x": "Sheet1!$B$2", "twice": "2*x"}
    assert slopes("=B1+H1", {"H1": formula}, names) == [1, slope, 0]


def test_a_table():
    workbook = build({"A1": [["name", "x", "u", "square"], *INPUTS]})
    sheet = workbook.active
    sheet.add_table(Table(displayName="Data", ref="A1:D4"))
    for row in (2, 3, 4):
        sheet[f"D{row}"] = "=Data[[#This Row],[x]]^2"
    sheet["F1"], sheet["F2"] = "=SUM(Data[square])", '=GUM_MODEL(F1,A1:C4,"u")'
    assert recalculated(workbook)["F2"] == pytest.approx((0.04**2 + 0.12**2 + 0.3**2) ** 0.5)


@pytest.mark.parametrize(
    "link", ["=H1", "=+$H$1", "=(H1)", "=mass", "=Other!A1", "=OFFSET(G1,0,1)"]
)
def test_a_link_makes_its_cell_the_input(link):
    cells = {"B1": link, "H1": "=AVERAGE(1,3)", "Other!A1": "=Sheet1!H1"}
    assert slopes("=H1*B2+B1", cells, {"mass": "Sheet1!$H$1"}) == [4, 2, 0]


def test_an_array_of_links():
    assert slopes("=F1+2*F2+3*F3", {"B1:B3": "=F1:F3"}) == [1, 2, 3]


def test_two_inputs_that_link_to_one_cell_stay_two():
    cells = {"B1": "=F1", "B2": "=F1", "B3": "=B1"}
    assert slopes("=B1-B2+4*B3", cells) == [1, -1, 4]
    assert "Sheet1!F1, to which both a and b link" in refusal("=F1*B1", cells)


def test_an_input_that_is_calculated_from_another_is_named_in_the_warning():
    cells = {"B2": "=H1+1", "H1": "=GCD(B1,8)"}
    assert slopes("=B1*B2*B3", cells) == [15, 10, 6]
    assert "b is calculated from a" in item("GUM_MODEL", "warning", "=B1*B2*B3", cells)
    assert item("GUM_MODEL", "warning", "=B1*B2*B3", {"B2": "=AVERAGE(F1:F3)"}) == ""


def test_a_range_where_one_value_belongs_is_its_cell_in_that_row():
    cells = {"H2": ["=SQRT(rate)*x", "=SQRT(rate)*x"]}
    names = {"x": "Sheet1!$B$1:$B$3", "rate": "Sheet1!$F$1:$F$3"}
    assert slopes("=H2+H3", cells, names) == [0, 20**0.5, 30**0.5]


@pytest.mark.parametrize("top", [1, 2, 7])
def test_each_cell_of_an_array_formula(top):
    cells = {f"H{top}:H{top + 2}": "=B1:B3*F1:F3"}
    assert slopes(f"=H{top}+2*H{top + 2}", cells) == [10, 0, 60]


def test_an_array_beside_equal_values():
    assert slopes("=H2+2*H3", {"B1": [7, 7, 7], "H2:H4": "=B1:B3"}) == [1, 2, 0]


def test_an_array_formula_of_one_cell():
    assert slopes("=H2", {"H2:H2": "=SUM(IF(B1:B3>2.5,B1:B3*F1:F3))"}) == [0, 20, 30]


def test_a_spilled_range():
    spill = {f"E{row}": ("B1*{1;2;3}", 2.0 * row) for row in (1, 2, 3)}
    assert opened({**spill, "F1": ("SUM(E1#)", 12.0)}).u_of("F1") == 3


def test_an_array_formula_that_its_value_cannot_tell_from_a_plain_one_is_refused():
    cells = {"B1": [0, 0, 0], "H2:H2": "=SUM(B1:B3*F1:F3)"}
    assert "Sheet1!H2 has a range where one value belongs" in refusal("=H2", cells)


def test_a_cell_that_cannot_be_traced_matters_only_where_it_is_used():
    assert slopes("=IF(F1=10,B1,H1)", {"H1": "=BESSELJ(B1,1)"}) == [1, 0, 0]


@pytest.mark.parametrize("formula", [7, "=F1*2", '=IF(B1="",1,2)'])
def test_a_model_that_depends_on_no_input(formula):
    assert "(Sheet1!E20) depends on none of the inputs" in refusal(formula)


def test_an_input_stored_as_text_which_a_sum_would_skip():
    assert "Sheet1!H1 gives 10 when traced" in refusal("=H1", {"B1": "2", "H1": "=SUM(B1:B3)"})


def test_a_stale_cell_is_named_even_where_the_result_hides_it():
    workbook = opened({"E1": ("B1*3", 6.001), "E2": ("(B1-2)*E1", 0.0)})
    with pytest.raises(FormulaError, match=r"S!E1 gives 6 when traced, but the cell shows 6\.001"):
        workbook.u_of("E2")


def test_a_difference_that_the_spreadsheet_sets_to_zero_agrees():
    assert opened({"E1": ("B1*0.05+0.2-0.3", 0.0)}).u_of("E1") == pytest.approx(0.025)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"E1": ("B1+E2", 2.0), "E2": ("SUM(E1:E1)", 0.0)}, "S!E1 is part of a circular"),
        ({"E1": ("B1+E2", 2.0), "E2": ("E2", 0.0)}, "S!E2 is part of a circular"),
        ({"E1": ("B1+E2", 2.0), "E2": ("TABLE(,B1)", 0.0)}, "S!E2 uses TABLE"),
        ({"E1": ("B1+E2", 2.0), "E2": ("Data[x]", 0.0)}, "S!E2"),
        ({"E1": ("B1+E2", 2.0), "E2": ("1+", 0.0)}, "S!E2 cannot be read"),
        ({"E1": ("B1+loop", 2.0)}, "S!E1 has names"),
        ({"E1": ("MYMACRO(B1)", 2.0)}, "S!E1 uses MYMACRO"),
        ({"E1": ("B1*RAND()", 2.0)}, "S!E1 gives"),
    ],
)
def test_refusals_in_an_open_workbook(cells, cause):
    with pytest.raises(FormulaError, match=cause):
        opened(cells, {"loop": "loop+1"}).u_of("E1")


@pytest.mark.parametrize("constant", ["MYMACRO(7)", "[1]Data!A1", "RAND()"])
def test_a_cell_without_inputs_is_taken_as_it_shows(constant):
    assert opened({"E1": ("B1*E2", 8.0), "E2": (constant, 4.0)}).u_of("E1") == 2


def test_a_chain_up_to_the_limit_of_cells():
    chain = {f"E{row}": (f"E{row - 1}+B1", 2.0 * (row - 1)) for row in range(2, 10_003)}
    workbook = opened(chain)
    assert workbook.u_of("E10001") == pytest.approx(5000)
    assert workbook.questions < 2 * 10_000 + 10
    with pytest.raises(FormulaError, match="limit of 10,000 traced cells"):
        workbook.u_of("E10002")


def test_shared_cells_are_traced_once():
    doubling = {f"E{row}": (f"E{row - 1}+E{row - 1}", 2.0**row) for row in range(2, 101)}
    assert opened({"E1": ("B1", 2.0), **doubling}).u_of("E100") == 2.0**98


def test_names_that_double_without_end_are_refused():
    names = {f"n_{level}": f"n_{level - 1}+n_{level - 1}" for level in range(1, 60)}
    with pytest.raises(FormulaError, match="limit"):
        opened({"E1": ("n_59", 2.0)}, {"n_0": "B1", **names}).u_of("E1")


def test_a_model_that_is_a_number_or_has_inputs_without_cells():
    with pytest.raises(FormulaError, match="must be the cell that calculates the result"):
        call("GUM_MODEL", 6.0, INPUTS)
    model = Range([[2.0]], parse_area("S", "B1"), opened({}))
    with pytest.raises(FormulaError, match="inputs must be a range"):
        call("GUM_MODEL", model, INPUTS)


@pytest.mark.parametrize(
    ("function", "formula", "shown"),
    [
        ("GUM_MODEL", "B1*VLOOKUP(2,{2,3},2)", 6.0),
        ("GUM_MODEL", "VLOOKUP(B1,{1,3},2)*B1", 6.0),
        ("GUM_MODEL", "IF(LEN(B1)>0,B1,MYMACRO())", 2.0),
        ("GUM_MODEL", "BESSELJ(B1,1)", 0.576724807756873),
        ("GUM_MODEL", "B1+E1", 2.0),
        ("GUM_MODEL", "MYMACRO(B1)", 2.0),
        ("UNCERT_WHY", "U_TYPEA(A1:B1)+1", ErrorValue("#NUM!")),
        ("UNCERT_WHY", "MYMACRO()", ErrorValue("#NUM!")),
    ],
)
def test_a_hosts_reader_is_released_without_the_garbage_collector(function, formula, shown):
    workbook = opened({"E1": (formula, shown)})
    areas = [parse_area("S", at) for at in ("E1", "A1:C1")[: 1 + (function == "GUM_MODEL")]]
    reader = weakref.ref(workbook)
    gc.disable()
    try:
        evaluate(function, [Range(reader().values(area), area, reader()) for area in areas])
        del workbook
        assert reader() is None
    finally:
        gc.enable()
