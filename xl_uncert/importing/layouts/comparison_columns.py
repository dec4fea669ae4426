"""Which columns of a file are the results of a comparison, and which their uncertainties."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from xl_uncert.functions.reading.headings import UNCERTAINTIES
from xl_uncert.functions.reading.vocabulary import Role
from xl_uncert.importing.data import Column, DataError
from xl_uncert.importing.evidence import is_row_number, says
from xl_uncert.importing.figures import heading_of, is_of_the_reference
from xl_uncert.importing.layouts import replicates
from xl_uncert.importing.matching import Match, Matched, match_columns
from xl_uncert.importing.mixtures import names_analytes
from xl_uncert.importing.offers import taking, unclear
from xl_uncert.importing.options import AmbiguousDataError
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.units import holds_units
from xl_uncert.importing.vocabulary import is_date
from xl_uncert.importing.words import REFERENCE_VALUE

NAMES = Column(
    "Participants",
    "name",
    r"^(lab(or\w*|o)?|participants?|participante|teilnehmer|deelnemer|institut\w*|nmi|name|code)"
    r"( ?(name|code|no|nr|id|number)\.?)?$",
    kind="text",
    optional=True,
)
RESULTS = replace(
    replicates.RESULTS,
    words=rf"{replicates.RESULTS.words}|^(x( ?(i|lab))?|mean|(lab|our|reported) (result|value))\b",
    repeats="",
)
STANDARD = Column("Standard_uncertainties", "standard uncertainty", optional=True)
EXPANDED = Column("Expanded_uncertainties", "expanded uncertainty", optional=True)
FACTORS = Column("Coverage_factors", "k", optional=True)
INCLUDED = Column(
    "In_consensus",
    "in the consensus",
    r"^(includ\w+|used?|in (the )?(consensus|kcrv))\b",
    kind="text",
    optional=True,
    choices=("yes", "no"),
    unlike=r"^(exclu\w+|outliers?|left out|ausgeschlossen|ausreisser|ausreißer)\b",
)
ASSIGNED = Column(
    "Assigned_values",
    "assigned value",
    r"^(assigned|ref(eren(ce|z))?|x ?(pt|ref)|kcrv|target|soll|true|certified)(wert)?\b"
    r"|\b(assignee|asignado|de reference|de referencia)\b"
    rf"|^({REFERENCE_VALUE.pattern})\b",
    optional=True,
    unit_field="Unit",
)
ASSIGNED_EXPANDED = Column("Assigned_uncertainties", "its expanded uncertainty", optional=True)
SIGMAS = Column("Sigmas", "sigma", r"^((sigma|σ|sd?) ?(pt|p)|sdpa|target (sd|s))\b", optional=True)
COLUMNS = (
    *(NAMES, RESULTS, STANDARD, EXPANDED, FACTORS, INCLUDED),
    *(ASSIGNED, ASSIGNED_EXPANDED, SIGMAS),
)

_CALCULATED = r"^(e ?n|z'?|zeta|n|d|doe|diff\w*|dev\w*|bias|error|dof|df)\b|score"


def match_results(table: Table) -> Match:
    match = match_columns(COLUMNS, table) if table.chosen else Match(table, _by_headings(table))
    _refuse_contradiction(match)
    return match


def _by_headings(table: Table) -> Matched:
    offered = [each for each in table.offered if not holds_units(each)]
    claims = {each: _meaning(each) for each in offered}
    counts = Counter(claims.values())
    matched: Matched = {c: [each] for each, c in claims.items() if c and counts[c] == 1}
    free = [each for each in offered if [each] not in matched.values()]
    numbers = [
        each
        for each in free
        if each.is_numeric and not is_row_number(each, table) and not says(_CALCULATED, each)
    ]
    plain = [
        each for each in numbers if not (claims[each] or _is_uncertainty(each) or each.counts_up)
    ]
    if NAMES not in matched:
        _take_name(matched, free)
    is_sure = RESULTS in matched or (len(plain) == 1 and not counts[RESULTS])
    if RESULTS not in matched and (is_sure or (plain and not table.has_headings)):
        matched[RESULTS] = plain[:1]
    if RESULTS not in matched:
        others = [each for each in numbers if claims[each] in (None, RESULTS)]
        ways = [{**matched, RESULTS: [each]} for each in others if not _is_uncertainty(each)]
        if not ways:
            raise unclear(COLUMNS, table)
        raise _question(table, "It is not clear which column has the results.", ways)
    _ask_about_the_rest(matched, [e for e in numbers if [e] != matched[RESULTS]], table)
    return _in_order(matched)


def _meaning(column: FileColumn) -> Column | None:
    if says(INCLUDED.words, column) or says(INCLUDED.unlike, column):
        return INCLUDED
    if says(NAMES.words, column):
        return NAMES
    if not column.is_numeric:
        return None
    if says(SIGMAS.words, column):
        return SIGMAS
    role, is_theirs = heading_of(column).role, is_of_the_reference(column)
    if role in (Role.STANDARD, Role.EXPANDED):
        own = STANDARD if role is Role.STANDARD else EXPANDED
        return ASSIGNED_EXPANDED if is_theirs else own
    if role in UNCERTAINTIES or role is Role.DIVISOR:
        return FACTORS if role is Role.DIVISOR and not is_theirs else None
    return next((each for each in (ASSIGNED, RESULTS) if says(each.words, column)), None)


def _is_uncertainty(column: FileColumn) -> bool:
    return heading_of(column).role in UNCERTAINTIES


def _take_name(matched: Matched, candidates: Sequence[FileColumn]) -> None:
    """A lab's own report may name analytes instead, each with its assigned value."""
    for each in candidates:
        is_label = not (each.is_numeric or any(map(is_date, each.filled)))
        is_mixture = names_analytes(each) and not has_own_references(matched)
        if is_label and not is_mixture and len(set(each.filled)) > 1:
            matched[NAMES] = [each]
            return


def _ask_about_the_rest(matched: Matched, numbers: Sequence[FileColumn], table: Table) -> None:
    """u and U differ twofold, so a column that may be either is never taken for one of them."""
    has_own = STANDARD in matched or EXPANDED in matched
    for each in numbers:
        is_theirs = is_of_the_reference(each) or says(ASSIGNED.words, each)
        if is_theirs and _is_uncertainty(each) and ASSIGNED_EXPANDED not in matched:
            kinds = [ASSIGNED_EXPANDED]
        elif is_theirs and heading_of(each).role is Role.DIVISOR:
            continue
        elif _meaning(each) == ASSIGNED:
            kinds = [ASSIGNED]
        elif not has_own and not each.counts_up and min(each.values, default=0) >= 0:
            kinds = [EXPANDED] if FACTORS in matched else [EXPANDED, STANDARD]
        else:
            continue
        ways = [*({**matched, kind: [each]} for kind in kinds), matched]
        what = " or the ".join(kind.label.replace("its", "assigned value's") for kind in kinds)
        raise _question(table, f"It is not clear whether {each} is the {what}.", ways)


def _question(table: Table, cause: str, ways: Sequence[Matched]) -> AmbiguousDataError:
    choices = [taking(_in_order(way), table, COLUMNS) for way in ways]
    return AmbiguousDataError(f"{table.description}. {cause}", choices)


def _in_order(matched: Matched) -> Matched:
    return {column: matched[column] for column in COLUMNS if column in matched}


def _refuse_contradiction(match: Match) -> None:
    """--columns goes by places, and `Lab,Value,U` has U in the place of u."""
    for column, other in ((STANDARD, EXPANDED), (EXPANDED, STANDARD)):
        found = match.columns.get(column)
        if found and _meaning(found[0]) == other:
            raise DataError(
                f"--columns has {found[0]} in the place of the {column.label}, but its heading "
                f"says {other.label}. The order is name, result, u, U, and a place may be empty: "
                "Lab,Value,,U."
            )


def has_own_references(matched: Matched) -> bool:
    return ASSIGNED in matched and len(set(matched[ASSIGNED][0].values)) > 1
