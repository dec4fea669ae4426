"""The fast path, the evaluator and the tracer must give one value, whatever the formula."""

import math
from itertools import islice
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formulas.tracing.test_any_formula import Calculated
from tests.support.sheets import SHEET, Saved, build, content_of, recalculated
from xl_uncert.core.errors import RefusalError
from xl_uncert.core.uncertainty import Input
from xl_uncert.formulas.compiling import functions, steps
from xl_uncert.formulas.compiling.compiler import Compiler
from xl_uncert.formulas.compiling.rounding import square_root
from xl_uncert.formulas.evaluation.hosted import HostedSheets
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.tracing import Source, trace
from xl_uncert.formulas.values import FormulaError
from xl_uncert.functions.calling import Functions
from xl_uncert.recalc.calculation import calculator

# A `#` is a value and a `@` a range.
TRACED = """#+# #-# #*# #/# (#+#) (#-#) (#)^2 -# +# (#)% (#>#) (#=#) (#<>#) (#<=#) IF(#,#,#)
    IF(#>2,#) IF(#="",#,#) IFERROR(#,#) ISNUMBER(#) ISERROR(#) ISTEXT(#) NOT(#>#)
    SUM(@) SUM(#,@,#) AVERAGE(@) AVERAGE(#,#) MIN(@,#) MAX(@) COUNT(@,#) SQRT(#) ABS(#) LN(#)
    AND(#>#,#<#) OR(#=#,#) EXP(#) INT(#) ROUND(#,2) ROUND(#,0)""".split()  # noqa: SIM905
FORMS = [
    *TRACED,
    *("#^#", "#&#", "ISBLANK(#)", "NOT(#)", "AND(@)", "ROUND(#,#)", "FORECAST(#,@,@)", "PI()"),
    *("N(#)", "ROW()", "ROWS(@)", "INDEX(@,#)", "INDEX(@,2)", "INDEX(@,#,1)", "INDEX(A1:C3,#,#)"),
    *("MATCH(#,@,0)", "AND(#,#>#)", "OR(@,TRUE)"),
    *(f"{name}({given})" for name in sorted(functions.OF_NUMBERS) for given in ("#", "#,#")),
    *(f"{name}({given})" for name in sorted(functions.OF_RANGES) for given in ("@", "@,@", "#,#")),
]
NUMBERS = [0.0, 1.0, -1.0, 2.5, 0.1, 0.2, 0.3, -0.3, 2.675, 435.0, 1e15, 1e-160, 1e160]
CONTENTS = st.one_of(
    st.sampled_from(NUMBERS),
    st.floats(-1e3, 1e3),
    # openpyxl saves 16 digits, so the neighbours of a number are calculated.
    st.sampled_from(["=0.1+0.2", "=1+2^-52", "=1+2^-47", "=4.35*100", "=-1-2^-51", "=1E-300/1E7"]),
    st.sampled_from([None, None, True, False, "x", "X", "2", '=""', "=1/0", "=NA()"]),
)


def formulas(forms, leaves, ranges):
    @st.composite
    def applied(draw, parts):
        fill = {"#": parts, "@": st.sampled_from(ranges)}
        return "".join(draw(fill[each]) if each in fill else each for each in draw(forms))

    return applied(st.recursive(st.sampled_from(leaves), applied, max_leaves=4))


def saved_values(content):
    return {
        at: repr(value)
        for at, value in recalculated(content).saved.book.sheets[SHEET].values.items()
    }


def by_the_evaluator_alone():
    return mock.patch.object(Compiler, "compile", return_value=steps.unsure)


any_formula = formulas(
    st.sampled_from(TRACED) | st.sampled_from(FORMS),
    ["A1", "B1", "C1", "A1", "B1", "$A$2", "B$1", "$C1", "third", "left", "2", "0", "TRUE", '"x"'],
    ["A1:C1", "$A$1:$A$8", "B1:B8", "A$1:A1", "A1:A$4", "B:B", "A1", "readings"],
)


@settings(max_examples=40)
@given(
    st.lists(any_formula, min_size=8, max_size=8),
    st.lists(st.lists(CONTENTS, min_size=3, max_size=3), min_size=8, max_size=8),
)
def test_filled_down_formulas_have_the_evaluators_values_to_the_bit(filled, rows):
    copies = [["=" + shift(formula, down, 0) for formula in filled] for down in range(len(rows))]
    names = {"left": "Sheet1!$A1", "third": "Sheet1!$C$3", "readings": "Sheet1!$B$1:$B$8"}
    content = content_of(build({"A1": rows, "E1": copies}, names))
    fast = saved_values(content)
    with by_the_evaluator_alone():
        assert fast == saved_values(content)


@given(
    formulas(
        st.sampled_from(TRACED), ["B1", "B2", "B3", "B1", "F1", "F2", "2"], ["B1:B3", "F1:F3"]
    ),
    st.lists(st.sampled_from(NUMBERS[:10]) | st.integers(-99, 99), min_size=3, max_size=3),
)
def test_the_fast_path_the_evaluator_and_the_tracer_agree(formula, values):
    cells = {"H9": f"=({formula})*1"}
    sheet = Calculated(cells, values)
    fast = sheet.done["H9"]
    with by_the_evaluator_alone():
        assert repr(Calculated(cells, values).done["H9"]) == repr(fast)
    inputs = [Input(name, value, 1) for name, value in zip("abc", values, strict=True)]
    source = Source(HostedSheets(sheet), Functions(), {})
    try:
        model = trace(Cell(SHEET, 9, 8), inputs, [Cell(SHEET, row, 2) for row in (1, 2, 3)], source)
    except (RefusalError, FormulaError):
        return
    with np.errstate(all="ignore"):
        traced = model.slots(list(np.array(values, dtype=float)))[model.output]
    # The tracer leaves a sum that cancels as it is, where Excel makes 0 of it.
    assert math.isnan(traced) or traced == pytest.approx(fast, rel=1e-12, abs=1e-13)


def test_the_last_bit_is_the_evaluators_where_rounding_twice_differs_from_rounding_once():
    """That is one result in some thousands, too rare for random formulas to meet."""
    generator = np.random.default_rng(1)
    a, b = generator.uniform(1, 2, (2, 200_000)) * [[1], [1e-5]]
    a, b = ([float(f"{x:.15g}") for x in numbers] for numbers in (a, b))
    rows = []
    for operate in (*steps.ARITHMETIC.values(), lambda x, y: square_root(x)):
        near_halfway = (pair for pair in zip(a, b, strict=True) if math.isnan(operate(*pair)))
        rows += [list(pair) for pair in islice(near_halfway, 25)]
    rows += [list(pair) for pair in zip(a[:25], b, strict=False)]
    filled = ["A1+B1", "(A1-B1)", "A1*B1", "A1/B1", "SQRT(A1)", "SUM(A1:B1)", "AVERAGE(A1:B1,1)"]
    copies = [["=" + shift(formula, down, 0) for formula in filled] for down in range(len(rows))]
    content = content_of(build({"A1": rows, "E1": copies}))
    fast = saved_values(content)
    assert any(fast[at, 7] != repr(x * y) for at, (x, y) in enumerate(rows, 1))
    with by_the_evaluator_alone():
        assert fast == saved_values(content)


def test_a_product_has_the_bits_that_excel_saved(shared):
    content = (shared / "workbooks" / "sensor_calibration.xlsx").read_bytes()
    sheet = "4. R Calibration Tables"
    assert recalculated(content)[f"{sheet}!J34"] == Saved(content)[f"{sheet}!J34"]


def test_everyday_formulas_need_no_evaluator_for_the_whole():
    filled = ["=A{0}*1.002+$A$1", '=IF(ABS(B{0})>5,"check",ROUND(SUM(A{0}:B{0})/LN(2),3))']
    rows = [[row, *(formula.format(row) for formula in filled)] for row in range(1, 6)]
    with mock.patch.object(calculator._Pass, "_evaluate", side_effect=AssertionError):
        done = recalculated({"A1": rows})
    assert done["C3:C4"] == [[round(7.006 / math.log(2), 3)], ["check"]]


def test_a_copy_whose_reference_wraps_round_the_sheet_reads_the_last_row():
    done = recalculated({"B1": "=A1048576", "C1": "=B1048576", "A1048576": 3, "B2": "=A1", "A1": 4})
    assert done["B1:B2"] == [[3], [4]]
