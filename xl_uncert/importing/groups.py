"""The entries for a form of results in groups. In the file, a group is a column or has a label."""

import re
from collections.abc import Sequence

from xl_uncert.functions.reading.number_text import parse_number
from xl_uncert.importing import vocabulary
from xl_uncert.importing.columns import common_unit
from xl_uncert.importing.data import Column, Data, DataError, Entry
from xl_uncert.importing.matching import has_heading_of
from xl_uncert.importing.table import FileColumn, Table, check_size

_GROUP = (
    r"(?i)(group|day|date|operator|analyst|technician|lab(oratory)?|instrument|batch|series"
    r"|gruppe|tag|dag|jour)"
)
_REPLICATE = re.compile(r"(?i)(rep(licate|etition|eat)?|trial|result|reading|measurement)\W*\d+")
_CONDITION = re.compile(r"(?i)time|zeit|temp(erature?)?|humidity|(remark|comment|note)s?")
_LAST_MARK = re.compile(r"[\W_]*(\d+|\b\w)$")
_MOST_RATIO = 3

Labelled = list[tuple[str, float]]


def take_groups(group: Column, result: Column, table: Table) -> Data:
    label, values = _layout(result, table)
    if label:
        pairs = _by_label(label, values, table)
        layout = f"groups from {label}, results from {', '.join(map(str, values))}"
    else:
        pairs = _by_column(values, table)
        layout = f"a group from each of {', '.join(map(str, values))}"
    check_size(len(pairs))
    fields: dict[str, Entry] = {result.unit_field: common_unit(values)}
    if label and len(values) == 1 and values[0].name:
        fields[result.name_field] = values[0].name
    notes = [f"Took {len(pairs)} results: {layout}."]
    notes += [*table.left_out([label, *values] if label else values), *table.notes]
    columns: dict[str, Sequence[Entry]] = {
        group.name: [name for name, _ in pairs],
        result.name: [value for _, value in pairs],
    }
    return Data(columns, fields, notes)


def _layout(result: Column, table: Table) -> tuple[FileColumn | None, list[FileColumn]]:
    """The column of labels, if there is one, and the columns of results."""
    if table.doubt and not table.chosen and not _is_numbering(table.columns[0]):
        raise DataError(table.doubt)
    if chosen := [column for column in table.chosen if column]:
        return (
            (chosen[0], chosen[1:]) if _holds_labels(chosen[0]) and chosen[1:] else (None, chosen)
        )
    offered = [column for column in table.columns if column.filled and not _is_aside(column, table)]
    labels = [column for column in offered if _holds_labels(column)]
    values = [column for column in offered if column not in labels]
    as_groups = len(values) > 1 and all(re.match(_GROUP, column.name) for column in values)
    as_replicates = all(_REPLICATE.fullmatch(column.name) for column in values)
    could_be_groups = not labels and len(values) > 1 and not as_replicates
    if as_groups or (could_be_groups and _are_comparable(values)):
        return None, values
    # Dates or remarks may stand beside the one column that names the groups.
    named = [column for column in labels if re.fullmatch(_GROUP, column.name)]
    labels = named if len(named) == 1 else labels
    if len(labels) == 1 and values:
        if len(values) == 1 or as_replicates or (named and _are_alike(values)):
            return labels[0], values
        results = [column for column in values if has_heading_of(result, column)]
        if named and len(results) == 1:
            return labels[0], results
    raise DataError(
        f"{table.description}. It is not clear what the groups are. With --columns, name a column "
        "for each group, or else the column of group names and then the results."
    )


def _is_aside(column: FileColumn, table: Table) -> bool:
    """Replicate numbers, means, conditions and remarks are neither groups nor results."""
    if not table.has_headings or len(table.columns) < 3 or re.match(_GROUP, column.name):
        return False
    # A run, a sample or a level may as well be a group.
    counts = not column.heading or re.match(r"(?i)rep|trial|reading|measurement", column.name)
    return (
        (bool(counts) and _is_numbering(column))
        or column.is_headed_as_row_numbers
        or vocabulary.is_summary(column.heading)
        or bool(_CONDITION.fullmatch(column.name))
    )


def _holds_labels(column: FileColumn) -> bool:
    is_named = re.fullmatch(rf"{_GROUP}([ _](no|nr|id|number)\.?)?", column.name)
    return not column.is_numeric or bool(is_named) or (column.number == 1 and _is_numbering(column))


def _is_numbering(column: FileColumn) -> bool:
    """Each whole number from 1 or 0 up to the highest, once or more often."""
    texts = set(column.texts)
    return any(texts == {*map(str, range(first, first + len(texts)))} for first in (0, 1))


def _are_comparable(columns: Sequence[FileColumn]) -> bool:
    """Groups of one material have results of one size, which a column of batch numbers lacks."""
    sizes = []
    for column in columns:
        texts = (text.replace(",", ".") for text in column.texts)
        sizes.append([abs(n) for text in texts if (n := parse_number(text)) is not None] or [0.0])
    if len(columns[0].cells) < 2 or min(map(min, sizes)) == 0:
        return True
    return max(map(min, sizes)) < _MOST_RATIO * min(map(max, sizes))


def _are_alike(columns: Sequence[FileColumn]) -> bool:
    return len({_LAST_MARK.sub("", column.name).casefold() for column in columns}) == 1


def _by_label(label: FileColumn, values: Sequence[FileColumn], table: Table) -> Labelled:
    pairs = []
    numbers = zip(*(table.numbers(column) for column in values), strict=True)
    for row, name, results in zip(table.rows, label.texts, numbers, strict=True):
        found = [(name, result) for result in results if result is not None]
        if found and not name:
            raise DataError(f"{row.place}, {label}: the group is missing. Name it on every line.")
        pairs += found
    return pairs


def _by_column(values: Sequence[FileColumn], table: Table) -> Labelled:
    if not table.has_headings and [c.texts[0] for c in values] == [
        str(n + 1) for n in range(len(values))
    ]:
        raise DataError(
            f"{table.rows[0].place} may number the groups or may hold results. Give the columns "
            "headings with a word in them, such as Day 1."
        )
    has_unit = common_unit(values)
    names = [(column.name if has_unit else column.heading) for column in values]
    # The form would take equal names for one group.
    keys = [name.replace(" ", "").casefold() for name in names]
    if "" in keys or len(set(keys)) < len(keys):
        names = [f"Column {c.number} {name}".strip() for c, name in zip(values, names, strict=True)]
    return [
        (name, result)
        for name, column in zip(names, values, strict=True)
        for result in table.numbers(column)
        if result is not None
    ]
