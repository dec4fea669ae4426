"""A result and its uncertainty, rounded for a certificate."""

from decimal import ROUND_HALF_UP, Context, Decimal

from xl_uncert.core.checks import check_finite, check_positive
from xl_uncert.core.errors import OutOfRangeError, WrongKindError

# Wide enough for any two floats, and free of whatever the caller has set in `decimal`.
_EXACT = Context(prec=700, rounding=ROUND_HALF_UP)
_MOST_DIGITS = 15
# Beyond these powers of ten, a row of zeros is harder to read than an exponent.
_PLAIN_POWERS = range(-12, 16)


def format_result(
    value: float, expanded: float, digits: int = 2, unit: str = "", decimal_mark: str = "."
) -> str:
    """The uncertainty to `digits` significant digits, and the value to match (GUM 7.2.6).

    Parameters
    ----------
    value, expanded : float
        The result and its expanded uncertainty.
    digits : int, optional
        Significant digits of the uncertainty, from 1 to 15.
    unit : str, optional
        Text to put after the numbers.
    decimal_mark : str, optional
        A point or a comma.

    Returns
    -------
    str
        The text for a certificate. Halves are rounded away from zero.

    Examples
    --------
    >>> format_result(0.9996, 0.0996, unit="g")
    '(1.00 ± 0.10) g'
    """
    check_finite(value, "value")
    check_positive(expanded, "expanded")
    if not 1 <= digits <= _MOST_DIGITS:
        raise OutOfRangeError(f"digits is {digits}, but must be from 1 to {_MOST_DIGITS}.")
    if decimal_mark not in (".", ","):
        raise WrongKindError("decimal_mark must be a point or a comma.")
    place = last_place(expanded, digits)
    pair = [_round(number, place) for number in (value, expanded)]
    power = max(number.adjusted() for number in pair)
    shift = 0 if power in _PLAIN_POWERS else power
    text = " ± ".join(f"{_EXACT.scaleb(number, -shift):f}" for number in pair)
    text = text.replace(".", decimal_mark)
    suffix = (f"E{shift:+d}" if shift else "") + (f" {unit.strip()}" if unit.strip() else "")
    return f"({text}){suffix}" if suffix else text


def last_place(uncertainty: float, digits: int) -> int:
    """The power of ten of the last digit kept, once rounding has carried: -2 for 0.0996 at two."""
    place = _decimal(uncertainty).adjusted() - digits + 1
    return _round(uncertainty, place).adjusted() - digits + 1


def _decimal(number: float) -> Decimal:
    """The number as a sheet shows it, at 15 digits, so that 2.675 is a half and rounds up."""
    return Decimal(f"{number:.15g}")


def _round(number: float, place: int) -> Decimal:
    shown = _decimal(number)
    if shown.adjusted() - place >= _MOST_DIGITS - 1:
        shown = Decimal(repr(float(number)))
    rounded = _EXACT.quantize(shown, _EXACT.scaleb(1, place))
    return rounded if rounded else rounded.copy_abs()
