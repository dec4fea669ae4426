"""Finding a budget among a file's rows: below its headings, and above its result."""

from collections.abc import Sequence

from xl_uncert.functions.reading.headings import UNCERTAINTIES, is_total, read_heading
from xl_uncert.functions.reading.vocabulary import Role
from xl_uncert.importing.files.rows import Row, Rows, as_text
from xl_uncert.importing.files.text_file import SPACES
from xl_uncert.importing.options import AmbiguousDataError, Options, keeping, skipping
from xl_uncert.importing.tables.body import Body, find_body, is_comment, is_rule, refuse_uneven
from xl_uncert.importing.vocabulary import is_number, is_reading, is_summary


def find_budget(file: Rows, options: Options) -> Body:
    """Rows of text may stand among the inputs, as the titles of sections do."""
    rows = [row for row in file.rows if row.number not in options.skip and not is_rule(row)]
    candidates = [at for at, row in enumerate(rows[:-1]) if are_headings(row.cells)]
    if not candidates or options.across:
        return find_body(file, options)
    start = _start(rows, candidates)
    top = rows[start]
    data = [row for row in rows[start + 1 :] if row.cells != top.cells and not is_comment(row)]
    data = _without_footer(_without_result(data, options), options)
    if not any(is_reading(cell) for row in data for cell in row.cells):
        return find_body(file, options)
    headings = [*map(as_text, top.cells)]
    if is_comment(top) and (headings[0] != "#" or file.separator == SPACES):
        headings[0] = headings[0].lstrip("#/% ")
        headings = headings[1:] if not headings[0] else headings
    refuse_uneven(headings, [row for row in data if any(map(is_number, row.cells))], file.separator)
    return Body.of(file, headings, data, [top])


def are_headings(cells: Sequence[float | str]) -> bool:
    """Whether one heading is known to be that of an uncertainty, and another is known too."""
    roles = _roles(cells)
    has_uncertainty = UNCERTAINTIES.intersection(roles) or {Role.VALUE, Role.DIVISOR} <= {*roles}
    return bool(has_uncertainty) and len(cells) > 1 and not any(map(is_number, cells))


def _roles(cells: Sequence[float | str]) -> list[Role]:
    found = (read_heading(cell).role for cell in cells if isinstance(cell, str) and cell)
    return [role for role in found if role]


def _start(rows: list[Row], candidates: list[int]) -> int:
    """A title such as `Uncertainty budget, Balance 2` has fewer known words than the headings."""
    best = max(candidates, key=lambda at: len(_roles(rows[at].cells)))
    # Of two rows of headings, the second has the symbols.
    before = rows[best - 1]
    is_second = best - 1 in candidates and len(before.cells) >= len(rows[best].cells) - 1 > 1
    return best - is_second


def _without_result(rows: list[Row], options: Options) -> list[Row]:
    results = [row for row in rows[1:] if row.number not in options.keep and _is_result(row)]
    if not results:
        return rows
    end = rows.index(results[0])
    usual = min(
        (_filled(row) for row in rows[:end] if any(map(is_number, row.cells))),
        key=len,
        default=set(),
    )
    if any(
        row not in results and _filled(row) >= usual and not _follows(row) for row in rows[end:]
    ):
        lines, word = [row.number for row in results], results[0].word
        raise AmbiguousDataError(
            f"{results[0].place} looks like a result of the budget, among its inputs: "
            f"{results[0].start}.",
            [skipping(lines, word), keeping(lines, word)],
        )
    return rows[:end]


def _is_result(row: Row) -> bool:
    texts = [cell for cell in row.cells if isinstance(cell, str) and cell and not is_reading(cell)]
    # The name may be a symbol such as uc, with the words beside it.
    named = texts[:2] if texts and texts[0][0] in "uU" and len(texts[0]) < 6 else texts[:1]
    return any(is_total(text) or (is_summary(text) and text.lower() == "sum") for text in named)


def _follows(row: Row) -> bool:
    """Such as the coverage factor, below the combined uncertainty."""
    return bool({*_roles(row.cells[:2])} & {Role.DIVISOR, Role.DOF, Role.EXPANDED})


def _filled(row: Row) -> set[int]:
    return {at for at, cell in enumerate(row.cells) if cell != ""}


def _without_footer(rows: list[Row], options: Options) -> list[Row]:
    """Text below an empty line, such as who checked the budget."""
    for at in range(1, len(rows)):
        is_apart = rows[at].number > rows[at - 1].number + 1
        if is_apart and not any(
            row.number in options.keep or any(map(is_number, row.cells)) or len(row.cells) > 2
            for row in rows[at:]
        ):
            return rows[:at]
    return rows
