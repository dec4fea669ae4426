"""Which column of a file is which column of a form: by heading, by contents, and else by order."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from xl_uncert.importing.data import Column, DataError
from xl_uncert.importing.evidence import (
    are_nearly_equal,
    has_heading_of,
    is_label_among,
    is_row_number,
    is_spread,
    only_numbers_rows,
    says,
)
from xl_uncert.importing.offers import labels_of, taking, unclear
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options
from xl_uncert.importing.tables.file_column import FileColumn, are_comparable, are_replicates
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.vocabulary import is_date

Matched = dict[Column, list[FileColumn]]
_Single = dict[Column, FileColumn]


@dataclass(frozen=True)
class Match:
    """`by_order` has the columns that neither a heading nor the user has named."""

    table: Table
    columns: Matched
    by_order: frozenset[Column] = frozenset()
    warnings: Sequence[str] = field(default_factory=tuple)

    @property
    def taken(self) -> list[FileColumn]:
        return [each for found in self.columns.values() for each in found]


def match_columns(wanted: Sequence[Column], table: Table) -> Match:
    if table.chosen:
        return Match(table, _as_chosen(wanted, table))
    required = [column for column in wanted if not column.optional]
    if table.file.doubt and len(required) == 1:
        raise table.file.doubt
    if not _runs_across(required, table):
        return _by_evidence(wanted, table)
    try:
        return _by_evidence(wanted, table.turned())
    except AmbiguousDataError as question:
        across = Options(across=True)
        choices = [Choice(each.label, each.options.plus(across)) for each in question.choices]
        raise AmbiguousDataError(str(question), choices) from None


def _runs_across(required: Sequence[Column], table: Table) -> bool:
    """Just one line for each column of the form, and too few for a record if read downwards."""
    numbers = [column for column in table.offered if column.is_numeric]
    is_labelled = bool(numbers) and numbers[0] is not table.offered[0]
    if len(table.rows) != len(required) or table.options.across or len(required) > 2:
        return False
    if len(required) == 1:
        return not table.has_headings and len(numbers) > 2 and are_comparable(numbers)
    if table.has_headings and any(has_heading_of(c, each) for c in required for each in numbers):
        return False
    return len(numbers) >= 4 - is_labelled and (is_labelled or not table.has_headings)


def _by_evidence(wanted: Sequence[Column], table: Table) -> Match:
    offered = [each for each in table.offered if not is_row_number(each, table)]
    repeated = _replicates(wanted, offered)
    offered = [each for each in offered if not any(each in found for found in repeated.values())]
    others = [column for column in wanted if column not in repeated]
    named = _by_heading(others, offered)
    rest = [each for each in offered if each not in named.values()]
    matched = {**named, **_texts_by_order(others, named, rest, table)}
    rest = [each for each in rest if each.is_numeric and each not in matched.values()]
    numbers = [column for column in others if column.kind in ("number", "dof")]
    matched |= _numbers_by_order(numbers, named, rest, wanted, table)
    if not all(column in matched for column in others if not column.optional):
        raise unclear(wanted, table)
    if _has_headings_out_of_line(table):
        raise unclear(wanted, table, "It has one heading fewer than it has columns.")
    warnings = _settle_direction([c for c in numbers if not c.optional], named, matched, table)
    every = repeated | {column: [found] for column, found in matched.items()}
    ordered = {column: every[column] for column in wanted if column in every}
    return Match(table, ordered, frozenset(matched.keys() - named.keys()), warnings)


def _has_headings_out_of_line(table: Table) -> bool:
    """R writes no heading above its row numbers, so that every heading stands one column early."""
    first, last = table.columns[0], table.columns[-1]
    is_short = not last.heading and last.is_numeric and len(last.filled) == len(table.rows)
    return is_short and bool(first.heading) and first.counts_up and not is_row_number(first, table)


def _as_chosen(wanted: Sequence[Column], table: Table) -> Matched:
    """Any names beyond the form's columns are further columns of repeated readings."""
    chosen, surplus = [*table.chosen], max(len(table.chosen) - len(wanted), 0)
    matched = {}
    for column in wanted:
        count, surplus = (1 + surplus, 0) if column.repeats else (1, surplus)
        found, chosen = [each for each in chosen[:count] if each], chosen[count:]
        if found:
            matched[column] = found
    taken = [each for found in matched.values() for each in found]
    is_complete = all(column.optional or column in matched for column in wanted)
    if chosen or not is_complete or len(set(taken)) < len(taken):
        raise DataError(f"--columns must name a different column for each of: {labels_of(wanted)}.")
    for column, found in matched.items():
        if len(found) > 1 and (
            not are_comparable(found) or any(is_label_among(each, found) for each in found)
        ):
            raise unclear(
                wanted, table, f"--columns names several for {column.label}, which are not alike."
            )
    return matched


def _replicates(wanted: Sequence[Column], offered: list[FileColumn]) -> Matched:
    found = [each for each in offered if each.is_numeric and are_replicates([each])]
    repeating = [column for column in wanted if column.repeats]
    is_clear = len(found) > 1 and len(repeating) == 1 and are_comparable(found)
    # `Reading 1, Reading 2` and nothing else may also be an x and a y.
    has_rest = len(found) < sum(each.is_numeric for each in offered) or len(wanted) == 1
    return {repeating[0]: found} if is_clear and has_rest else {}


def _by_heading(wanted: Sequence[Column], offered: list[FileColumn]) -> _Single:
    """Where one heading means a column, and means no other."""
    hits = {
        column: [
            each
            for each in offered
            if has_heading_of(column, each)
            and (column.kind in ("text", "date") or each.is_numeric)
            and not says(column.unlike, each)
        ]
        for column in wanted
    }
    # Beside `Reading`, a `Channel` that only says 1 or 2 is a label.
    for column, found in hits.items():
        if len(found) > 1 and column.kind == "number" and not column.is_set:
            varied = [each for each in found if not (each.is_whole and each.is_numbering)]
            hits[column] = varied or found
    claims = [each.number for found in hits.values() for each in found]
    return {
        column: found[0]
        for column, found in hits.items()
        if len(found) == 1 and claims.count(found[0].number) == 1
    }


def _texts_by_order(
    wanted: Sequence[Column], named: _Single, rest: list[FileColumn], table: Table
) -> _Single:
    """Dates are known by their look, and an optional column of text by the choices in it."""
    matched: _Single = {}
    for column in sorted(wanted, key=lambda column: column.kind != "date"):
        if column.kind not in ("text", "date") or column in named:
            continue
        free = [each for each in rest if each not in matched.values()]
        if column.kind == "date":
            fitting = [
                each for each in free if 2 * sum(map(is_date, each.filled)) > len(each.filled)
            ]
        elif column.optional:
            fitting = [each for each in free if {*map(str.lower, each.texts)} & {*column.choices}]
        else:
            fitting = [
                each for each in free if not each.is_numeric or is_label_among(each, table.offered)
            ]
        if fitting:
            matched[column] = fitting[0]
    return matched


def _numbers_by_order(
    numbers: list[Column],
    named: _Single,
    rest: list[FileColumn],
    wanted: Sequence[Column],
    table: Table,
) -> _Single:
    """Nothing, unless there are just as many columns as places for them."""
    places = [column for column in numbers if column not in named and not column.optional]
    if not table.has_headings and rest and not rest[0].counts_up:
        places += [column for column in numbers if column.optional][
            : max(len(rest) - len(places), 0)
        ]
    everything = [*rest, *(each for each in named.values() if each.is_numeric)]
    if places and len(rest) > len(places):
        rest = _without_surplus(rest, any(column.is_set for column in places))
    if len(rest) != len(places):
        return {}
    for column, each in zip(places, rest, strict=True):
        if says(column.unlike, each) or _is_label(column, each, everything, wanted):
            raise unclear(wanted, table, f"The {each} does not look like the {column.label}.")
    return dict(zip(places, rest, strict=True))


def _is_label(
    column: Column, offered: FileColumn, beside: list[FileColumn], wanted: Sequence[Column]
) -> bool:
    """Set values, and nominal values that the results follow, also count or come in runs."""
    if len(wanted) == 1:
        return only_numbers_rows(column, offered)
    others = [each for each in beside if each is not offered]
    if any(each.is_set for each in wanted) or any(
        are_nearly_equal(offered, each, 0.3) for each in others
    ):
        return False
    is_apart = not are_comparable(beside)
    return is_label_among(offered, beside) and (is_apart or only_numbers_rows(column, offered))


def _without_surplus(rest: list[FileColumn], needs_set_values: bool) -> list[FileColumn]:
    """Without standard deviations, row numbers and labels. Set values can look like labels."""
    rest = [each for each in rest if not is_spread(each)]
    if not needs_set_values:
        return [each for each in rest if not is_label_among(each, rest)]
    # A setting that never changes is neither an x nor a y.
    rest = [each for each in rest if len(set(each.values)) > 1 or len(each.cells) < 3]
    others = rest[1:]
    has_set_values = any(one.is_rounder_than(other) for one in others for other in others)
    return others if has_set_values and rest[0].counts_up else rest


def _settle_direction(
    pair: list[Column], named: _Single, matched: _Single, table: Table
) -> list[str]:
    """Checks the order of two columns, and turns them where their contents show it to be wrong."""
    if len(pair) != 2 or set(pair) <= set(named):
        return []
    first, second = (matched[column] for column in pair)
    has_set_values = pair[0].is_set
    # Coarse responses are round too, but they do not come in order where the set values do.
    is_backwards = (
        has_set_values
        and second.is_rounder_than(first)
        and (second.is_sorted or not first.is_sorted)
    )
    is_sure = any(says(column.words, named[column]) for column in pair if column in named) or (
        has_set_values and first.is_rounder_than(second)
    )
    # `Measured pressure` before `Voltage` is too little evidence that x comes second.
    if not is_backwards and (first.number < second.number or is_sure):
        return []
    turned = dict(zip(pair, ([second], [first]), strict=True))
    # A coarse instrument shows round numbers beside a reference that does not.
    if set(pair) & set(named) or not table.has_headings or are_nearly_equal(first, second, 0.1):
        raise AmbiguousDataError(
            f"{table.description}. It is not clear which is {pair[0].label} and which is "
            f"{pair[1].label}.",
            [taking(turned, table), taking({c: [matched[c]] for c in pair}, table)],
        )
    matched |= {pair[0]: second, pair[1]: first}
    return [
        f"Check that {pair[0].label} is {second} of the data file: it was chosen for its round "
        "numbers."
    ]
