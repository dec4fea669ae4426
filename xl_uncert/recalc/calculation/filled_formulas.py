"""Formulas that were filled down or across, which need to be parsed only once."""

import string
from collections.abc import Mapping

from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.xlsx.sheet import Formula, Place

_WITHOUT_ADDRESSES = str.maketrans("", "", string.ascii_uppercase + string.digits)


def originals(formulas: Mapping[Place, Formula]) -> dict[Place, Place]:
    """For each formula, the first of its copies: the one that gives its text when moved here."""
    found: dict[Place, Place] = {}
    # The latest original with the same outline: in the same column, and anywhere (column 0).
    latest: dict[tuple[str, int], Place] = {}
    for place, formula in formulas.items():
        outline = formula.text.translate(_WITHOUT_ADDRESSES)
        original = place
        for key in ((outline, place[1]), (outline, 0)):
            if (other := latest.get(key)) and _moved(formulas[other], other, place) == formula.text:
                original = other
                break
        found[place] = latest[outline, place[1]] = latest[outline, 0] = original
    return found


def _moved(formula: Formula, start: Place, end: Place) -> str | None:
    try:
        return shift(formula.text, end[0] - start[0], end[1] - start[1])
    except FormulaSyntaxError:
        return None
