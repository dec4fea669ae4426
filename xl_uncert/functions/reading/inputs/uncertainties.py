"""The standard uncertainty of a row, from whichever of its columns states it."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from xl_uncert.core import number_text
from xl_uncert.core.errors import OutOfRangeError, RefusalError, WrongKindError
from xl_uncert.core.uncertainty.distributions import HALF_WIDTHS, own_divisor, split_distribution
from xl_uncert.core.uncertainty.units import ratio_of
from xl_uncert.functions.reading.block import quote
from xl_uncert.functions.reading.inputs.columns import Column
from xl_uncert.functions.reading.inputs.distributions import Distribution
from xl_uncert.functions.reading.inputs.rows import Row
from xl_uncert.functions.reading.inputs.scales import Estimate, in_unit_of_value
from xl_uncert.functions.reading.vocabulary import Role

# A printed u is rounded, but one further off than this contradicts the figure that it comes from.
_AGREEMENT = 0.1
# A divisor is this close to the √3 or √n that it stands for.
_ROUNDED = 0.02
_FIGURE = re.compile(r"\s*(?:±|\+ ?/? ?[-−])?(.*?)(%|‰|ppm|ppb)?\s*", re.DOTALL)


class Stated(NamedTuple):
    """`figure` in `unit` is what the row says; `u` is on the scale of the value."""

    figure: float
    unit: str
    relative: bool
    divisor: float
    u: float
    distribution: str
    dof: float


def read_uncertainty(row: Row, filled: list[Column], estimate: Estimate) -> Stated:
    """`filled` are the row's columns of uncertainties that are not empty."""
    named = row.distribution()
    column, *checks = filled if len(filled) == 1 else _in_order(row, filled, named)
    role = _role(row, column, named)
    figure, unit = _amount(row, column)
    if _is_typed_as_percentage(row, column, unit, estimate):
        figure, unit = 100 * figure, "%"
    typed, count = row.divisor(), row.count()
    if column.heading.k == 0 or (named and named.k == 0):
        raise OutOfRangeError(f"{row.where(column.number)} has k = 0, but k must be above 0.")
    distribution = named.name if named else _implied_distribution(role, typed)
    if role is Role.STANDARD:
        divisor = 1.0
        if figure and (typed or (named and named.k) or column.heading.k or 1) != 1:
            row.note("{} has a standard uncertainty, so its divisor or k is not applied.")
    elif role is Role.SCATTER:
        divisor = _divisor_of_scatter(row, typed, count)
        if figure and ((named and named.k) or column.heading.k or 1) not in (1, typed):
            row.note("{} has a standard deviation, so its k is not applied.")
    else:
        divisor = typed or (named and named.k) or column.heading.k or _own(role, distribution) or 0
        if figure and not divisor:
            raise WrongKindError(
                f"{row.where(column.number)} is a ± figure with a {distribution} distribution, "
                "which needs a divisor; give k, as in normal (k=2)."
            )
        divisor = divisor or 1.0
    u = _converted(row, column, figure / divisor, unit, estimate, row.note)
    for other in checks:
        _check_agreement(row, other, (figure / divisor, u), estimate)
    dof = _dof(row, role, count)
    return Stated(figure, unit, column.heading.relative, divisor, u, distribution, dof)


def _role(row: Row, column: Column, named: Distribution | None) -> Role | None:
    role = column.heading.role
    if role is Role.UNCERTAINTY and not row.layout.divisors:
        return Role.EXPANDED if named and named.k else Role.STANDARD
    return role


def _in_order(row: Row, filled: list[Column], named: Distribution | None) -> list[Column]:
    """The column that counts, and then the standard uncertainties that must agree with it."""
    standard = [column for column in filled if _role(row, column, named) is Role.STANDARD]
    relative = [c for c in standard if c.heading.relative or ratio_of(c.heading.unit)]
    absolute = [column for column in standard if column not in relative]
    others = [column for column in filled if column not in standard]
    for alike in (others, absolute, relative):
        if len(alike) > 1:
            raise WrongKindError(
                f"{row.where(alike[1].number)} is a second uncertainty beside {alike[0]}; give "
                "each component a row of its own."
            )
    return others + absolute + relative


def _amount(row: Row, column: Column) -> tuple[float, str]:
    """The number in a cell, in the unit that goes with it; the unit is "" for the value's."""
    cell, unit = row.cell(column.number), row.unit_of(column)
    if isinstance(cell, str):
        parts = _FIGURE.fullmatch(cell)
        assert parts is not None
        figure, unit = row.number_in(column.number, parts[1]), parts[2] or unit
    else:
        figure = row.number(column.number)
        if unit and (ratio := ratio_of(unit)) and row.shows_percent(column.number):
            figure /= ratio
    if figure < 0:
        raise OutOfRangeError(
            f"{row.where(column.number)} is {figure:g}, but an uncertainty must be 0 or more."
        )
    return figure, unit


def _is_typed_as_percentage(row: Row, column: Column, unit: str, estimate: Estimate) -> bool:
    """Whether a cell without a unit of its own is shown as 0.5%, beside a value that is not.

    Under a plain u beside values without units, the number stands, and the host is not asked.
    """
    value, heading = row.layout.value, column.heading
    if value is None or heading.relative or unit != row.unit or ratio_of(unit):
        return False
    is_figure = heading.role in (Role.LIMIT, Role.EXPANDED) or bool(row.layout.divisors)
    return (
        bool(is_figure or unit)
        and not isinstance(row.cell(column.number), str)
        and row.shows_percent(column.number)
        and not row.shows_percent(value.number, estimate.row)
    )


def _converted(
    row: Row,
    column: Column,
    amount: float,
    unit: str,
    estimate: Estimate,
    note: Callable[[str], None],
) -> float:
    try:
        u, remark = in_unit_of_value(amount, unit, column.heading.relative, estimate)
    except RefusalError as refusal:
        raise type(refusal)(f"{row.where(column.number)} {refusal}.") from None
    if remark:
        note(remark)
    return u


def _implied_distribution(role: Role | None, divisor: float | None) -> str:
    if role is Role.LIMIT or (role is Role.UNCERTAINTY and not divisor):
        return "rectangular"
    if role is Role.UNCERTAINTY and divisor:
        for kind, half_width in HALF_WIDTHS.items():
            if math.isclose(divisor, half_width, rel_tol=_ROUNDED / 4):
                return kind
    return "normal"


def _own(role: Role | None, distribution: str) -> float | None:
    return 2.0 if role is Role.EXPANDED else own_divisor(*split_distribution(distribution))


def _divisor_of_scatter(row: Row, typed: float | None, count: int | None) -> float:
    if count is None:
        if typed is None:
            row.note("{} has a standard deviation without n, which is read as u as it stands.")
        return typed or 1.0
    if typed not in (None, 1) and not math.isclose(typed or 0, count**0.5, rel_tol=_ROUNDED):
        row.note("The standard deviation of {} is divided by √n, and not by its divisor.")
    return math.sqrt(count)


def _dof(row: Row, role: Role | None, count: int | None) -> float:
    given = row.dof()
    if count is None or (count == 1 and role is not Role.SCATTER):
        return math.inf if given is None else given
    if role is not Role.SCATTER:
        row.note("{} has n beside no standard deviation, so u is not divided by √n.")
    if given is None and count == 1:
        raise OutOfRangeError(
            f"{row.where(row.layout.counts[0])} is 1, which leaves no degrees of freedom; give "
            "those of the standard deviation in a column of their own."
        )
    return count - 1.0 if given is None else given


def _check_agreement(
    row: Row, column: Column, expected: tuple[float, float], estimate: Estimate
) -> None:
    """`expected` is u in the figure's unit and in the value's. A sheet may show either."""
    cell = row.cell(column.number)
    # A contribution keeps the sign of its sensitivity.
    is_number = not isinstance(cell, str) or number_text.is_number(cell)
    readings = [abs(row.number(column.number) if is_number else _amount(row, column)[0])]
    with suppress(RefusalError):
        amount, unit = _amount(row, column)
        readings += [amount, _converted(row, column, amount, unit, estimate, lambda _: None)]
    factors = [1.0]
    with suppress(RefusalError):
        factors.append(abs(row.sensitivity() or 0.0) if row.layout.sensitivities else 1.0)
    for wanted in (u * factor for u in expected for factor in factors):
        if any(abs(reading - wanted) <= _AGREEMENT * wanted * (1 + 1e-12) for reading in readings):
            return
    raise WrongKindError(
        f"{row.where(column.number)} is {quote(cell)}, but the rest of its row gives a standard "
        f"uncertainty of {expected[0]:.3g}; correct one of them, or leave this cell empty."
    )
