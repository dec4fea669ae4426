"""The budget's sheet in real LibreOffice with the add-in, as a user fills it in."""

import math

import pytest

from tests.support.libreoffice import acted_out
from tests.support.sheets import content_of
from xl_uncert.recalc.budget_copy import with_budget

GERMAN = {"/org.openoffice.Setup/L10N/ooSetupSystemLocale": "de-DE"}


def test_filling_in_with_a_decimal_comma_and_inserting_a_second_component(tmp_path):
    cells = {"A1": [["Gain", 2], ["Reading", 1, 2, 3], ["Signal (V)", "=B1*AVERAGE(B2:D2)"]]}
    said = acted_out(
        tmp_path,
        """
        one = Book("one")
        s = one.getSheets().getByName("Budget")
        s.getCellRangeByName("M4").setValue(20000)
        one.calculateAll()
        Say s.getCellRangeByName("A2").getString()
        Say s.getCellRangeByName("J8").getString()
        s.getCellRangeByName("H8").setValue(0.5)
        Say s.getCellRangeByName("A2").getString()
        s.getRows().insertByIndex(9, 1)
        s.copyRange(s.getCellRangeByName("A10").CellAddress, _
            s.getCellRangeByName("A9:M9").RangeAddress)
        s.getCellRangeByName("H10").setValue(1)
        Say Str(one.NamedRanges.getByName("Budget_u").ReferredCells.getCellByPosition(0, 0).Value)
        Say s.getCellRangeByName("M10").getString()
        s.getCellRangeByName("H8").setString("abc")
        Say s.getCellRangeByName("A2").getString()
        """,
        GERMAN,
        one=with_budget(content_of(cells), "B3").content,
    )
    waiting, sensitivity, stated, u, share, refused = said
    assert "1 input is missing an uncertainty: Gain." in waiting
    assert sensitivity == "2,000E+00"
    # By hand: u² = 1 + 4/3, with 6.1 degrees of freedom, so U = 2.447·1.528.
    assert stated.startswith("Signal = (4,0 ± 3,7) V, with k = 2,45 for 95 % coverage.")
    assert (float(u), share) == (pytest.approx(math.sqrt(1 + 4 / 3 + 4)), "63,2%")
    assert refused.startswith("No result: ")
    assert '"abc"' in refused
