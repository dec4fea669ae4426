"""A traced model must follow the sheet when the inputs move, whatever the formulas are."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.sheets import SHEET, recalculated
from xl_uncert.core.errors import RefusalError
from xl_uncert.core.uncertainty import Input
from xl_uncert.formulas.evaluation.hosted import HostedSheets
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.formulas.tracing import Source, trace
from xl_uncert.formulas.values import FormulaError
from xl_uncert.functions.calling import Functions

FORMS = """(#+#) (#-#) (#*#) (#/#) -# #% (#>#) (#=#) (#<>#) IF(#,#,#) IF(#>2,#) IF(#>0,#,"")
    IF(#="",#,#) IFERROR(#,#) IF(ISNUMBER(#),#,#) IF(ISERROR(#),#,#) IF(ISTEXT(#),#,#) SQRT(#)
    ROUND(#,0) MOD(#,#) NOT(#) AND(#,@) SUM(@,#) AVERAGE(@) MIN(@) MAX(@,#) PRODUCT(@) COUNT(@)
    SUMPRODUCT(@,@) SUMPRODUCT(@*@) INDEX(@,2) CHOOSE(#,#,#) MEDIAN(#,@) MATCH(#,{0,1,3})
    MATCH(#,@,0) MATCH(#,@) INDEX(@,#) INDEX(@,MATCH(#,{0,1,3})) LOOKUP(#,{0,1,3},@) _xlfn.IFNA(#,#)
    SUM(OFFSET(F1,MATCH(#,{0,1}),0,2)) _xlfn.XLOOKUP(#,{0;1;3},@,#,-1) ISNA(#) ISERR(#) N(#) NA()
    OR(#,#) COUNTIF(@,">1") SUMIF(@,"<>1",@) LARGE(@,2) DEVSQ(@) STDEV(@) COUNTA(@) COUNTBLANK(@)
    _xlfn.SWITCH(#,1,#,#) _xlfn.IFS(#,#,#,#) SLOPE(@,@) IF(#>1,#,LEN(#))
    COUNTIF(@,">"&#)""".split()  # noqa: SIM905


def formulas(cells, ranges):
    @st.composite
    def applied(draw, parts):
        form = draw(st.sampled_from(FORMS))
        fill = {"#": parts, "@": st.sampled_from(ranges)}
        return "".join(draw(fill[each]) if each in fill else each for each in form)

    leaves = st.sampled_from([*cells, *cells, "F1", "F2", "F3", "2", "0", "TRUE", '"x"'])
    return applied(st.recursive(leaves, applied, max_leaves=3)).map("={}".format)


class Calculated:
    def __init__(self, cells, values):
        self.cells = {**cells, "B1": values, "F1": [4, "x"]}
        self.done = recalculated(self.cells)

    def sheet_names(self):
        return [SHEET]

    def values(self, area):
        return [
            [self.done[Cell(SHEET, row, area.left).a1]] for row in range(area.top, area.bottom + 1)
        ]

    def formulas(self, area):
        cells = [at for at in area.cells() if at.a1[0] == "H" and at.a1 in self.cells]
        return {at: self.cells[at.a1][1:] for at in cells}

    def percent_cells(self, area):
        return set()

    def definition(self, name, at):
        return None


first = formulas(["B1", "B2"], ["B1:B3", "F1:F3"])
values = st.lists(st.sampled_from([-1.5, 0.0, 1.0, 2.5, 4.0]), min_size=3, max_size=3)


@given(st.tuples(first, first, first), formulas(["H1", "H2", "B3"], ["H1:H3"]), values, values)
def test_a_model_is_refused_or_follows_the_sheet(steps, result, start, moved):
    cells = {"H1": steps[0], "H2": steps[1], "H3": steps[2], "H9": result + "+0"}
    inputs = [Input(name, value, 1) for name, value in zip("abc", start, strict=True)]
    source = Source(HostedSheets(Calculated(cells, start)), Functions(), {})
    try:
        model = trace(Cell(SHEET, 9, 8), inputs, [Cell(SHEET, row, 2) for row in (1, 2, 3)], source)
    except (RefusalError, FormulaError):
        return
    with np.errstate(all="ignore"):
        traced = model.slots(list(np.array(moved)))[model.output]
    # A trial without a value is refused, which is safe.
    if not math.isnan(traced) and not model.obstacle:
        assert traced == pytest.approx(Calculated(cells, moved).done["H9"])
