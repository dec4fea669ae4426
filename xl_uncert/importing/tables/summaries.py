"""Rows that hold the mean, the sum or the scatter of the rows above them, and are no data."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import fmean, median

from xl_uncert.importing import words
from xl_uncert.importing.files.rows import Row
from xl_uncert.importing.options import AmbiguousDataError, keeping, skipping
from xl_uncert.importing.vocabulary import is_date, is_number, is_summary, outline, rough_value

_MOST_ROWS = 8
_FEWEST_DATA = 3
# A last result equals the mean by chance more often than this, where results have few digits.
_UNLIKELY = 0.03
_LEADING = ("mean", "sum", "standard deviation", "population standard deviation")


def without_summaries(rows: list[Row], keep: frozenset[int], gaps: frozenset[int]) -> list[Row]:
    """`keep` has the lines that the user calls data, and `gaps` those below an empty line."""
    rows = _without_named(rows, keep)
    _refuse_group_means(rows, keep)
    for count in range(min(_MOST_ROWS, len(rows) - _FEWEST_DATA), 0, -1):
        data, last = rows[:-count], rows[-count:]
        if not any(row.number in keep for row in last) and _are_summaries(data, last, gaps):
            return data
    return rows


def _without_named(rows: list[Row], keep: frozenset[int]) -> list[Row]:
    """A label that comes often, such as an operator's initials SD, marks no totals."""
    labels = Counter(cell for row in rows for cell in row.cells if is_summary(cell))
    named = [
        row
        for row in rows
        if row.number not in keep
        and any(labels[cell] == 1 or (labels[cell] and len(str(cell)) > 3) for cell in row.cells)
    ]
    if not named:
        return rows
    end = rows.index(named[0])
    data, last = rows[:end], rows[end:]
    others = [row for row in last if row not in named]
    is_once = all(labels[cell] < 2 for cell in named[0].cells)
    is_footer = not others or (
        is_once and len(last) <= _MOST_ROWS and all(_label(row, data) == "odd" for row in others)
    )
    if not data or not is_footer:
        raise _doubt(named, f"looks like a summary, among the data: {named[0].start}")
    return data


def _refuse_group_means(rows: list[Row], keep: frozenset[int]) -> None:
    """A label in any language, whose rows each hold the mean of those since the one before."""
    places: dict[tuple[int, str], list[int]] = {}
    for at, row in enumerate(rows):
        for index, cell in enumerate(row.cells):
            if isinstance(cell, str) and cell and not is_number(cell):
                places.setdefault((index, cell), []).append(at)
    for ends in places.values():
        starts = [0, *(end + 1 for end in ends)]
        blocks = ((rows[start:end], rows[end]) for start, end in zip(starts, ends, strict=False))
        if len(ends) > 1 and all(
            len(data) > 1 and row.number not in keep and _match(row, _columns(data), ["mean"])
            for data, row in blocks
        ):
            means = [rows[end] for end in ends]
            raise _doubt(means, f"looks like the mean of the rows above it: {means[0].start}")


def _doubt(rows: list[Row], what: str) -> AmbiguousDataError:
    lines, word = [row.number for row in rows], rows[0].word
    return AmbiguousDataError(
        f"{rows[0].place} {what}.", [skipping(lines, word), keeping(lines, word)]
    )


@dataclass(frozen=True)
class _Match:
    """`chance` is how often a true result would match as well. An unusual number is no result."""

    statistic: str
    chance: float
    is_unusual: bool
    columns: int = 1


def _are_summaries(data: list[Row], last: list[Row], gaps: frozenset[int]) -> bool:
    """Raises the question where there is evidence for it, but not enough."""
    columns = _columns(data)
    is_numbered = any(re.search(r"\d", str(cell)) for cell in data[0].cells if not is_number(cell))
    # The count or the greatest may come before the mean.
    if (
        is_numbered
        and any(_match(row, columns, ["mean"]) for row in last)
        and all(_label(row, data) == "odd" and _match(row, columns) for row in last)
    ):
        return True
    if not (first := _match(last[0], columns, _LEADING)):
        return False
    later = [_match(row, columns) for row in last[1:]]
    if not all(
        found or _label(row, data) == "odd" for found, row in zip(later, last[1:], strict=True)
    ):
        return False
    label = _label(last[0], data)
    if not label and later and later[0] and later[0].statistic == first.statistic:
        return False  # It is the last result, and the mean comes after it.
    # Standards of 1, 2, 3 and 6 also end in their sum.
    is_unusual = first.is_unusual and (first.statistic != "sum" or first.columns == 1)
    is_sure = is_unusual or any(found and found.is_unusual for found in later)
    is_in_numbers = any(not is_number(last[0].at(at)) and last[0].at(at) for at in columns)
    if (label == "odd" and (is_numbered or is_in_numbers)) or (is_sure and label != "usual"):
        return True
    if first.statistic == "sum" and len(data) == _FEWEST_DATA and label != "odd" and not is_unusual:
        return False
    is_unlikely = first.is_unusual or first.chance < _UNLIKELY or last[0].number in gaps
    if is_unusual or label == "odd" or (is_unlikely and label != "usual"):
        raise _doubt(last, f"may be the {first.statistic} of the data above it")
    return False


def _label(row: Row, data: Sequence[Row]) -> str:
    """Whether the row's text is "odd" or "usual" beside that of the data, or shows nothing."""
    verdict = ""
    for index in range(max(len(each.cells) for each in (row, *data[:1]))):
        cell, above = row.at(index), [each.at(index) for each in data]
        if cell == "" and [*map(rough_value, above)] == [*range(1, len(above) + 1)]:
            return "odd"
        if words.MAYBE_SUMMARY.is_all_of(str(cell)) and cell not in above:
            return "odd"
        if is_number(cell) or (not cell and ("" in above or all(map(is_number, above)))):
            continue
        shapes = {_shape(each) for each in above}
        if _shape(cell) in shapes:
            verdict = "usual"
        elif len(shapes) <= max(1, len(above) // 2):
            return "odd"
    return verdict


def _shape(cell: float | str) -> str:
    if is_number(cell) or is_date(cell):
        return "0"
    return re.sub(r"\b[^\W\d]\b", "a", outline(cell))


def _columns(data: Sequence[Row]) -> dict[int, list[float]]:
    columns: dict[int, list[float]] = {}
    for row in data:
        for index, cell in enumerate(row.cells):
            if (number := rough_value(cell)) is not None and abs(number) < 1e150:
                columns.setdefault(index, []).append(number)
    return columns


def _match(
    row: Row, columns: dict[int, list[float]], among: Sequence[str] | None = None
) -> _Match | None:
    """The statistic that each of the row's numbers is of its column, unless that is constant."""
    found = []
    for index, values in columns.items():
        number = rough_value(row.at(index))
        if number is not None and (min(values) < max(values) or number != values[0]):
            found.append(_statistics_of(number, values))
    for statistic in among or (found[0] if found else ()):
        if found and all(statistic in each for each in found):
            # The chances of columns that rise together do not multiply.
            combine = max if any(map(_has_trend, columns.values())) else math.prod
            chance = combine([each[statistic].chance for each in found])
            is_unusual = any(each[statistic].is_unusual for each in found)
            return _Match(statistic, chance, is_unusual, len(found))
    return None


def _has_trend(values: list[float]) -> bool:
    """Replicates differ by little beside their size, unlike the points of a curve."""
    return max(values) - min(values) > 0.25 * max(map(abs, values))


def _statistics_of(number: float, values: list[float]) -> dict[str, _Match]:
    """The statistics of the values that round to this number."""
    count, mean = len(values), fmean(values)
    sd = math.sqrt(math.fsum((value - mean) ** 2 for value in values) / max(count - 1, 1))
    statistics = {
        "mean": mean,
        "sum": mean * count,
        "standard deviation": sd,
        "population standard deviation": sd * math.sqrt(1 - 1 / count),
        "variance": sd**2,
        "standard error": sd / math.sqrt(count),
        "relative standard deviation": sd / abs(mean or 1),
        "percentage": 100 * sd / abs(mean or 1),
        "median": median(values),
        "least": min(values),
        "greatest": max(values),
        "count": count,
    }
    own_step, data_step = _last_digit(number), min(map(_last_digit, values[:100]))
    is_far = abs(number - mean) > 5 * sd and abs(number) >= 10 * own_step
    found = {}
    for name, value in statistics.items():
        step = min(own_step, data_step) if name in ("mean", "sum") else own_step
        if abs(number - value) <= step / 2 + 1e-9 * abs(value):
            # A standard from the middle of the range may be measured again at the end.
            chance = min(1, step / (2.5 * sd)) if sd and number not in values else 1
            has_more_digits = name == "mean" and own_step < data_step / 2 and data_step > 1e-9
            is_unusual = is_far or (has_more_digits and (count > 3 or data_step < 1))
            found[name] = _Match(name, chance, is_unusual)
    return found


def _last_digit(number: float) -> float:
    """0.01 for 10.24, and 1 for any whole number."""
    return 10.0 ** min(int(Decimal(f"{number:.12g}").as_tuple().exponent), 0)
