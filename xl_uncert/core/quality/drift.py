"""A standard's value on a later date, from a line through its calibration history."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration import Curve, fit_curve
from xl_uncert.core.checks import as_pairs, check_finite, check_not_negative
from xl_uncert.core.distributions import check_level
from xl_uncert.core.errors import OutOfRangeError, UndefinedError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.tolerance import check_limits, is_within
from xl_uncert.core.uncertainty import coverage_factor

DAYS_A_YEAR = 365.25
_YEARS_AHEAD = 100


@dataclass(frozen=True, eq=False, repr=False)
class Drift(ShortRepr):
    """The prediction for `date`. What the history leaves undefined raises a RefusalError.

    Dates are day numbers, and `rate` is per 365.25 days.
    """

    date: float
    line: Curve
    level: float
    lower: float | None
    upper: float | None
    u_calibration: float

    _shown = ("date", "value", "rate")

    @property
    def value(self) -> float:
        return float(self.line.predict(self.date)[0])

    @property
    def rate(self) -> float:
        return self.line.slope * DAYS_A_YEAR

    @property
    def se_rate(self) -> float:
        return self._scatter() / self._root_sxx() * DAYS_A_YEAR

    @property
    def u_line(self) -> float:
        return float(self._u_line(np.array([self.date]))[0])

    @property
    def u(self) -> float:
        return math.hypot(self.u_line, self._scatter(), self.u_calibration)

    @property
    def dof(self) -> float:
        return self._dof(math.hypot(self.u_line, self._scatter()))

    @property
    def expanded(self) -> float:
        return coverage_factor(self.dof, self.level) * self.u

    @property
    def limit_date(self) -> int:
        """The first whole day, from the last calibration on, when the value is outside a limit."""
        days = self._days_ahead()
        return self._first(days[~self._is_within(days, 0.0)].tolist())

    @property
    def due_date(self) -> int:
        """The first whole day on which value ± expanded is no longer within the limits."""
        days = self._days_ahead()
        own = np.hypot(self._u_line(days), self._scatter())
        u = np.hypot(own, self.u_calibration)
        # k is largest at the line's own degrees of freedom, so the other days need no k.
        doubtful = ~self._is_within(days, coverage_factor(self.line.dof, self.level) * u)
        dofs = map(self._dof, own[doubtful].tolist())
        days, u = days[doubtful], u[doubtful]
        expanded = u * [coverage_factor(dof, self.level) for dof in dofs]
        return self._first(days[~self._is_within(days, expanded)].tolist())

    def _scatter(self) -> float:
        if not self.line.dof:
            raise OutOfRangeError(
                "known_ys has 2 calibrations, but an uncertainty needs 3 or more."
            )
        if not self.line.residual_norm and not self.u_calibration:
            raise OutOfRangeError(
                "known_ys lie exactly on a line, so they show no scatter; give u_calibration."
            )
        return self.line.residual_norm / math.sqrt(self.line.dof)

    def _root_sxx(self) -> float:
        return float(self.line.xs.std()) * math.sqrt(self.line.n)

    def _u_line(self, days: Floats) -> Floats:
        distance = (days - self.line.xs.mean()) / self._root_sxx()
        return np.asarray(self._scatter() * np.hypot(self.line.n**-0.5, distance))

    def _dof(self, own: float) -> float:
        """Welch–Satterthwaite, where `own` is the part of u that comes from the history."""
        return self.line.dof * (1 + (self.u_calibration / own) ** 2) ** 2 if own else math.inf

    def _days_ahead(self) -> Floats:
        if self.lower is None and self.upper is None:
            raise UndefinedError("lower and upper are both empty, but a date needs a limit.")
        first = math.ceil(self.line.xs.max())
        return np.arange(first, first + _YEARS_AHEAD * DAYS_A_YEAR + 1, dtype=np.float64)

    def _is_within(self, days: Floats, margin: Floats | float) -> NDArray[np.bool_]:
        low, high = check_limits(self.lower, self.upper)
        return is_within(self.line.predict(days), low, high, margin, float(np.ptp(self.line.ys)))

    def _first(self, days: list[float]) -> int:
        if not days:
            raise UndefinedError(f"No limit is reached within {_YEARS_AHEAD} years.")
        return int(days[0])


def drift_fit(
    date: float,
    known_dates: ArrayLike,
    known_ys: ArrayLike,
    level: float = 0.95,
    lower: float | None = None,
    upper: float | None = None,
    u_calibration: float = 0.0,
) -> Drift:
    """Predict a standard's value, and the day when it is due for calibration.

    Parameters
    ----------
    date
        The day number for which the value is wanted.
    known_dates, known_ys
        The day numbers of the calibrations, and the values found.
    level
        The coverage probability of the expanded uncertainty.
    lower, upper
        The limits that the standard must stay within, if any.
    u_calibration
        The standard uncertainty that all the calibrations share, which is not averaged down.

    Returns
    -------
    Drift
        The value with its uncertainty, the rate a year, and the two dates.

    Examples
    --------
    >>> drift = drift_fit(1500, [0, 365, 730, 1095], [10.0, 10.11, 10.19, 10.3], upper=10.6)
    >>> round(drift.value, 2), round(drift.rate, 3), drift.limit_date
    (10.41, 0.098, 2224)
    """
    ys, dates = as_pairs(2, known_ys=known_ys, known_dates=known_dates)
    if not np.ptp(dates):
        raise OutOfRangeError("known_dates are all the same day, so they show no drift.")
    if lower is not None or upper is not None:
        check_limits(lower, upper)
    return Drift(
        check_finite(date, "date"),
        fit_curve(dates, ys),
        check_level(level),
        lower,
        upper,
        check_not_negative(u_calibration, "u_calibration"),
    )
