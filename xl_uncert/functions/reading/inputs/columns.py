"""Which column of a table of inputs holds what, as far as its headings say."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from xl_uncert.core.errors import WrongKindError
from xl_uncert.functions.reading.block import quote
from xl_uncert.functions.reading.headings import FIGURES, UNCERTAINTIES, Heading, read_heading
from xl_uncert.functions.reading.vocabulary import Role

# What the columns of a table without headings hold.
POSITIONS = (Role.NAME, Role.VALUE, Role.STANDARD, Role.DISTRIBUTION, Role.DOF)
_PASSIVE = (None, Role.DESCRIPTION, Role.NOT_READ)


class Column(NamedTuple):
    """`unit_column` has each row's unit for this column."""

    number: int
    heading: Heading
    unit_column: int | None = None

    def __str__(self) -> str:
        text = self.heading.text
        return f"column {self.number + 1}" + (f" ({quote(text)})" if text else "")


@dataclass(frozen=True)
class Layout:
    """Columns are counted from 0. `names` has the one that counts first."""

    names: tuple[int, ...]
    value: Column | None
    uncertainties: tuple[Column, ...]
    distribution: int | None = None
    dof: int | None = None
    unit: int | None = None
    description: int | None = None
    counts: tuple[int, ...] = ()
    divisors: tuple[int, ...] = ()
    sensitivities: tuple[int, ...] = ()
    unread: tuple[Column, ...] = ()
    # Only with headings may a row be a further component, and a table have further columns.
    headed: bool = False
    header_rows: int = 0
    width: int = len(POSITIONS)
    notes: tuple[str, ...] = ()

    @cached_property
    def is_plain(self) -> bool:
        """Whether it says no more than a table without headings does."""
        u, value = self.uncertainties[0], self.value
        if value is None or value.heading.unit:
            return False
        columns = (self.names[0], value.number, u.number, self.distribution, self.dof)
        return (
            columns[: self.width] == tuple(range(self.width))
            and u.heading.role in (Role.STANDARD, Role.UNCERTAINTY)
            and not (u.heading.unit or u.heading.relative)
            and u.heading.k is None
        )


BY_POSITION = Layout(
    (0,), Column(1, Heading("")), (Column(2, Heading("", Role.STANDARD)),), distribution=3, dof=4
)


@lru_cache(maxsize=256)
def layout_of(texts: tuple[str, ...], without_model: bool) -> Layout:
    """The layout that these headings describe. Where they are unknown, the position decides."""
    headings = [read_heading(text) for text in texts]
    if without_model:
        _take_value_as_figure(headings)
    headed = bool(_numbers(headings, *UNCERTAINTIES))
    if not headed:
        headings = [Heading(each.text) if each.is_a_guess else each for each in headings]
    notes = _fill_by_position(headings, headed, without_model)
    value = _best(headings, Role.VALUE)
    name = _best(headings, Role.NAME)
    if name is None or (value is None and not without_model):
        missing = "names, such as Name" if name is None else "values, such as Value"
        hint = "" if name is None else '; for a budget without values, the model is "sum"'
        raise WrongKindError(f"inputs has no column headed for its {missing}{hint}.")
    unit, own_units = _unit_columns(headings, value)
    return Layout(
        names=(name, *(number for number in _numbers(headings, Role.NAME) if number != name)),
        value=None if value is None else Column(value, headings[value]),
        uncertainties=tuple(
            Column(number, headings[number], own_units.get(number))
            for number in _numbers(headings, *UNCERTAINTIES)
        ),
        distribution=_best(headings, Role.DISTRIBUTION),
        dof=_best(headings, Role.DOF),
        unit=unit,
        description=next(iter(_numbers(headings, Role.DESCRIPTION)), None),
        counts=_numbers(headings, Role.COUNT),
        divisors=_numbers(headings, Role.DIVISOR),
        sensitivities=_numbers(headings, Role.SENSITIVITY),
        unread=tuple(Column(number, headings[number]) for number in _numbers(headings, *_PASSIVE)),
        headed=headed,
        header_rows=1,
        width=len(headings),
        notes=notes,
    )


def _numbers(headings: list[Heading], *roles: Role | None) -> tuple[int, ...]:
    return tuple(number for number, heading in enumerate(headings) if heading.role in roles)


def _best(headings: list[Heading], role: Role) -> int | None:
    ranked = sorted((headings[number].rank, number) for number in _numbers(headings, role))
    if len(ranked) > 1 and ranked[0][0] == ranked[1][0]:
        one, other = (Column(number, headings[number]) for _, number in ranked[:2])
        raise WrongKindError(
            f"inputs has both {one} and {other} for the {role.value}; rename the one that is not."
        )
    return ranked[0][1] if ranked else None


def _take_value_as_figure(headings: list[Heading]) -> None:
    """In UKAS M3003, `Value` beside a divisor is the ± figure."""
    figures = _numbers(headings, *FIGURES)
    values = [number for number, heading in enumerate(headings) if heading.is_plain_value]
    if len(values) == 1 and _numbers(headings, Role.DIVISOR) and not figures:
        headings[values[0]] = replace(headings[values[0]], role=Role.UNCERTAINTY)


def _fill_by_position(
    headings: list[Heading], headed: bool, without_model: bool
) -> tuple[str, ...]:
    """Give a role that no heading names to its usual column, if that is free, and say so."""
    filled = {}
    for number, role in enumerate(POSITIONS[: len(headings)]):
        heading = headings[number]
        named = headed if role is Role.STANDARD else bool(_numbers(headings, role))
        if named:
            continue
        if not headed and (heading.role in _PASSIVE or number < 2):
            headings[number] = filled[number] = Heading(heading.text, role)
        elif headed and _may_fill(headings, number, without_model):
            headings[number] = filled[number] = replace(heading, role=role, rank=0)
    if not _numbers(headings, *UNCERTAINTIES):
        raise WrongKindError(
            "inputs has no column headed for its uncertainties, such as Standard uncertainty or "
            'Half-width; Value beside a divisor is one only where the model is "sum".'
        )
    readings = [
        f"{Column(number, heading)} as the {POSITIONS[number].value}"
        for number, heading in filled.items()
        if (number == 1 or (number == 0 and heading.text) if headed else number in (2, 4))
    ]
    if not readings:
        return ()
    return (f"Not all headings of inputs are known, so it reads {', and '.join(readings)}.",)


def _may_fill(headings: list[Heading], number: int, without_model: bool) -> bool:
    """Beside known headings, only what cannot be done without, or has no heading at all.

    In the order of a table without headings, any word may stand over the names and the values.
    """
    heading = headings[number]
    in_usual_order = [at for at in _numbers(headings, *UNCERTAINTIES) if at] == [2]
    if POSITIONS[number] is Role.NAME:
        return in_usual_order or heading.role in _PASSIVE
    if POSITIONS[number] is Role.VALUE:
        is_source = (heading.role, heading.rank) == (Role.NAME, 2)
        is_free = heading.role is None or (in_usual_order and heading.role is not Role.UNIT)
        return is_free and not (without_model or is_source)
    return in_usual_order and not heading.text


def _unit_columns(headings: list[Heading], value: int | None) -> tuple[int | None, dict[int, int]]:
    """The column of the values' units, and for a column of uncertainties that of its own.

    Among several columns of units, each belongs to the column on its left.
    """
    uncertainties = _numbers(headings, *UNCERTAINTIES)
    units = list(_numbers(headings, Role.UNIT))
    own_units = list(_numbers(headings, Role.UNCERTAINTY_UNIT))
    if len(units) > 1 or (value is not None and headings[value].unit):
        own_units += [number for number in units if number - 1 in uncertainties]
        units = [number for number in units if number not in own_units]
    if len(units) > 1:
        results = _numbers(headings, Role.SENSITIVITY, Role.NOT_READ)
        units = [number for number in units if number - 1 not in results] or units
    attached = {number - 1: number for number in own_units if number - 1 in uncertainties}
    if len(units) > 1 or (len(own_units) > 1 and len(attached) < len(own_units)):
        raise WrongKindError(
            "inputs has several columns of units; put each right after the column that it is for."
        )
    if len(own_units) == 1 and headings[own_units[0]].role is Role.UNCERTAINTY_UNIT:
        attached = dict.fromkeys(uncertainties, own_units[0])
    return next(iter(units), None), attached
