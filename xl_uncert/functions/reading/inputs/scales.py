"""From an uncertainty in its own unit, or a relative one, to the unit of its value."""

from typing import NamedTuple

from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.uncertainty.units import conversion_factor, is_unit, ratio_of
from xl_uncert.functions.reading.headings import is_share_of_range


class Estimate(NamedTuple):
    """A quantity's value as its cell holds it, or None in a budget without values.

    `unit` is None where the table names no units for its values. `per_unit` is what one `unit`
    comes to in the cell: 0.01 where that is shown as a percentage, and else 1. `row` is where the
    value stands.
    """

    value: float | None
    unit: str | None = None
    per_unit: float = 1.0
    row: int = 0


def in_unit_of_value(
    amount: float, unit: str, relative: bool, estimate: Estimate
) -> tuple[float, str]:
    """`amount`, which is in `unit`, on the scale of the value; and a note, with {} for names.

    A refusal's text continues a sentence about the amount's cell.
    """
    value, own, per_unit, _ = estimate
    if value is None or not amount:
        return amount, ""
    if not relative and (not unit or unit == own):
        return amount * per_unit, ""
    if relative or ratio_of(unit):
        if not value:
            raise OutOfRangeError("is relative to a value of 0; give it in the value's unit")
        note = ""
        if not relative and own and unit in own:
            note = f"The uncertainty of {{}} is read as {unit} of the value, not as {own}."
        return amount * _fraction(unit) * abs(value), note
    if is_share_of_range(unit):
        raise WrongKindError(
            f"is in {unit}, but the range is not known; give it in the value's unit"
        )
    if own is None:
        return amount, f"The value of {{}} has no unit, so it is taken to be in {unit} like its u."
    try:
        return amount * conversion_factor(unit, own) * per_unit, ""
    except WrongKindError as refusal:
        beside = f"in {own}" if own else "without a unit"
        raise WrongKindError(f"is in {unit} beside a value {beside}, and {refusal}") from None


def _fraction(unit: str) -> float:
    if not unit or (ratio := ratio_of(unit)):
        return ratio if unit and ratio else 1.0
    if is_unit(unit):
        try:
            return conversion_factor(unit, "")
        except WrongKindError:
            pass
    raise WrongKindError(f"is relative, but its unit {unit} is no ratio such as % or ppm")
