"""Which columns of a file name the groups, and which hold their results."""

from collections.abc import Sequence
from statistics import fmean

from xl_uncert.importing import vocabulary, words
from xl_uncert.importing.data import Column, DataError
from xl_uncert.importing.evidence import (
    has_heading_of,
    is_label_among,
    is_spread,
    only_numbers_rows,
)
from xl_uncert.importing.mixtures import names_analytes, names_materials
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options
from xl_uncert.importing.tables.file_column import (
    FileColumn,
    are_alike,
    are_comparable,
    are_replicates,
    listed,
)
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.units import holds_units

# The column of labels, if there is one, and the columns of results.
Found = tuple[FileColumn | None, list[FileColumn]]

_MOST_OFFERS = 3
_MOST_LINES_OFFERED = 60


def find_groups(result: Column, table: Table) -> Found:
    if any(table.chosen):
        return _as_chosen(result, table)
    if table.file.doubt and not table.columns[0].is_numbering:
        raise table.file.doubt
    labels, values = _labels_and_values(table)
    if len(values) == 1 and only_numbers_rows(result, values[0]):
        raise _unclear(result, table, f"The {values[0]} looks like labels, and not like results.")
    if len(values) > 1 and sum(words.ANALYTE_NAME.is_all_of(each.name) for each in values) > 1:
        raise _unclear(result, table, "The headings name different analytes.")
    headings = [each.heading for each in values if each.heading]
    if 1 < len(set(headings)) < len(headings):
        raise _unclear(result, table, "Its headings repeat, as those of several tables do.")
    if len(values) > 1 and all(words.GROUP.starts(column.name) for column in values):
        return None, values
    as_replicates = are_replicates(values)
    if not labels and len(values) > 1 and not as_replicates and _are_groups(values):
        return None, values
    # Dates or remarks may stand beside the one column that names the groups.
    named = [column for column in labels if words.GROUP.names(column.name)]
    labels = named if len(named) == 1 else labels
    if len(labels) == 1 and values and not names_analytes(labels[0]):
        if len(values) == 1 or as_replicates or (named and are_alike(values)):
            return labels[0], values
        results = [column for column in values if has_heading_of(result, column)]
        if (named or labels[0].has_pattern) and len(results) == 1:
            return labels[0], results
    raise _unclear(result, table)


def _as_chosen(result: Column, table: Table) -> Found:
    """An empty first place says that there is no column of labels."""
    first, *rest = chosen = [column for column in table.chosen if column]
    if table.chosen[0] is None or not rest:
        return None, chosen
    is_label = _holds_labels(first, chosen) or (
        first.is_whole
        and not are_alike(chosen)
        and (first.has_pattern or not are_comparable(chosen))
    )
    values = rest if is_label else chosen
    if odd := [each for each in values if is_label_among(each, values) and not are_alike(values)]:
        raise _unclear(result, table, f"The {odd[0]} looks like labels, and not like results.")
    return (first if is_label else None), values


def _labels_and_values(table: Table) -> tuple[list[FileColumn], list[FileColumn]]:
    offered = [column for column in table.offered if not _is_aside(column, table)]
    labels = [column for column in offered if _holds_labels(column, offered)]
    values = [column for column in offered if column not in labels]
    if len(values) > 2 and not are_alike(values) and _is_mean_of(values[-1], values[:-1]):
        values.pop()
    # A label is no group if it never changes, always changes, or names what was measured.
    useful = [
        each
        for each in labels
        if 1 < len(set(each.labels)) < len(table.rows) + (len(values) > 1)
        and not (names_analytes(each) or names_materials(each))
    ]
    varied = [each for each in labels if len(set(each.labels)) > 1 or len(table.rows) == 1]
    return useful or varied or labels[: len(values) == 1], values


def _is_aside(column: FileColumn, table: Table) -> bool:
    """Replicate numbers, units, means, conditions and remarks are neither groups nor results."""
    if holds_units(column):
        return True
    if not table.has_headings or len(table.offered) < 3 or words.GROUP.starts(column.name):
        return False
    # A run, a sample or a level may as well be a group.
    counts = not column.heading or words.REPLICATE.is_all_of(column.name)
    return (
        (counts and column.is_numbering)
        or (
            column.is_headed_as_row_numbers and not (column.has_pattern and len(table.offered) == 3)
        )
        or vocabulary.is_summary(column.heading)
        or is_spread(column)
        or words.CONDITION.is_all_of(column.name)
    )


def _holds_labels(column: FileColumn, beside: Sequence[FileColumn]) -> bool:
    if not column.is_numeric or words.GROUP.names(column.name):
        return True
    has_twin = any(each is not column and are_alike([each, column]) for each in beside)
    if column.heading and has_twin:
        return False
    if words.RUN.names(column.name) and column.has_repeats and column.is_whole:
        return not all(each.is_numbering for each in beside)
    return (column.number == 1 and column.is_numbering) or is_label_among(column, beside)


def _are_groups(values: Sequence[FileColumn]) -> bool:
    """Whole numbers in runs may be labels, even where they are as large as the results."""
    whole = [each for each in values if each.is_whole]
    may_label = any(
        (each.has_pattern and len(values) == 2) or (each.has_repeats and len(whole) < len(values))
        for each in whole
    )
    is_named_alike = bool(values[0].heading) and are_alike(values)
    is_one_row = len(values[0].cells) < 2
    return is_one_row or (are_comparable(values) and (is_named_alike or not may_label))


def _counts_replicates(column: FileColumn) -> bool:
    """Such as `Rep 1`, `Rep 2` down the side."""
    return all(words.REPLICATE.is_all_of(text.rstrip("0123456789 ")) for text in column.texts)


def _is_mean_of(column: FileColumn, others: Sequence[FileColumn]) -> bool:
    """Row by row, to a twentieth of the scatter, whatever its heading says."""
    if len(column.values) < 3 or any(len(each.values) != len(column.values) for each in others):
        return False
    rows = [*zip(*(each.values for each in others), strict=True)]
    near = fmean(max(row) - min(row) for row in rows) / 20
    return all(abs(fmean(row) - mean) < near for row, mean in zip(rows, column.values, strict=True))


def _unclear(result: Column, table: Table, cause: str = "") -> DataError:
    labels, values = _labels_and_values(table)
    labels = labels or [each for each in values[:-1] if each.is_whole]
    choices: list[Choice] = []
    for label in labels[:_MOST_OFFERS]:
        rest = [each for each in values if each is not label]
        rest.sort(key=lambda each: not has_heading_of(result, each))
        ways = [rest] if len(rest) > 1 and are_comparable(rest) and not cause else []
        ways += [[each] for each in rest[: _MOST_OFFERS if len(labels) == 1 else 1]]
        choices += [
            table.choosing(f"take groups from {label}, results from {listed(way)}", [label, *way])
            for way in ways
        ]
    if len(values) > 1:
        each = table.choosing(f"take a group from each of {listed(values)}", [None, *values])
        is_likeliest = are_comparable(values) and not cause and all(c.is_numeric for c in labels)
        is_likeliest |= not cause and all(map(_counts_replicates, labels))
        choices.insert(0 if is_likeliest else len(choices), each)
    if len(values) > 1 and not labels and not table.options.across:
        # Once turned, the headings are the first column, and each line is one of the others.
        first = 1 + table.has_headings
        lines = [f"#{first + at}" for at in range(len(table.rows))]
        if len(lines) <= _MOST_LINES_OFFERED:
            across = Options(columns=["", *lines], across=True)
            choices.append(Choice("take a group from each line", across))
    question = (
        "It is not clear what the groups are. With --columns, name a column for each group, or "
        "else the column of group names and then the results."
    )
    return AmbiguousDataError(
        " ".join(filter(None, [f"{table.description}.", cause, question])), choices
    )
