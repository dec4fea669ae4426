"""The likeliest ways to fill a form's columns, to offer where a file leaves that open."""

from collections.abc import Mapping, Sequence
from itertools import permutations

from xl_uncert.importing.data import Column, DataError
from xl_uncert.importing.evidence import has_heading_of, is_row_number, is_spread, says
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options
from xl_uncert.importing.tables.file_column import FileColumn, are_alike, are_comparable, listed
from xl_uncert.importing.tables.table import Table

_MOST_OFFERS = 4
_MOST_CANDIDATES = 7


def unclear(wanted: Sequence[Column], table: Table, cause: str = "") -> DataError:
    labels = labels_of(wanted)
    required = [column for column in wanted if not column.optional]
    if len(table.offered) < len(required):
        lack = f"{table.description}, but this template needs {len(required)} columns: {labels}."
        return DataError(" ".join([lack, *table.file.notes]))
    choices = _likeliest(wanted, table)
    if len(table.rows) < len(table.offered) and not table.options.across:
        choices.append(Choice("read each line as a column", Options(across=True)))
    question = (
        f"It is not clear which to take for {labels}. Name them in that order with --columns."
    )
    return AmbiguousDataError(
        " ".join(filter(None, [f"{table.description}.", cause, question])), choices
    )


def labels_of(wanted: Sequence[Column]) -> str:
    return ", ".join(f"[{each.label}]" if each.optional else each.label for each in wanted)


def taking(
    matched: Mapping[Column, Sequence[FileColumn]], table: Table, wanted: Sequence[Column] = ()
) -> Choice:
    """`wanted` is needed where `matched` lacks an optional column that has a place in --columns."""
    places: list[FileColumn | None] = []
    for column in wanted or matched:
        places += matched.get(column, [None])
    while places[-1] is None and len(places) <= len(wanted):
        places.pop()
    return table.choosing(f"take {described(matched)}", places)


def described(matched: Mapping[Column, Sequence[FileColumn]]) -> str:
    return ", ".join(f"{column.label} from {listed(found)}" for column, found in matched.items())


def _likeliest(wanted: Sequence[Column], table: Table) -> list[Choice]:
    places = [column for column in wanted if not column.optional]
    usable = [
        each for each in table.offered if each.is_numeric or any(c.kind != "number" for c in places)
    ]
    usable.sort(key=lambda each: -max(_score(column, each, table) for column in places))
    ways = [
        dict(zip(places, way, strict=True))
        for way in permutations(usable[:_MOST_CANDIDATES], len(places))
        if all(each.is_numeric or c.kind != "number" for c, each in zip(places, way, strict=True))
    ]
    ways.sort(key=lambda way: -_total(way, table))
    offers = [{column: [each] for column, each in way.items()} for way in ways[:_MOST_OFFERS]]
    for column in places:
        if offers and column.repeats:
            best = ways[0][column]
            free = [each for each in table.offered if each is best or each not in ways[0].values()]
            alike = [each for each in free if each.is_numeric and are_alike([each, best])]
            if len(alike) > 1 and are_comparable(alike):
                offers.insert(0, offers[0] | {column: alike})
    for offer in offers:
        free = [
            each for each in table.offered if not any(each in found for found in offer.values())
        ]
        for column in wanted:
            if column.optional and (named := [e for e in free if has_heading_of(column, e)]):
                offer[column] = named[:1]
                free.remove(named[0])
    return [taking(offer, table, wanted) for offer in offers]


def _total(way: dict[Column, FileColumn], table: Table) -> float:
    total = sum(_score(column, each, table) for column, each in way.items())
    found = [*way.values()]
    total += 0.5 * (found == sorted(found, key=lambda each: each.number))
    set_values = [each for column, each in way.items() if column.is_set]
    if set_values:
        return total + sum(set_values[0].is_rounder_than(each) for each in found)
    return total + are_comparable([each for each in found if each.is_numeric] or found)


def _score(column: Column, offered: FileColumn, table: Table) -> float:
    score = 3.0 * has_heading_of(column, offered) + says(column.words, offered)
    score -= 3 * (says(column.unlike, offered) or is_spread(offered))
    score -= 6 * is_row_number(offered, table) + offered.counts_up
    if column.kind != "number":
        return score + 2 * (not offered.is_numeric or offered.has_pattern)
    score -= 3 * (len(set(offered.filled)) == 1)
    return (
        score - (offered.has_pattern and not column.is_set) + min(len(set(offered.values)), 9) / 20
    )
