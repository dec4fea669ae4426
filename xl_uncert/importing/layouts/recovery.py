"""Results before and after a known addition."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from xl_uncert.importing.columns import as_data, read_cells
from xl_uncert.importing.data import Column, Data, Scatter
from xl_uncert.importing.evidence import are_nearly_equal, has_heading_of, is_row_number, says
from xl_uncert.importing.layouts.layout import Layout
from xl_uncert.importing.matching import Match, match_columns
from xl_uncert.importing.mixtures import refuse_mixture
from xl_uncert.importing.offers import taking, unclear
from xl_uncert.importing.options import AmbiguousDataError
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.table import Table

COLUMNS = (
    Column(
        "Unspiked",
        "unspiked",
        r"\b((un|non|not)[- ]?(spiked|fortified)|before|native|original|without)\b",
        unlike=r"\b(nominal|theoretical|expected|added|recovery)\b",
        unit_field="Unit",
    ),
    Column(
        "Spiked",
        "spiked",
        r"(?<!un[- ])(?<!no[nt][- ])\b(spiked|fortified|after)\b",
        hints=r"^(found|gefunden)\s*($|[(\[])",
        unit_field="Unit",
    ),
    Column(
        "Additions",
        "added",
        r"\b(added|addition|spike)\b",
        optional=True,
        unlike=r"\bvol",
        unit_field="Unit",
    ),
)

UNSPIKED, SPIKED, ADDED = COLUMNS

_ADDED_OR_FOUND = r"\b(nominal|theoretical|expected|true|added|found|soll(wert)?|target)\b"
_RECOVERY = r"^(recovery|wiederfindung|recuperac\w+|recouvrement|odzysk)\b"


def _read(table: Table) -> Data:
    """An empty first place in --columns says that the samples held nothing before."""
    if table.chosen and table.chosen[0] is None:
        match = match_columns((replace(UNSPIKED, optional=True), SPIKED, ADDED), table)
    else:
        match = _match(table)
    refuse_mixture(match.table, match.taken, of_one_material=False)
    data = as_data(match, read_cells(match), _recoveries)
    if UNSPIKED.name in data.columns:
        return data
    zeros = [0.0] * len(data.columns[SPIKED.name])
    notes = [*data.notes, "Took 0 for every unspiked result."]
    return replace(data, columns={UNSPIKED.name: zeros, **data.columns}, notes=notes)


def _match(table: Table) -> Match:
    """Two columns may also be the amounts added and found, or come in the other order."""
    numbers = [
        each
        for each in table.offered
        if each.is_numeric and not is_row_number(each, table) and not says(_RECOVERY, each)
    ]
    is_named = table.chosen or any(has_heading_of(UNSPIKED, each) for each in numbers)
    if len(numbers) == 2 and not is_named and _are_added_and_found(*numbers):
        is_turned = has_heading_of(ADDED, numbers[1]) or numbers[1].is_rounder_than(numbers[0])
        added, found = numbers[::-1] if is_turned else numbers
        raise AmbiguousDataError(
            f"{table.description}. These look like amounts added and found, and not like results "
            "before and after an addition.",
            [
                table.choosing(
                    f"take {added} as added to a blank, and {found} as found", [None, found, added]
                ),
                taking({UNSPIKED: numbers[:1], SPIKED: numbers[1:]}, table),
            ],
        )
    match = match_columns(COLUMNS, table)
    (before,), (after,) = match.columns[UNSPIKED], match.columns[SPIKED]
    if match.by_order >= {UNSPIKED, SPIKED} and sum(after.values) < sum(before.values):
        raise unclear(COLUMNS, match.table, f"The results in {after} are the lower ones.")
    return match


def _are_added_and_found(first: FileColumn, second: FileColumn) -> bool:
    if any(says(_ADDED_OR_FOUND, each) or has_heading_of(ADDED, each) for each in (first, second)):
        return True
    pairs = [*zip(first.values, second.values, strict=False)]
    has_both_signs = len({found > added for added, found in pairs}) > 1
    is_set = first.is_rounder_than(second) or len(set(first.values)) == 1 < len(first.values)
    # Nobody adds a tenth of what a sample holds, unless a heading says so.
    is_too_little = are_nearly_equal(first, second, 0.1) and not says(SPIKED.words, second)
    return is_too_little or (are_nearly_equal(first, second, 0.25) and (has_both_signs or is_set))


def _recoveries(columns: Mapping[str, Sequence[Any]]) -> Scatter:
    after = columns[SPIKED.name]
    before, added = (columns.get(each.name) or [None] * len(after) for each in (UNSPIKED, ADDED))
    amounts = added if all(added) else [1] * len(after)
    return Scatter([(a - (b or 0)) / n for a, b, n in zip(after, before, amounts, strict=True)])


SPIKES = Layout(
    "unspiked, spiked, [added]",
    _read,
    {
        "Samples": "Count",
        "Recovery": "Recovery",
        "Lower limit": "Recovery_lower",
        "Upper limit": "Recovery_upper",
    },
)
