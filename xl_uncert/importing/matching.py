"""Which column of a file is which column of a form: by heading, and else by order."""

import re
from collections.abc import Sequence

from xl_uncert.importing import vocabulary
from xl_uncert.importing.data import Column, DataError
from xl_uncert.importing.table import FileColumn, Table

Matched = dict[Column, FileColumn]


def match_columns(wanted: Sequence[Column], table: Table) -> Matched:
    if table.chosen:
        return _as_chosen(wanted, table)
    required = [column for column in wanted if not column.optional]
    if table.doubt and len(required) == 1:
        raise DataError(table.doubt)
    offered = [each for each in table.columns if each.filled and not _is_row_number(each, table)]
    named = _by_heading(wanted, offered)
    rest = [each for each in offered if each not in named.values()]
    matched = {**named, **_texts_by_order(wanted, named, rest)}
    numbers = [column for column in wanted if column.kind != "text"]
    matched |= _numbers_by_order(numbers, named, [each for each in rest if each.is_numeric], table)
    if not all(column in matched for column in required):
        raise _unclear(wanted, table)
    if _is_turned_on_a_hint([column for column in numbers if not column.optional], named, matched):
        raise _unclear(wanted, table)
    return {column: matched[column] for column in wanted if column in matched}


def _is_row_number(column: FileColumn, table: Table) -> bool:
    if not table.has_headings or not column.is_numeric:
        return False
    return column.is_headed_as_row_numbers or (
        column.counts_up and vocabulary.may_name_a_count(column.heading)
    )


def has_heading_of(column: Column, offered: FileColumn) -> bool:
    return _says(column.words, offered) or _says(column.hints, offered)


def _labels(wanted: Sequence[Column]) -> str:
    return ", ".join(f"[{each.label}]" if each.optional else each.label for each in wanted)


def _unclear(wanted: Sequence[Column], table: Table) -> DataError:
    labels = _labels(wanted)
    required = sum(not column.optional for column in wanted)
    offered = [column for column in table.columns if column.filled]
    found = table.description
    if len(offered) < required:
        lack = f"{found}, but this template needs {required} columns: {labels}."
        return DataError(" ".join([lack, *table.reading_notes]))
    if not table.has_headings and len(table.rows) <= len(wanted) < len(offered):
        return DataError(f"{found}. The data seem to run across; put them in columns: {labels}.")
    example = ",".join(str(column.number) for column in offered[-required:])
    return DataError(
        f"{found}. It is not clear which to take for {labels}. Name them in that order, such as "
        f"--columns {example}."
    )


def _as_chosen(wanted: Sequence[Column], table: Table) -> Matched:
    matched = {c: chosen for c, chosen in zip(wanted, table.chosen, strict=False) if chosen}
    is_complete = all(column.optional or column in matched for column in wanted)
    distinct = {chosen.number for chosen in matched.values()}
    if len(table.chosen) > len(wanted) or not is_complete or len(distinct) < len(matched):
        raise DataError(f"--columns must name a different column for each of: {_labels(wanted)}.")
    return matched


def _by_heading(wanted: Sequence[Column], offered: list[FileColumn]) -> Matched:
    """Where one heading means a column, and means no other."""
    hits = {
        column: [
            each
            for each in offered
            if has_heading_of(column, each)
            and (column.kind == "text" or each.is_numeric)
            and not _says(column.unlike, each)
        ]
        for column in wanted
    }
    claims = [each.number for found in hits.values() for each in found]
    return {
        column: found[0]
        for column, found in hits.items()
        if len(found) == 1 and claims.count(found[0].number) == 1
    }


def _texts_by_order(wanted: Sequence[Column], named: Matched, rest: list[FileColumn]) -> Matched:
    """An optional column of text is known only by the choices in it."""
    texts, matched = [each for each in rest if not each.is_numeric], {}
    for column in wanted:
        if column.kind == "text" and column not in named:
            fitting = [
                each
                for each in texts
                if not column.optional or {text.lower() for text in each.texts} & {*column.choices}
            ]
            if fitting:
                matched[column] = fitting[0]
                texts.remove(fitting[0])
    return matched


def _numbers_by_order(
    wanted: list[Column], named: Matched, rest: list[FileColumn], table: Table
) -> Matched:
    """Nothing, unless there are just as many columns as places for them."""
    places = [column for column in wanted if column not in named and not column.optional]
    if not table.has_headings and rest and not rest[0].counts_up:
        places += [column for column in wanted if column.optional][
            : max(len(rest) - len(places), 0)
        ]
    if len(rest) != len(places):
        return {}
    for column, each in zip(places, rest, strict=True):
        if _says(column.unlike, each):
            raise DataError(
                f"{each} does not look like the {column.label}. Convert it, or take it as it is "
                "with --columns."
            )
    return dict(zip(places, rest, strict=True))


def _is_turned_on_a_hint(columns: list[Column], named: Matched, matched: Matched) -> bool:
    """`Measured pressure` before `Voltage` is too little evidence that x comes second."""
    places = [matched[column].number for column in columns]
    is_sure = any(_says(column.words, named[column]) for column in columns if column in named)
    return places != sorted(places) and not is_sure and not set(columns) <= set(named)


def _says(pattern: str, offered: FileColumn) -> bool:
    return bool(pattern and re.search(pattern, offered.heading.replace("_", " "), re.IGNORECASE))
