"""Units as mere labels: nothing is converted, but a sum of unlike ones is worth a warning."""

from collections.abc import Sequence

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.units.conversion import factor_between
from xl_uncert.core.uncertainty.units.symbols import (
    Symbol,
    Unit,
    is_known,
    multiplied,
    parse_unit,
    raised,
    written,
)


def are_alike(one: str, other: str) -> bool:
    """Whether numbers with these two labels may be added as they stand."""
    return one == other or _are_alike(_unit(one), _unit(other))


def unlike_sum(model: Model, labels: Sequence[str]) -> tuple[str, str] | None:
    """The units of the first sum whose two sides differ, if there is one.

    A constant factor may itself convert, and so may an input without a label: past either, the
    unit counts as unknown.
    """
    if len(set(labels) - {""}) < 2:
        return None
    units: list[Unit | None] = [_unit(label) if label else None for label in labels]
    units += [None] * len(model.constants)
    constants = dict(enumerate(model.constants, len(labels)))
    for operation, operands in model.steps:
        first, last = units[operands[0]], units[operands[-1]]
        unit = None
        if operation in (op.ADD, op.SUBTRACT):
            if first is not None and last is not None and not _are_alike(first, last):
                return written(first), written(last)
            unit = last if first is None else first
        elif first is None:
            pass
        elif operation in (op.MULTIPLY, op.DIVIDE) and last is not None:
            unit = multiplied(first, raised(last, 1 if operation is op.MULTIPLY else -1))
        elif operation is op.SQRT or (operation is op.POWER and operands[1] in constants):
            unit = raised(first, constants.get(operands[-1], 0.5))
        elif operation in (op.NEGATE, op.ABS) or operation in op.ROUNDINGS:
            unit = first
        units.append(unit)
    return None


def _unit(label: str) -> Unit:
    try:
        return parse_unit(label)
    except WrongKindError:
        return ((Symbol(f"{label} "), 1.0),)


def _are_alike(one: Unit, other: Unit) -> bool:
    if not (rest := multiplied(one, raised(other, -1))):
        return True
    if is_known(rest):
        return factor_between(rest, ()) == 1
    # Of a unit that we do not know, only a plain difference in spelling can be judged.
    return len(one) > 1 or len(other) > 1
