"""Formulas that were filled down or across, which need to be compiled only once."""

import string
from collections.abc import Callable
from typing import NamedTuple

from xl_uncert.formulas.compiling.steps import Step
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.xlsx.sheet import Place

_WITHOUT_ADDRESSES = str.maketrans("", "", string.ascii_uppercase + string.digits)


class Original(NamedTuple):
    """The first of a formula's copies, and the compiled form that serves them all."""

    text: str
    place: Place
    step: Step


class Originals(dict[tuple[str, Place], Original]):
    """The original of each formula of a sheet, by the formula's text and where it is written."""

    def __init__(self, compile_at: Callable[[str, Place], Step]) -> None:
        self._compile_at = compile_at
        # The latest original with the same outline: in the same column, and anywhere (column 0).
        self._latest: dict[tuple[str, int], Original] = {}

    def __missing__(self, written: tuple[str, Place]) -> Original:
        text, place = written
        outline = text.translate(_WITHOUT_ADDRESSES)
        keys = (outline, place[1]), (outline, 0)
        for key in keys:
            if (original := self._latest.get(key)) and _moved(original, place) == text:
                break
        else:
            original = Original(text, place, self._compile_at(text, place))
        self[written] = self._latest[keys[0]] = self._latest[keys[1]] = original
        return original


def _moved(original: Original, place: Place) -> str | None:
    try:
        return shift(original.text, place[0] - original.place[0], place[1] - original.place[1])
    except FormulaSyntaxError:
        return None
