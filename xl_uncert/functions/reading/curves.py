"""The arguments of a fit: the kind of curve, weights, and values that go with each point."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration import Curve, NonlinearCurve, fit_curve
from xl_uncert.core.calibration.fitting import CURVE_CHOICES, CURVE_WORDS, is_formula, is_polynomial
from xl_uncert.core.calibration.weighting import WEIGHT_LAWS
from xl_uncert.core.checks import check_all_positive, check_positive
from xl_uncert.core.errors import RefusalError, WrongKindError
from xl_uncert.core.number_text import parse_number
from xl_uncert.formulas.values import Rows, Value
from xl_uncert.functions.reading.block import Block, quote
from xl_uncert.functions.reading.lists import Series, line_up, read_series
from xl_uncert.functions.reading.scalars import as_key, read_number, read_whole_number

_WEIGHT_WORDS = {
    law.replace("^2", square): law for law in WEIGHT_LAWS for square in ("^2", "²", "2")
} | {"none": None}
# A fit keeps several copies of its points, so only a few large ones are remembered.
_MOST_SMALL_POINTS = 1_000


def read_curve(block: Block) -> str | int:
    """A word for the curve, a degree, or a formula, in which capitals matter."""
    cell = block.single()
    if not isinstance(cell, str):
        return read_whole_number(block)
    if as_key(cell) in CURVE_WORDS:
        return as_key(cell)
    if parse_number(cell, frozenset(",")) is not None:
        return read_whole_number(block)
    if not is_formula(cell):
        raise WrongKindError(f"{block.name} is {quote(cell)}, but must be {CURVE_CHOICES}.")
    return cell


def shared_fit(
    known_xs: Floats, known_ys: Floats, curve: str | int, weights: str | Floats | None
) -> Curve | NonlinearCurve:
    """`fit_curve`, or what it gave or raised before: cells that share a curve fit it once."""
    small = known_xs.size <= _MOST_SMALL_POINTS
    if not small and is_polynomial(curve):
        # Looking so many points up would take nearly as long as fitting them.
        return fit_curve(known_xs, known_ys, curve, weights)
    cached = _small_fits if small else _large_fits
    listed = weights.tobytes() if isinstance(weights, np.ndarray) else weights
    outcome = cached(known_xs.tobytes(), known_ys.tobytes(), curve, listed)
    if isinstance(outcome, RefusalError):
        raise type(outcome)(*outcome.args)
    return outcome


def _fit(
    xs: bytes, ys: bytes, curve: str | int, weights: str | bytes | None
) -> Curve | NonlinearCurve | RefusalError:
    listed = np.frombuffer(weights) if isinstance(weights, bytes) else weights
    try:
        return fit_curve(np.frombuffer(xs), np.frombuffer(ys), curve, listed)
    except RefusalError as refusal:
        # A copy, since the traceback would keep the arrays of the fit alive.
        return type(refusal)(*refusal.args)


_small_fits, _large_fits = lru_cache(maxsize=512)(_fit), lru_cache(maxsize=2)(_fit)


def read_weights(block: Block) -> Series | str | None:
    if block.size > 1:
        return _read_positive_series(block)
    cell = block.single()
    word = "".join(as_key(cell).split()) if isinstance(cell, str) else None
    if word is None or word not in _WEIGHT_WORDS:
        raise WrongKindError(
            f"{block.name} is {quote(cell)}, but must be {', '.join(WEIGHT_LAWS)} or a range with "
            "one weight for each point."
        )
    return _WEIGHT_WORDS[word]


def read_one_or_each(block: Block, *, zero_allowed: bool = False) -> Series | float:
    """One positive number for all points, or a range that is paired with them."""
    if block.size > 1:
        return _read_positive_series(block, zero_allowed=zero_allowed)
    return check_positive(read_number(block), block.where(0), zero_allowed=zero_allowed)


def read_signed_one_or_each(block: Block) -> Series | float:
    """Like `read_one_or_each`, for numbers of any sign."""
    return read_series(block) if block.size > 1 else read_number(block)


@dataclass(frozen=True)
class Unpaired:
    """A series that keeps its gaps, for a function whose table must line up with the data."""

    series: Series


def read_unpaired(block: Block) -> Unpaired:
    return Unpaired(read_series(block))


def read_unpaired_weights(block: Block) -> Unpaired | str | None:
    weights = read_weights(block)
    return Unpaired(weights) if isinstance(weights, Series) else weights


def fit_in_place(
    known_xs: Unpaired, known_ys: Unpaired, curve: str | int, weights: Unpaired | str | None
) -> tuple[Curve | NonlinearCurve, list[int]]:
    """The fit of the complete pairs, and the row of each below any header."""
    lists = [each.series for each in (known_ys, known_xs, weights) if isinstance(each, Unpaired)]
    columns = np.array(line_up(lists))
    places = np.flatnonzero(~np.isnan(columns).any(axis=0))
    ys, xs, *listed = columns[:, places]
    fit = shared_fit(xs, ys, curve, listed[0] if isinstance(weights, Unpaired) else weights)
    return fit, places.tolist()


def in_places(rows: Rows, places: list[int]) -> Rows:
    """The table with an empty row for each incomplete pair, so that it lines up with the data."""
    empty: list[Value] = [""] * len(rows[0])
    placed = dict(zip(places, rows, strict=True))
    return [placed.get(place, empty) for place in range(places[-1] + 1)]


def _read_positive_series(block: Block, *, zero_allowed: bool = False) -> Series:
    """Checked here, while the position is still that on the sheet."""
    series = read_series(block)
    check_all_positive(series.numbers, block.where, zero_allowed=zero_allowed)
    return series
