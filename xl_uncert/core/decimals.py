"""Excel's rule that comparing and rounding look at 15 significant digits of a number.

So 0.1 + 0.2 = 0.3, INT(4.35*100) is 435, and 2.675 rounds up though its binary form lies just
below. Each function takes floats or numpy arrays, and needs numpy only if it is given an array.
"""

from collections.abc import Callable
from typing import Any

# Numbers further apart than this fraction differ within 15 digits.
_CLOSE = 1e-14
# From here on a float has no fraction left to round.
_ALWAYS_WHOLE = 2.0**52

Direction = Callable[[Any], Any]


def at_15_digits(x: float) -> float:
    return float(f"{x:.15g}")


def compare(holds: Callable[[Any, Any], Any], a: Any, b: Any) -> Any:
    """`holds(a, b)`, for a relation such as `operator.lt`."""
    close = (abs(a - b) <= _CLOSE * abs(b)) & (a != b)
    return holds(_shortened(a, close), _shortened(b, close))


def down(count: Any) -> Any:
    return count // 1


def up(count: Any) -> Any:
    return 0.0 - (-count // 1)


def towards_zero(count: Any) -> Any:
    return _signed(down(abs(count)), count)


def away_from_zero(count: Any) -> Any:
    return _signed(up(abs(count)), count)


def nearest(count: Any) -> Any:
    """A half goes away from zero."""
    return _signed(down(abs(count)) + (abs(count) % 1 >= 0.5), count)


def whole_number(count: Any, direction: Direction) -> Any:
    """`direction` is one of the five functions above."""
    distance = abs((count + 0.25) % 0.5 - 0.25)
    close = (distance <= _CLOSE * abs(count)) & (count % 0.5 != 0) & (abs(count) < _ALWAYS_WHOLE)
    return direction(_shortened(count, close))


def integer_part(x: Any) -> Any:
    """Excel's INT."""
    return whole_number(x, down)


def to_digits(x: Any, digits: int, direction: Direction = nearest) -> Any:
    """Excel's ROUND; in other directions ROUNDUP and ROUNDDOWN."""
    scale = 10.0 ** abs(digits)
    if digits < 0:
        return whole_number(x / scale, direction) * scale
    return whole_number(x * scale, direction) / scale


def _signed(size: Any, like: Any) -> Any:
    return size * (1 - 2 * (like < 0)) + 0.0


def _shortened(x: Any, where: Any) -> Any:
    """Going through decimal text is slow, so it is done only where it can change the outcome."""
    if not getattr(where, "ndim", 0):
        return at_15_digits(x) if where else x
    if not where.any():
        return x
    shortened = x + 0.0 * where
    shortened[where] = [at_15_digits(number) for number in shortened[where].tolist()]
    return shortened
