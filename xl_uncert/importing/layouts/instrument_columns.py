"""Which columns of a file are an instrument's readings, their reference, and the optional ones."""

from collections.abc import Sequence
from statistics import fmean, median

from xl_uncert.functions.reading.headings import UNCERTAINTIES
from xl_uncert.functions.reading.vocabulary import Role
from xl_uncert.importing import words
from xl_uncert.importing.data import Column, DataError, Entry
from xl_uncert.importing.evidence import has_heading_of, is_row_number, says
from xl_uncert.importing.figures import heading_of, is_of_the_reference
from xl_uncert.importing.matching import Match, Matched, match_columns
from xl_uncert.importing.offers import taking
from xl_uncert.importing.options import AmbiguousDataError
from xl_uncert.importing.tables.file_column import FileColumn, are_alike, are_replicates
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.vocabulary import rough_value

_REFERENCE = (
    r"\b(ref(eren(ce|z(wert)?|cia|tie|s))?|standard|master|nominal|applied|set ?point|true"
    r"|soll(wert)?|normal|etalon|consigne|patron|padrao|riferimento|wzorzec|referens|referanse"
    r"|vertailu|эталон)\b"
)
REFERENCES = Column("References", "reference", _REFERENCE, unit_field="Unit", is_set=True)
READINGS = Column(
    "Readings",
    "reading",
    r"\b(read(ing)?s?|indicat(ed|ion)|indicacion|measured|display(ed)?|[du]ut|uuc|ist(wert)?"
    r"|messwert|anzeige|prufling|lecture|lectura|leitura|lettura|aflezing|wskazanie|показание)\b",
    unlike=_REFERENCE,
    unit_field="Unit",
    repeats="columns",
)
LABELS = Column(
    "Point_labels",
    "label",
    r"^(label|point|direction|range|function|condition|stage|state|richtung|bereich|sens|gamme"
    r"|sentido|rango)\s*($|[(\[])",
    kind="text",
    optional=True,
)
REFERENCE_US = Column("Reference_uncertainties", "the reference's uncertainty", optional=True)
RESOLUTIONS = Column(
    "Resolutions", "resolution", r"^(resolu(tion|cion|cao|tie)|auflosung)\b", optional=True
)
TOLERANCES = Column("Tolerances", "tolerance", optional=True)

_CALCULATED = (
    r"^(err(or|eur|ore|o)?|dev(iation)?|diff\w*|correction|korrektur|(mess)?abweichung|fehler"
    r"|ecart|hysteres\w+|tur)\b"
)
ONE_SIDED = r"\b(lower|upper|low|high|min|max)\b.*\b(limit|tol\w*)|(limit|tol\w*).*\b(lower|upper)"
INSTRUMENT_WORDS = words.Words(
    r"instrument serial s/?n device unit\sunder\stest [du]ut gauge sensor channel tag asset "
    r"seriennummer gerät prüfling kanal"
)
# An instrument that is off by more than this share of the largest reference reads something else.
_FAR = 0.25


def find_extras(table: Table) -> Matched:
    """The optional columns. Only a heading that leaves no doubt gives one."""
    meanings = {each: _meaning(each) for each in table.offered if not is_row_number(each, table)}
    columns = (LABELS, REFERENCE_US, RESOLUTIONS, TOLERANCES)
    found = {c: [each for each, meaning in meanings.items() if meaning == c] for c in columns}
    return {column: each for column, each in found.items() if len(each) == 1}


def _meaning(column: FileColumn) -> Column | None:
    if says(LABELS.words, column):
        is_numbering = column.is_numeric and says("^point", column)
        return None if is_numbering else LABELS
    if not column.is_numeric:
        return None
    role = heading_of(column).role
    if is_of_the_reference(column):
        is_stated = role in (Role.STANDARD, Role.EXPANDED)
        return REFERENCE_US if is_stated and not _is_voltage(column) else None
    if role is Role.LIMIT and not says(ONE_SIDED, column) and says(r"\w\w", column):
        return TOLERANCES
    return RESOLUTIONS if says(RESOLUTIONS.words, column) else None


def coverage_columns(uncertainty: FileColumn, match: Match) -> list[FileColumn]:
    """The columns with the k of the reference's uncertainty, and not of the certificate's own U."""
    free = [each for each in match.table.offered if each not in match.taken]
    factors = [each for each in free if heading_of(each).role is Role.DIVISOR]
    if named := [each for each in factors if is_of_the_reference(each)]:
        return named
    if not any(heading_of(each).role in (Role.EXPANDED, Role.UNCERTAINTY) for each in free):
        return factors
    beside = [each for each in factors if each.number == uncertainty.number + 1]
    if beside and len(factors) == 1 and not heading_of(uncertainty).k:
        raise DataError(
            f"it is not clear whether {beside[0]} goes with {uncertainty}, since the file has "
            "another uncertainty. Head it k ref if it does, and otherwise delete it."
        )
    return beside if len(factors) > 1 else []


def _is_voltage(column: FileColumn) -> bool:
    """`U ref (V)` is more often a voltage than an uncertainty."""
    return heading_of(column).k is None and says(r"^u ?ref\w*\s*[(\[/] ?[mkµ]?v\b", column)


def match_readings(table: Table, extras: Sequence[FileColumn]) -> Match:
    """The reference and the readings. Which is which sets the sign of every error."""
    wanted = (REFERENCES, READINGS)
    if table.chosen:
        return match_columns(wanted, table)
    numbers = [
        each
        for each in table.offered
        if each.is_numeric and each not in extras and not is_row_number(each, table)
    ]
    raw = [each for each in numbers if not _is_calculated(each)]
    numbers = raw if len(raw) > 1 else numbers
    named = [each for each in numbers if has_heading_of(REFERENCES, each)]
    read = [each for each in numbers if has_heading_of(READINGS, each) and each not in named]
    ways: list[Matched] = []
    for reference in named or [each for each in numbers if each not in read]:
        near = [
            e for e in numbers if e is not reference and e not in named and _is_near(e, reference)
        ]
        if near:
            ways.append({REFERENCES: [reference], READINGS: near})
    if not ways:
        return match_columns(wanted, table)
    (reference,), readings = ways[0].values()
    others = [each for each in numbers if each is not reference and each not in readings]
    is_series = len(readings) > 1 and are_alike(readings) and not are_alike([reference, *readings])
    if table.has_headings:
        is_one_way = len(ways) == 1 and (is_series or readings == read[:1] or not others)
        is_clear = are_alike(readings) and (is_one_way or (is_series and not named))
        is_clear &= not any(each in read or are_alike([each, readings[0]]) for each in others)
        # `Sensor 1` and `Sensor 2` are no repeats.
        is_clear &= not (is_series and INSTRUMENT_WORDS.is_in(readings[0].name))
    else:
        is_clear = reference is numbers[0] and not others and not _ends_in_mean(readings)
    if is_clear:
        is_guess = table.has_headings and not (named or read or are_replicates(readings))
        check = f"Check that {reference} of the data file is the reference: no heading says so."
        return Match(table, ways[0], warnings=[check] * is_guess)
    if len(ways) == 1 or len(readings) > 1:
        series = [[each for each in readings if are_alike([each, one])] for one in readings]
        series += [readings[:-1]] if _ends_in_mean(readings) else [[each] for each in readings[:4]]
        ways[1:1] = [{**ways[0], READINGS: each} for each in series if each != readings]
    choices = {choice.label: choice for choice in (taking(way, table) for way in ways)}
    raise AmbiguousDataError(
        f"{table.description}. It is not clear which is the reference and which are repeated "
        "readings. Name them in that order with --columns.",
        choices.values(),
    )


def _ends_in_mean(readings: Sequence[FileColumn]) -> bool:
    """Whether the last column is, in every row, about the mean of those before it."""
    rows = [*zip(*(each.values for each in readings), strict=False)]
    return len(readings) > 2 and all(
        abs(last - fmean(before)) <= 0.25 * (max(before) - min(before)) + 1e-9 * abs(last)
        for *before, last in rows
    )


def _is_calculated(column: FileColumn) -> bool:
    is_figure = heading_of(column).role in UNCERTAINTIES and not _is_voltage(column)
    is_named = says(_CALCULATED, column) or says(ONE_SIDED, column)
    return is_figure or is_named or words.SUMMARY.starts(column.name)


def _is_near(reading: FileColumn, reference: FileColumn) -> bool:
    """Columns with different units can be compared only once they are converted."""
    if reading.unit and reference.unit and reading.unit != reference.unit:
        return has_heading_of(READINGS, reading)
    cells = zip(reading.cells, reference.cells, strict=True)
    pairs = [
        (rough_value(one), rough_value(other)) for one, other in cells if "" not in (one, other)
    ]
    return are_close(pairs)


def are_close(pairs: Sequence[tuple[Entry, Entry]]) -> bool:
    """For most of them, since a slip in one reading is for the form to find."""
    numbers = [(a, b) for a, b in pairs if isinstance(a, float) and isinstance(b, float)]
    if not numbers:
        return False
    largest = max(abs(reference) for _, reference in numbers)
    return not largest or median(abs(a - b) for a, b in numbers) <= _FAR * largest
