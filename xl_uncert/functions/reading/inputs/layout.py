"""Finding the header of a table of inputs, and settling what its headings leave open."""

from dataclasses import replace
from functools import lru_cache

from xl_uncert.core import number_text
from xl_uncert.core.errors import RefusalError, WrongKindError
from xl_uncert.core.uncertainty.units import is_unit
from xl_uncert.core.uncertainty.wording import listed
from xl_uncert.formulas.values import Value
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.divisors import parse_divisor
from xl_uncert.functions.reading.headings import UNCERTAINTIES, plain_unit, read_heading
from xl_uncert.functions.reading.inputs.columns import BY_POSITION, POSITIONS, Layout, layout_of
from xl_uncert.functions.reading.inputs.distributions import is_distribution, read_distribution
from xl_uncert.functions.reading.inputs.grid import Grid, name_in
from xl_uncert.functions.reading.scalars import dof_at
from xl_uncert.functions.reading.vocabulary import Role

_READ_AS_U = (Role.STANDARD, Role.UNCERTAINTY, Role.SCATTER)


def find_layout(grid: Grid, without_model: bool) -> Layout:
    # The range may begin above its table.
    top = next((at for at, row in enumerate(grid.rows) if row.count(None) < len(row)), 0)
    if (texts := _header_texts(grid, top)) is None:
        if grid.width < 3:
            raise WrongKindError(
                "inputs must have the columns name, value and standard uncertainty."
            )
        return BY_POSITION
    layout = layout_of(texts, without_model)
    if _has_second_header_row(grid, layout, top + 1):
        texts = tuple(map(_joined, texts, grid.rows[top + 1]))
        layout = replace(layout_of(texts, without_model), header_rows=2)
    if top:
        layout = replace(layout, header_rows=layout.header_rows + top)
    if layout.headed:
        grid.clear_dashes(layout.header_rows)
    if layout.unread:
        layout = _with_unread_columns(_with_fifth_column(layout, grid), grid)
    if without_model and layout.value and not grid.filled(layout.value.number, layout.header_rows):
        layout = replace(layout, value=None)
    return layout if layout.is_plain else _with_bare_u(layout, grid)


def _is_number(cell: Value) -> bool:
    if isinstance(cell, str):
        return number_text.is_number(cell.lstrip("± "))
    return isinstance(cell, float | int) and not isinstance(cell, bool)


def _header_texts(grid: Grid, row: int) -> tuple[str, ...] | None:
    """None where that row is no header."""
    if not grid.rows or grid.block.is_list:
        return None
    first = grid.rows[row]
    if len(first) > 2 and type(first[1]) in (float, int) and type(first[2]) in (float, int):
        return None
    return _as_header(*first)


@lru_cache(maxsize=256, typed=True)
def _as_header(*row: Value) -> tuple[str, ...] | None:
    texts = tuple("" if cell is None else name_in(cell) for cell in row)
    first = [*row, None, None, None]
    roles = [read_heading(cell).role if isinstance(cell, str) else None for cell in first]
    # In a first input called `source`, with a distribution `U`, two cells look like headings.
    is_input = any(map(_is_number, first[1:3])) or (
        is_distribution(first[3]) and not any(roles[1:3])
    )
    if not is_input and (
        UNCERTAINTIES.intersection(roles) or {Role.VALUE, Role.DIVISOR} <= {*roles}
    ):
        return texts
    # Over the numbers a header has words. A first input with `tbd` in both must not pass for one.
    words = [cell for cell in first[1:3] if isinstance(cell, str) and number_text.is_heading(cell)]
    return texts if len(set(words)) == 2 and not is_distribution(first[3]) else None


def _has_second_header_row(grid: Grid, layout: Layout, row: int) -> bool:
    """Printed budgets put symbols or units below their headings, as in `xi` and `(mg)`."""
    if len(grid.rows) < row + 2 or not layout.headed or float in map(type, grid.rows[row]):
        return False
    read = [column.number for column in (layout.value, *layout.uncertainties) if column]
    cells = [cell for number in read if (cell := grid.cell(row, number)) is not None]
    if not cells or not all(isinstance(cell, str) and not _is_number(cell) for cell in cells):
        return False
    name = grid.cell(row, layout.names[0])
    if name is not None and read_heading(name_in(name)).role is not Role.NAME:
        return False
    texts = [plain_unit(str(cell)) for cell in cells]
    return all(is_unit(text) or read_heading(text).role for text in texts)


def _joined(heading: str, below: Value) -> str:
    if not isinstance(below, str):
        return heading
    unit = plain_unit(below)
    return f"{heading} [{unit}]" if is_unit(unit) else f"{heading} {name_in(below)}".strip()


def _with_fifth_column(layout: Layout, grid: Grid) -> Layout:
    """In the five columns of 1.0.0, what can be degrees of freedom stays so under any heading."""
    fifth = layout.unread[-1]
    if fifth.number != 4 or fifth.heading.role or layout.dof is not None or not layout.value:
        return layout
    first, *others = layout.uncertainties
    places = (layout.names[0], layout.value.number, first.number)
    is_u = first.heading.role in _READ_AS_U or first.heading.is_bare_u
    if places != (0, 1, 2) or others or not is_u or first.heading.k:
        return layout
    named, dofs, *further = (
        grid.filled(at, layout.header_rows) for at in range(3, grid.stride + 1)
    )
    if any(further) or not (dofs and all(map(is_distribution, named)) and all(map(_is_dof, dofs))):
        return layout
    note = f"Not all headings of inputs are known, so it reads {fifth} as the degrees of freedom."
    return replace(layout, dof=4, unread=layout.unread[:-1], notes=(*layout.notes, note))


def _is_dof(cell: Value) -> bool:
    try:
        return dof_at(Block("inputs", cell), 0) >= 1
    except RefusalError:
        return False


def _with_unread_columns(layout: Layout, grid: Grid) -> Layout:
    """A column that names distributions is read whatever its heading; numbers are reported."""
    ignored = []
    for column in layout.unread:
        cells = grid.filled(column.number, layout.header_rows)
        # Under an unknown heading, N and T may be units.
        is_clear = column.heading.role or column.number == 3 or any(len(str(c)) > 1 for c in cells)
        if layout.distribution is None and cells and is_clear and all(map(is_distribution, cells)):
            layout = replace(layout, distribution=column.number)
        elif cells and not layout.headed and column.number >= len(POSITIONS):
            raise too_many_columns()
        elif column.heading.role is None and _may_matter(cells):
            ignored.append(str(column))
    if not ignored:
        return layout
    note = (
        f"inputs has an unknown heading over numbers or units, and does not read {listed(ignored)}."
    )
    return replace(layout, notes=(*layout.notes, note))


def _may_matter(cells: list[Value]) -> bool:
    texts = [cell for cell in cells if isinstance(cell, str)]
    if any(map(_is_number, cells)) or any(map(parse_divisor, texts)):
        return True
    # A column of A and B gives the Type of evaluation.
    return bool(set(texts) - {"A"}) and all(map(is_unit, texts))


def too_many_columns() -> WrongKindError:
    return WrongKindError(
        f"inputs has more than its five columns: {', '.join(role.value for role in POSITIONS)}; "
        "with known headings it may have more."
    )


def _with_bare_u(layout: Layout, grid: Grid) -> Layout:
    """1.0.0 read a third column headed U as u. That stands, unless something says otherwise."""
    bare = [each for each in layout.uncertainties if each.heading.is_bare_u and each.number == 2]
    if not bare or layout.divisors:
        return layout
    others = [column for column in layout.uncertainties if column != bare[0]]
    named = grid.filled(layout.distribution, layout.header_rows)
    if any(column.heading.k or column.heading.role is Role.STANDARD for column in others) or any(
        is_distribution(cell) and read_distribution(cell).k for cell in named
    ):
        return layout
    standard = bare[0]._replace(heading=replace(bare[0].heading, role=Role.STANDARD))
    note = (
        f"inputs gives no k, so {standard} is read as the standard uncertainty; head it "
        '"U (k=2)" if it is expanded, and "u" if it is not.'
    )
    return replace(layout, uncertainties=(standard, *others), notes=(*layout.notes, note))
