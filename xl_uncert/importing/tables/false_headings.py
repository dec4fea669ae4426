"""A word in place of the first reading looks like a heading. The other lines may show otherwise."""

from collections.abc import Sequence
from itertools import pairwise

from xl_uncert.importing import vocabulary
from xl_uncert.importing.files.rows import Row, quoted
from xl_uncert.importing.options import AmbiguousDataError, skipping
from xl_uncert.importing.vocabulary import Cell, outline


def refuse_false_headings(top: Row, data: Sequence[Row], every_row: Sequence[Row]) -> None:
    """`top` is about to be taken for the headings of `data`."""
    if any(map(_has_unit, top.cells)):
        return
    usual = data[0].cells
    words = [c for c, below in zip(top.cells, usual, strict=False) if vocabulary.is_reading(below)]
    if not (words := [word for word in words if word]):
        return
    if (
        all(map(vocabulary.may_mark_a_fault, words))
        or _has_labels_of_the_data(top, data)
        or (len(top.cells) == len(usual) == 1 and _stands_among_readings(top, data, every_row))
    ):
        raise AmbiguousDataError(
            f"{top.place}: {quoted(words[0])} seems to stand in place of a reading. Correct it, "
            "or delete the line; if it holds headings, give them a unit in brackets.",
            [skipping([row.number for row in every_row if row.cells == top.cells], top.word)],
        )


def _has_unit(cell: Cell) -> bool:
    return vocabulary.is_unit(vocabulary.name_and_unit(str(cell))[1])


def _has_labels_of_the_data(top: Row, data: Sequence[Row]) -> bool:
    """Such as `S1` above `S2`, a time above times, or `g` above `g`."""
    for index, cell in enumerate(top.cells):
        below = [row.at(index) for row in data]
        is_text = not any(map(vocabulary.is_reading, below))
        if cell and is_text and outline(cell) in map(outline, below):
            return True
    return False


def _stands_among_readings(top: Row, data: Sequence[Row], every_row: Sequence[Row]) -> bool:
    """In one column: it has a heading above it, or comes again, but not page by page."""
    before = every_row[: every_row.index(top)]
    if before and before[-1].number == top.number - 1 and _has_unit(before[-1].cells[0]):
        return True
    starts = [row.number for row in every_row if row.cells == top.cells]
    *full, last = (
        sum(start < row.number < end for row in data)
        for start, end in pairwise([*starts, data[-1].number + 1])
    )
    return bool(full) and not (len(set(full)) == 1 and 1 <= last <= full[0] > 1)
