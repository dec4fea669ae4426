"""Columns that a form leaves out, but that show its rows to be of different things."""

import re
from collections.abc import Sequence

from xl_uncert.importing import words
from xl_uncert.importing.data import Scatter
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options, keeping, skipping
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.selection import parting, some_of
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.units import holds_units
from xl_uncert.importing.vocabulary import outline

# How often the labels of flawless data, all together, give a warning.
_FALSE_ALARMS = 0.01
_ROW_TYPES = (words.STANDARD, words.SAMPLE, words.CONTROL, words.BLANK)


def names_analytes(column: FileColumn) -> bool:
    """By its heading, or by two known names among its contents."""
    labels = set(column.labels) - {""}
    known = sum(map(words.ANALYTE_NAME.is_all_of, labels))
    # `Quantity` may also head amounts.
    is_label = not column.is_numeric or column.has_pattern
    # Such as `Measured substance`.
    last_word = column.name.rpartition(" ")[2] if not column.is_numeric else ""
    is_headed = is_label and (words.ANALYTE.names(column.name) or words.ANALYTE.names(last_word))
    return len(labels) > 1 and (is_headed or (known > 1 and 2 * known >= len(labels)))


def names_materials(column: FileColumn) -> bool:
    """Levels, matrices, or kinds of row such as blanks beside samples."""
    labels = set(column.labels) - {""}
    types = sum(any(map(kind.starts, labels)) for kind in _ROW_TYPES)
    is_label = not column.is_numeric or column.has_pattern
    return len(labels) > 1 and is_label and (words.LEVEL.names(column.name) or types > 1)


def refuse_mixture(table: Table, taken: Sequence[FileColumn], of_one_material: bool) -> None:
    """Stops at a left-out column that names what was measured, unless --pool was given."""
    for column in [] if table.options.pool else _left_out(table, taken):
        is_mixed = names_analytes(column) or _has_unknown_units(column)
        if is_mixed or (of_one_material and names_materials(column)):
            raise mixture(column, table)
        if of_one_material:
            _refuse_odd_rows(column, table)


def _has_unknown_units(column: FileColumn) -> bool:
    """Such as NTU beside FNU. Units called A and B, or U1 and U2, are instruments."""
    texts = set(column.texts) - {"", "-"}
    are_words = all(text.isalpha() for text in texts) and any(len(text) > 1 for text in texts)
    return words.UNIT.names(column.name) and len(texts) > 1 and are_words


def _refuse_odd_rows(column: FileColumn, table: Table) -> None:
    """A word above or below S1, S2, S3 may head a mean or a target, in any language."""
    texts = column.texts
    numbered = [at for at, text in enumerate(texts) if re.search(r"\d", text)]
    is_a_series = (
        not column.is_numeric
        and len({outline(texts[at]) for at in numbered}) == 1
        and len({texts[at] for at in numbered}) == len(numbered) > len(texts) / 2
    )
    odd = [
        row
        for at, row in enumerate(table.rows)
        if is_a_series
        and texts[at]
        and not numbered[0] <= at <= numbered[-1]
        and row.number not in table.options.keep
    ]
    if odd and not table.options.across:
        lines, word = [row.number for row in odd], odd[0].word
        raise AmbiguousDataError(
            f"{odd[0].place} is labelled unlike the results, and may be none: {odd[0].start}.",
            [skipping(lines, word), keeping(lines, word)],
        )


def mixture(column: FileColumn, table: Table) -> AmbiguousDataError:
    return AmbiguousDataError(
        f"{column} shows that the rows are of different things: {some_of(column.labels)}. "
        "Part them with --by or --where, or take them together with --pool.",
        [*parting(column, table), Choice("take all rows together", Options(pool=True))],
    )


def warnings_of(
    table: Table, taken: Sequence[FileColumn], rows: Sequence[int], scatter: Scatter
) -> list[str]:
    """A sentence for each label whose groups clearly differ. `rows` has each entry's table row."""
    labels: dict[str, Sequence[object]] = {
        f"The results differ by {column} of the data file, which was left out.": column.labels
        for column in _left_out(table, taken)
        if not column.is_numeric or column.has_pattern or (scatter.groups and column.is_whole)
    }
    blocks = [table.blocks.get(row.number) for row in table.rows]
    labels["The results differ between the blocks of lines in the data file."] = blocks
    tested = {
        sentence: entries
        for sentence, column in labels.items()
        if 1 < len(set(entries := [column[row] for row in rows])) < len(rows)
    }
    if not tested:
        return []
    from xl_uncert.importing.differences import p_of_label

    found = [
        s for s, each in tested.items() if p_of_label(scatter, each) < _FALSE_ALARMS / len(tested)
    ]
    # Blocks that a column names need no sentence of their own.
    return [sentence for sentence in found if "blocks of lines" not in sentence or len(found) == 1]


def left_out_note(table: Table, taken: Sequence[FileColumn]) -> list[str]:
    others = [column for column in table.offered if column not in taken]
    return [f"Left out {', '.join(map(str, others))}."] if others else []


def _left_out(table: Table, taken: Sequence[FileColumn]) -> list[FileColumn]:
    return [each for each in table.offered if each not in taken and not holds_units(each)]
