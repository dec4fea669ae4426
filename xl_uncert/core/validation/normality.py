"""Whether values may come from a normal distribution."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from xl_uncert.core.arrays import as_readings
from xl_uncert.core.distributions import check_level
from xl_uncert.core.limits import SHAPIRO_WILK_VALUES
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import centre, standard_deviation


@dataclass(frozen=True, repr=False)
class NormalityTest(ShortRepr):
    """All but `n` is None where the values are all the same."""

    n: int
    w: float | None = None
    p: float | None = None
    normal: bool | None = None


def normality_test(values: ArrayLike, level: float = 0.95) -> NormalityTest:
    """The Shapiro–Wilk test, by Royston's algorithm of 1995 as scipy has it.

    Parameters
    ----------
    values : array_like
        From 3 to 5,000 values.
    level : float
        Normality is rejected where p is below 1 − `level`.

    Returns
    -------
    NormalityTest
        `w`, `p`, and `normal`, which is True where normality is not rejected.

    Examples
    --------
    >>> result = normality_test([1, 1.1, 1.2, 1.3, 1.4, 9])
    >>> round(result.w, 3), result.normal
    (0.54, False)
    """
    alpha = 1 - check_level(level)
    readings = as_readings(values, "values", at_least=3)
    SHAPIRO_WILK_VALUES.check(readings.size, "values")
    if not (sd := standard_deviation(readings)):
        return NormalityTest(readings.size)
    from scipy.stats import shapiro

    # Standardised, since the algorithm takes a range below 10⁻¹⁹ for none.
    w, p = map(float, shapiro(centre(readings)[1] / sd))
    return NormalityTest(readings.size, w, p, p >= alpha)
