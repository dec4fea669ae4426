"""Excel's functions in the ranges where the engine loses digits or gives up.

The engine still goes first, so that it settles blanks, text and errors. Its number is replaced
only outside the range in which it was found to agree with scipy.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from statistics import NormalDist
from typing import Any

from xl_uncert.core import decimals
from xl_uncert.formulas.engine.session import EngineSession
from xl_uncert.formulas.operands import Constant, Operand
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.values import Value, each_element

_TRUSTED = (1e-4, 1e4)
# Labs write 1E+99 for infinity. From here on t is the normal distribution to the last digit.
_AS_GOOD_AS_INFINITE = 1e20
# Excel's documented bound for F and chi-squared.
_MOST_DOF = 1e10
_QUARTER_TURN_IN_64_BITS = Fraction(0xC90FDAA22168C235, 2**63)


class _LazySpecial:
    """scipy.special, which takes as long to load as a workbook to calculate."""

    def __getattr__(self, name: str) -> Any:
        from scipy import special

        return getattr(special, name)


_special = _LazySpecial()


def _t(dof: float) -> float:
    return min(dof, _AS_GOOD_AS_INFINITE) // 1 if dof >= 1 else math.nan


def _whole(dof: float) -> float:
    return dof // 1 if 1 <= dof <= _MOST_DOF else math.nan


def _not_negative(x: float) -> float:
    return x if x >= 0 else math.nan


def _share(p: float) -> float:
    return p if 0 < p < 1 else math.nan


def _t_quantile(p: float, dof: float) -> float:
    if dof >= _AS_GOOD_AS_INFINITE and 0 < p < 1:
        return NormalDist().inv_cdf(p)
    return float(_special.stdtrit(_t(dof), _share(p)))


def _t_tails(x: float, dof: float, tails: float = 2) -> float:
    count = int(tails) if int(tails) in (1, 2) else math.nan
    return float(count * _special.stdtr(_t(dof), -_not_negative(x)))


def _t_distribution(x: float, dof: float, cumulative: float) -> float:
    dof = _t(dof)
    if cumulative:
        return float(_special.stdtr(dof, x))
    scale = _special.poch(dof / 2, 0.5) / math.sqrt(dof * math.pi)
    return float(scale * math.exp(-(dof + 1) / 2 * math.log1p(x * x / dof)))


def _beta(x: float, a: float, b: float, low: float = 0, high: float = 1) -> float:
    valid = low < high and min(a, b) > 0
    return float(_special.betainc(a, b, (x - low) / (high - low))) if valid else math.nan


def _over_root(sd: float, size: float) -> float:
    return sd / math.sqrt(int(size)) if sd > 0 else math.nan


# Each gives NaN to leave the engine's result.
_EXACT: dict[str, Callable[..., float]] = {
    "TINV T.INV.2T": lambda p, n: -_t_quantile(_share(p) / 2, n),
    "T.INV": _t_quantile,
    "TDIST T.DIST.2T": _t_tails,
    "T.DIST.RT": lambda x, n: _special.stdtr(_t(n), -x),
    "T.DIST": _t_distribution,
    "CONFIDENCE.T": lambda p, sd, n: -_t_quantile(_share(p) / 2, n - 1) * _over_root(sd, n),
    # Excel rounds 1 − α/2 first, which shows in the twelfth digit.
    "CONFIDENCE CONFIDENCE.NORM": lambda p, sd, n: (
        _special.ndtri(1 - _share(p) / 2) * _over_root(sd, n)
    ),
    "FDIST F.DIST.RT": lambda x, m, n: _special.fdtrc(_whole(m), _whole(n), _not_negative(x)),
    "F.DIST": lambda x, m, n, cumulative: (
        _special.fdtr(_whole(m), _whole(n), _not_negative(x)) if cumulative else math.nan
    ),
    "FINV F.INV.RT": lambda p, m, n: 1 / float(_special.fdtri(_whole(n), _whole(m), _share(p))),
    "F.INV": lambda p, m, n: _special.fdtri(_whole(m), _whole(n), _share(p)),
    "CHIINV CHISQ.INV.RT": lambda p, n: _special.chdtri(_whole(n), _share(p)),
    "CHISQ.INV": lambda p, n: 2 * _special.gammaincinv(_whole(n) / 2, _share(p)),
    "BETADIST": _beta,
    "BETA.DIST": lambda x, a, b, cumulative, *bounds: (
        _beta(x, a, b, *bounds) if cumulative else math.nan
    ),
}
DISTRIBUTIONS = {name: exact for names, exact in _EXACT.items() for name in names.split()}


def distribution(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    def corrected(result: Value, numbers: Sequence[float]) -> Value:
        low, high = _TRUSTED
        sizes = [abs(number) for number in numbers if number]
        if isinstance(result, float) and all(low <= size <= high for size in [abs(result), *sizes]):
            return result
        try:
            exact = DISTRIBUTIONS[name](*numbers)
        except (TypeError, ValueError, ArithmeticError):
            return result
        return float(exact) if isinstance(exact, float) and math.isfinite(exact) else result

    return _each_element(session, name, operands, corrected)


def integer_part(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """Excel's INT looks at 15 digits, so that INT(4.35*100) is 435."""

    def corrected(result: Value, numbers: Sequence[float]) -> Value:
        return decimals.integer_part(numbers[0]) if isinstance(result, float) else result

    return _each_element(session, name, operands, corrected)


def trigonometric(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """Excel for Windows reduces angles by a 64-bit π, which shows where the result is near 0."""

    def corrected(result: Value, numbers: Sequence[float]) -> Value:
        if not isinstance(result, float) or _TRUSTED[0] <= abs(result) <= _TRUSTED[1]:
            return result
        quarters = round(numbers[0] / (math.pi / 2))
        rest = float(Fraction(numbers[0]) - quarters * _QUARTER_TURN_IN_64_BITS)
        sines = (math.sin(rest), math.cos(rest), -math.sin(rest), -math.cos(rest))
        sine, cosine = sines[quarters % 4], sines[(quarters + 1) % 4]
        return sine if name == "SIN" else cosine if name == "COS" else sine / cosine

    return _each_element(session, name, operands, corrected)


def standard_error(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """STEYX from residuals: the engine subtracts sums, and a near-perfect fit leaves nothing."""
    result = session.value(session.call(name, operands))
    if not isinstance(result, float):
        return Constant(result)
    all_ys, all_xs = (_numbers_by_position(session, operand) for operand in operands)
    paired = [position for position in all_ys if position in all_xs]
    ys, xs = (_centred([numbers[at] for at in paired]) for numbers in (all_ys, all_xs))
    spread = math.hypot(*xs)
    if len(paired) < 3 or not spread:
        return Constant(result)
    slope = math.fsum(x / spread * y for x, y in zip(xs, ys, strict=True)) / spread
    residuals = _centred([y - slope * x for x, y in zip(xs, ys, strict=True)])
    return Constant(math.hypot(*residuals) / math.sqrt(len(paired) - 2))


def _centred(numbers: Sequence[float]) -> list[float]:
    mean = math.fsum(numbers) / max(len(numbers), 1)
    return [number - mean for number in numbers]


def _numbers_by_position(session: EngineSession, operand: Operand) -> dict[int, float]:
    rows = session.filled_rows(operand)
    width = operand.width if isinstance(operand, Area) else len(rows[0])
    return {
        down * width + across: value
        for down, row in enumerate(rows)
        for across, value in enumerate(row)
        if type(value) is float
    }


def _each_element(
    session: EngineSession,
    name: str,
    operands: list[Operand],
    corrected: Callable[[Value, Sequence[float]], Value],
) -> Operand:
    values = [session.value(operand) for operand in operands]
    # Text is evaluated once only, since RAND() would differ the second time.
    settled = [
        Constant(value) if isinstance(operand, str) else operand
        for operand, value in zip(operands, values, strict=True)
    ]

    def element(result: Value, *given: Value) -> Value:
        numbers = [float(number) for number in given if isinstance(number, float | int)]
        return corrected(result, numbers) if len(numbers) == len(given) > 0 else result

    return Constant(each_element(element, [session.value(session.call(name, settled)), *values]))


CORRECTIONS = {
    "INT": integer_part,
    "STEYX": standard_error,
    **dict.fromkeys(("SIN", "COS", "TAN"), trigonometric),
    **dict.fromkeys(DISTRIBUTIONS, distribution),
}
