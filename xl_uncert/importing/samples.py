"""Unknown samples and blanks among the standards of a calibration run."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import mode

from xl_uncert.importing import words
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.vocabulary import is_date, is_number, is_reading, outline, rough_value

_OTHER_TYPES = (words.SAMPLE, words.CONTROL, words.BLANK)
_NO_VALUE = ("", "-", "--", "---", "?", "—", "n/a", "n.a.", "na", "nan")
# A noisy blank may reach this share of the standards' range beyond the nearest of them.
_NEAR_A_BLANK = 0.02


def find_samples(x: FileColumn, taken: Sequence[FileColumn], table: Table) -> dict[int, str]:
    """The rows that are no standards, each with its name. Rows of one name are its readings."""
    labels = [each for each in table.offered if each not in taken and _has_words(each)]
    without_x = [
        at
        for at, text in enumerate(x.texts)
        if text.casefold() in _NO_VALUE or _is_other_type(text)
    ]
    typed = [at for column in labels for at in _typed_as_samples(column, x)]
    standards = sorted(set(range(len(table.rows))) - {*without_x, *typed})
    if not standards:
        return {}
    # A standard whose x was forgotten has a label like the others, or stands among them with none.
    usual = {column: {outline(column.texts[at]) for at in standards} for column in labels}
    rows = {*typed} | {
        at
        for at in without_x
        if _is_other_type(x.texts[at])
        or (
            not _is_a_standard(at, labels)
            and any(outline(c.texts[at]) not in usual[c] for c in labels)
        )
        or (not labels and at > standards[-1])
    }
    return _names(sorted(rows), labels, x, table)


def false_zeros(
    x: FileColumn, y: FileColumn, taken: Sequence[FileColumn], table: Table
) -> list[int]:
    """Rows where the instrument wrote 0 for a sample's unknown x.

    They are labelled unlike the standards, and respond as no blank does: among the standards.
    """
    labels = [each for each in table.offered if each not in taken and _has_words(each)]
    points = [(rough_value(a), rough_value(b)) for a, b in zip(x.cells, y.cells, strict=True)]
    standards = {at: b for at, (a, b) in enumerate(points) if a and b is not None}
    if len(standards) < 2 or min(x.values) < 0:
        return []
    low, high = min(standards.values()), max(standards.values())
    margin = _NEAR_A_BLANK * (high - low)
    usual = {column: {outline(column.texts[at]) for at in standards} for column in labels}
    return [
        at
        for at, (amount, response) in enumerate(points)
        if amount == 0
        and low + margin < (response or low) < high - margin
        and not (_is_a_standard(at, labels) or is_blank(at, table))
        and any(outline(column.texts[at]) not in usual[column] for column in labels)
    ]


def calculated_rows(x: FileColumn, taken: Sequence[FileColumn], table: Table) -> list[int]:
    """Rows whose x looks calculated, where a label sets them apart from rows with a round x."""

    def part(rows: Sequence[int]) -> FileColumn:
        return replace(x, cells=[x.cells[at] for at in rows])

    rows = [at for at, cell in enumerate(x.cells) if cell != ""]
    for column in table.offered:
        if column in taken or not _has_words(column):
            continue
        usual = mode([outline(column.texts[at]) for at in rows] or [""])
        alike = [at for at in rows if outline(column.texts[at]) == usual]
        others = [at for at in rows if outline(column.texts[at]) != usual]
        for one, other in ((alike, others), (others, alike)):
            if part(one).is_rounder_than(part(other)):
                return other
    return []


def without_x(x: FileColumn, rows: Sequence[int]) -> FileColumn:
    """A sample's x is a word, or the instrument's own result, and is not read."""
    emptied = set(rows)
    return replace(x, cells=["" if at in emptied else cell for at, cell in enumerate(x.cells)])


def is_blank(row: int, table: Table) -> bool:
    return any(words.BLANK.starts(column.texts[row]) for column in table.columns)


def _has_words(column: FileColumn) -> bool:
    return any(not is_reading(cell) for cell in column.filled)


def _is_other_type(text: str) -> bool:
    return any(kind.starts(text) for kind in _OTHER_TYPES)


def _is_a_standard(row: int, labels: Sequence[FileColumn]) -> bool:
    return any(words.STANDARD.starts(column.texts[row]) for column in labels)


def _typed_as_samples(column: FileColumn, x: FileColumn) -> list[int]:
    """Where a column calls some rows standards. A blank with an x of 0 is one of those."""
    if not any(words.STANDARD.starts(text) for text in column.texts):
        return []
    return [
        at
        for at, text in enumerate(column.texts)
        if _is_other_type(text) and not (words.BLANK.starts(text) and is_number(x.cells[at]))
    ]


def _names(
    rows: list[int], labels: Sequence[FileColumn], x: FileColumn, table: Table
) -> dict[int, str]:
    """From the label that tells most of them apart. A bare `Sample` names no particular one."""
    names = {}
    candidates = [each for each in labels if not any(is_date(each.texts[at]) for at in rows)]
    candidates.sort(
        key=lambda each: (
            not words.SAMPLE_NAME.names(each.name),
            -len({each.texts[at] for at in rows if not is_number(each.cells[at])} - {""}),
        )
    )
    for at in rows:
        name = next((each.texts[at] for each in [*candidates, x] if each.texts[at]), "")
        is_general = name.casefold() in _NO_VALUE or any(k.is_all_of(name) for k in _OTHER_TYPES)
        place = table.rows[at].place
        names[at] = f"{name.strip('-?—') or 'Sample'} ({place})" if is_general else name
    return names
