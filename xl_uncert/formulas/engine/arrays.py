"""Corrections of the functions that take or make arrays."""

from bisect import bisect_left

from xl_uncert.formulas.engine.session import EngineSession
from xl_uncert.formulas.operands import SKIPPED, Constant, Operand, UncomputableError, error
from xl_uncert.formulas.syntax.addresses import LAST_ROW
from xl_uncert.formulas.values import VALUE, ErrorValue, Value, as_rows, each_element

# How many of their first arguments must hold numbers only.
_MATRICES = {"MDETERM": 1, "MINVERSE": 1, "MMULT": 2, "LINEST": 2, "LOGEST": 2}
_MATRICES |= {"TREND": 3, "GROWTH": 3}
# The position of the argument that is given back where there is nothing else.
_FALLBACKS = {"WRAPROWS": 2, "WRAPCOLS": 2, "EXPAND": 3, "TEXTSPLIT": 5}
_FALLBACKS |= {"TEXTBEFORE": 5, "TEXTAFTER": 5}
# Text that no workbook holds: Unicode keeps this character for a program's own use.
_MARK = "\ufdd0"
# The positions of the height and the width of the array that is made.
_SIZES = {"SEQUENCE": (0, 1), "RANDARRAY": (0, 1), "MUNIT": (0, 0), "EXPAND": (1, 2)}


def frequency(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """Excel's counts stay in the order of the bins, and no bins at all are one bin at 0."""
    if len(operands) != 2:
        return error(VALUE)
    data, given = (_cells(session, operand) for operand in operands)
    if failure := next((cell for cell in data + given if isinstance(cell, ErrorValue)), None):
        return Constant(failure)
    bins = [cell for cell in given if type(cell) is float] or [0.0]
    order = sorted(range(len(bins)), key=bins.__getitem__)
    limits, places = [bins[at] for at in order], [*order, len(bins)]
    counts = [0.0] * len(places)
    for cell in data:
        if type(cell) is float:
            counts[places[bisect_left(limits, cell)]] += 1
    return Constant([[count] for count in counts])


def _cells(session: EngineSession, operand: Operand) -> list[Value]:
    return [cell for row in session.filled_rows(operand) for cell in row]


def of_matrices(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """The engine takes TRUE and FALSE in a matrix for numbers, where Excel refuses them."""
    for operand in operands[: _MATRICES[name]]:
        cells = [] if operand is SKIPPED else _cells(session, operand)
        if any(isinstance(cell, bool) for cell in cells):
            return error(VALUE)
    return session.call(name, operands)


def regression(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """Skipped xs are 1, 2, 3 and so on, in the shape of the ys."""
    if len(operands) > 1 and operands[1] is SKIPPED:
        operands[0] = session.settle(operands[0])
        ys = as_rows(session.value(operands[0]))
        width = len(ys[0])
        operands[1] = Constant(
            [[down * width + across + 1.0 for across in range(width)] for down in range(len(ys))]
        )
    return of_matrices(session, name, operands)


def with_fallback(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """An error as the fallback stands only where it is needed; the engine gives it at once."""
    at = _FALLBACKS[name]
    if len(operands) != at + 1:
        return session.call(name, operands)
    if operands[at] is SKIPPED:
        return session.call(name, operands[:at])
    fallback = session.value(operands[at])
    if not isinstance(fallback, ErrorValue):
        return session.call(name, operands)
    result = session.value(session.call(name, [*operands[:at], Constant(_MARK)]))
    return Constant(each_element(lambda value: fallback if value == _MARK else value, [result]))


def sized(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """Past its limit the engine gives #NUM!, which must not pass for the formula's own error.

    The sizes go into the text as numbers, where the check of that limit can read them.
    """
    cells = 1.0
    for at in _SIZES[name]:
        given = at < len(operands) and operands[at] is not SKIPPED
        size = session.value(operands[at]) if given else None
        if type(size) is float:
            operands[at] = Constant(float(int(size))) if size >= 1 else operands[at]
            cells *= max(int(size), 1)
    if cells > LAST_ROW:
        raise UncomputableError(f"makes an array of {cells:,.0f} cells")
    if name in _FALLBACKS:
        return with_fallback(session, name, operands)
    return session.call(name, operands)


CORRECTIONS = {
    "FREQUENCY": frequency,
    **dict.fromkeys(_MATRICES, of_matrices),
    **dict.fromkeys(("LINEST", "LOGEST", "TREND", "GROWTH"), regression),
    **dict.fromkeys(_FALLBACKS, with_fallback),
    **dict.fromkeys(_SIZES, sized),
}
