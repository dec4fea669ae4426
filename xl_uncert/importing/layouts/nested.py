"""Results in subgroups within groups, such as runs within days."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations, groupby
from typing import Any

from xl_uncert.importing import words
from xl_uncert.importing.columns import Cells, as_data, read_cells
from xl_uncert.importing.data import Column, Data, DataError, Scatter
from xl_uncert.importing.evidence import has_heading_of, is_label_among, is_spread
from xl_uncert.importing.files.rows import as_text
from xl_uncert.importing.layouts.layout import Layout
from xl_uncert.importing.layouts.replicates import RESULTS
from xl_uncert.importing.matching import Match, match_columns
from xl_uncert.importing.mixtures import names_analytes, names_materials, refuse_mixture
from xl_uncert.importing.offers import taking, unclear
from xl_uncert.importing.options import AmbiguousDataError
from xl_uncert.importing.tables.file_column import FileColumn, are_alike, are_comparable
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.units import holds_units

GROUP = Column("Groups", "group", kind="text", name_field="Group_name")
SUBGROUP = Column("Subgroups", "subgroup", kind="text", name_field="Subgroup_name")
COLUMNS = (GROUP, SUBGROUP, RESULTS)

_RUN = "run lauf series? série serien corrida corsa reeks körning"
# From the outermost factor of a design to the innermost.
_FACTORS = (
    words.Words("lab(oratory)? site labor laboratoire laboratorio laboratorium"),
    words.Words("day date tag datum dag jour día fecha giorno"),
    words.Words(_RUN),
)
_RUN_WORDS = "|".join(words.plain(_RUN).split())
_RUN_IN_HEADING = re.compile(rf"(?i)(?<![^\W\d])({_RUN_WORDS})\W*(\d+|[a-z]\b)")
_LINE_OF_RUNS = re.compile(rf'(?i)Left out \w+ \d+: "({_RUN_WORDS})\W*\w[^"]*"\.$')


def _read(table: Table) -> Data:
    runs = _runs_in_headings(table)
    if table.chosen:
        match, runs = match_columns(COLUMNS, table), {}
    else:
        match = _match_runs_across(table, [*runs]) if runs else _match(table)
    refuse_mixture(table, match.taken, of_one_material=True)
    cells = read_cells(match)
    _fill_groups_down(match, cells)
    # In the order of the entries: line by line, and from left to right.
    across = [
        run
        for row in range(len(table.rows))
        for column, run in runs.items()
        if cells.values[column][row] is not None
    ]

    def scatter(columns: Mapping[str, Sequence[Any]]) -> Scatter:
        pairs = zip(columns[GROUP.name], across or columns[SUBGROUP.name], strict=True)
        return Scatter(columns[RESULTS.name], groups=[*pairs])

    data = as_data(match, cells, scatter)
    if not runs:
        return data
    # A line of runs above the headings was read after all.
    notes = [each for each in data.notes if not _LINE_OF_RUNS.match(words.plain(each))]
    notes.append("Took each result's run from the heading above its column.")
    return replace(data, columns={**data.columns, SUBGROUP.name: across}, notes=notes)


def _runs_in_headings(table: Table) -> dict[FileColumn, str]:
    """The columns of results under headings such as `Run 1, rep 2`, each with its run.

    The runs may also have a line of their own above the headings, as merged cells give.
    """
    before = [row for row in table.file.rows if row.cells and row.number < table.rows[0].number]
    above = [as_text(cell) for cell in before[-2].cells] if len(before) > 1 else []
    numbers = [each for each in table.offered if each.is_numeric and not _is_summary(each)]
    in_own_heading = {each: each.heading for each in numbers}
    in_line_above = {each: "".join([*filter(None, above[: each.number])][-1:]) for each in numbers}
    for headings in (in_own_heading, in_line_above):
        found = {each: _RUN_IN_HEADING.search(words.plain(text)) for each, text in headings.items()}
        runs = {each: run[2] for each, run in found.items() if run}
        if len(set(runs.values())) > 1 and are_comparable([*runs]):
            return runs
    return {}


def _match_runs_across(table: Table, results: list[FileColumn]) -> Match:
    labels = [each for each in _labels(table) if each not in results]
    rest = [each for each in _numbers(table) if each not in results and each not in labels]
    if len(labels) != 1 or any(are_comparable([each, *results]) for each in rest):
        raise DataError(
            f"{table.description}. With the runs in the headings, it must have one column of "
            "groups, and each column of results must name its run, as in `Run 1 rep 2`."
        )
    return Match(table, {GROUP: labels, RESULTS: results})


def _match(table: Table) -> Match:
    labels = _labels(table)
    results = [each for each in _numbers(table) if each not in labels]
    named = [each for each in results if has_heading_of(RESULTS, each)]
    results = named if len(named) == 1 else results
    if len(labels) < 2:
        raise DataError(
            f"{table.description}. This template needs two labels for each result, such as the day "
            "and the run; for one, use precision. If the labels are there, name the columns of "
            "group, subgroup and result with --columns."
        )
    if not results or not (are_alike(results) and are_comparable(results)):
        raise unclear(COLUMNS, table)
    pairs = [_outer_first(*pair) for pair in combinations(labels, 2)]
    ways = [{GROUP: [outer], SUBGROUP: [inner], RESULTS: results} for outer, inner in pairs]
    if len(ways) > 1:
        raise AmbiguousDataError(
            f"{table.description}. It has more than two labels, and this template takes two. Name "
            "them with --columns, and part the rows by the other with --by.",
            [taking(way, table) for way in ways],
        )
    return Match(table, ways[0])


def _numbers(table: Table) -> list[FileColumn]:
    return [
        each
        for each in table.offered
        if each.is_numeric and not (_is_summary(each) or _only_counts(each))
    ]


def _labels(table: Table) -> list[FileColumn]:
    """The columns that part the rows. Of two that do so alike, such as day and date, the first."""
    found: dict[tuple[int, ...], FileColumn] = {}
    for each in table.offered:
        is_named = _rank(each) is not None or words.GROUP.names(each.name)
        is_label = is_named or not each.is_numeric or is_label_among(each, table.offered)
        is_other = holds_units(each) or names_analytes(each) or names_materials(each)
        is_aside = _only_counts(each) or words.CONDITION.names(each.name)
        order = {label: number for number, label in enumerate(dict.fromkeys(each.labels))}
        parts = 1 < len(order) < len(each.labels) or (is_named and len(order) > 1)
        if is_label and parts and not is_other and not is_aside:
            found.setdefault(tuple(order[label] for label in each.labels), each)
    return [*found.values()]


def _only_counts(column: FileColumn) -> bool:
    """Row numbers, and the numbers of the replicates."""
    if _rank(column) is not None or words.GROUP.names(column.name):
        return False
    is_replicate = words.REPLICATE.names(column.name) and column.is_numbering
    return is_replicate or (column.counts_up and column.is_numbering)


def _is_summary(column: FileColumn) -> bool:
    return is_spread(column) or words.SUMMARY.is_in(column.name)


def _rank(column: FileColumn) -> int | None:
    return next((at for at, factor in enumerate(_FACTORS) if factor.names(column.name)), None)


def _outer_first(first: FileColumn, second: FileColumn) -> tuple[FileColumn, FileColumn]:
    """As they stand, unless their contents or their headings show the other order."""
    pairs = {*zip(first.labels, second.labels, strict=True)}
    if len(pairs) in (len(set(first.labels)), len(set(second.labels))):
        is_turned = len(set(first.labels)) > len(set(second.labels))
    else:
        one, other = _rank(first), _rank(second)
        is_turned = other == 0 or one == len(_FACTORS) - 1
    return (second, first) if is_turned else (first, second)


def _fill_groups_down(match: Match, cells: Cells) -> None:
    """A group may be named only on its first line, if no subgroup then comes twice within it."""
    (column,) = match.columns[GROUP]
    if not column.heads_blocks:
        return
    groups: list[str] = []
    for text in column.texts:
        groups.append(text or groups[-1])
    for inner in match.columns.get(SUBGROUP, ()):
        starts = [pair for pair, _ in groupby(zip(groups, inner.labels, strict=True)) if pair[1]]
        if twice := next((pair for pair in starts if starts.count(pair) > 1), None):
            raise DataError(
                f"{column} names a group only on its first line, and then {inner} has {twice[1]} "
                f"twice under {twice[0]}. A group's name may be missing: give it on every line."
            )
    cells.values[column] = groups
    cells.notes.append(f"Took each name in {column} for the empty cells below it too.")


NESTED = Layout(
    "group, subgroup, result or its replicates",
    _read,
    {
        "Results": "Count",
        "Mean": "Mean",
        "Repeatability": "Repeatability",
        "Total": "Total",
        "Total RSD": "Relative_total",
        "Unit": "Unit",
    },
)
