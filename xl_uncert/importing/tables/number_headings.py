"""Headings that are numbers, such as wavelengths or the numbers of days, look like data."""

from collections.abc import Sequence

from xl_uncert.importing import vocabulary
from xl_uncert.importing.files.rows import Row, as_text
from xl_uncert.importing.options import AmbiguousDataError, Options, keeping, skipping
from xl_uncert.importing.vocabulary import is_number, is_reading, outline, rough_value

_FEWEST_BELOW = 3
# A heading lies more than this many times the range of a column outside it.
_FAR = 3


def holds_headings(top: Row, below: Sequence[Row], options: Options) -> bool:
    """Whether the first row with numbers is a row of headings. Raises the question if in doubt."""
    if top.number in options.keep or options.across or not below:
        return False
    words = [
        (cell, [row.at(at) for row in below])
        for at, cell in enumerate(top.cells)
        if cell and not is_reading(cell)
    ]
    odd = [(cell, under) for cell, under in words if outline(cell) not in map(outline, under)]
    named = {name.strip().casefold() for name in options.columns}
    if any(as_text(cell).casefold() in named for cell, _ in odd):
        return True
    is_numbering = len(top.cells) > 2 and _counts([*map(rough_value, top.cells)])
    if (len(below) < _FEWEST_BELOW and not is_numbering) or len(odd) < len(words):
        return False
    if any(vocabulary.may_mark_a_fault(cell) for cell, _ in odd):
        return False
    numbers = {at: cell for at, cell in enumerate(top.cells) if is_reading(cell)}
    is_far = all(_is_far(cell, [row.at(at) for row in below]) for at, cell in numbers.items())
    counts = len(numbers) > 1 and _counts([rough_value(cell) for cell in numbers.values()])
    heads_numbers = any(all(map(is_number, under)) for _, under in odd)
    are_wavelengths = all((rough_value(cell) or 0) >= 100 for cell in numbers.values())
    is_clear = counts or len(odd) + len(numbers) > 2 or (heads_numbers and are_wavelengths)
    if (is_far and odd and is_clear) or (counts and heads_numbers):
        return True
    if (is_far and len(numbers) + len(odd) > 1 and not heads_numbers) or (counts and odd):
        raise AmbiguousDataError(
            f"{top.place} may hold headings or data: {top.start}.",
            [skipping([top.number], top.word), keeping([top.number], top.word)],
        )
    return False


def _is_far(cell: float | str, under: Sequence[float | str]) -> bool:
    values = [value for each in under if (value := rough_value(each)) is not None]
    if not values:
        return False
    # Such as `450 nm` above bare numbers.
    if vocabulary.number_and_unit(cell)[1]:
        return True
    number, reach = rough_value(cell), _FAR * (max(values) - min(values))
    if number is None or not number.is_integer() or number <= 0:
        return False
    return not min(values) - reach <= number <= max(values) + reach


def _counts(numbers: list[float | None]) -> bool:
    return numbers == [*range(1, len(numbers) + 1)]
