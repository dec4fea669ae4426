"""The reproducibility that collaborative trials usually find at a given concentration."""

import math
from dataclasses import dataclass

from xl_uncert.core.checks import check_finite, check_not_negative
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.results import ShortRepr

# Thompson (2000) keeps Horwitz's curve between these mass fractions.
_LOWEST, _HIGHEST = 1.2e-7, 0.138
_TRACE_RSD = 0.22


@dataclass(frozen=True, repr=False)
class Horwitz(ShortRepr):
    """Relative standard deviations, as fractions. The ratios are None without an `rsd`."""

    predicted: float
    predicted_thompson: float
    horrat: float | None = None
    horrat_thompson: float | None = None


def horwitz(mass_fraction: float, rsd: float | None = None) -> Horwitz:
    """Horwitz's reproducibility RSD, 2^(1 − ½·log₁₀C) %, and Thompson's amendment of its ends.

    Parameters
    ----------
    mass_fraction : float
        The concentration C, above 0 and at most 1: 1 mg/kg is 1e-6.
    rsd : float, optional
        The relative standard deviation that was found, as a fraction.

    Returns
    -------
    Horwitz
        Both predictions, and with `rsd` the HorRat, which is `rsd` over each.

    Examples
    --------
    >>> horwitz(1e-6, rsd=0.12)
    Horwitz(predicted=0.16, predicted_thompson=0.16, horrat=0.75, horrat_thompson=0.75)
    """
    if not 0 < check_finite(mass_fraction, "mass_fraction") <= 1:
        raise OutOfRangeError(
            f"mass_fraction is {mass_fraction:g}, but must be above 0 and at most 1: 1 mg/kg is "
            "1E-6."
        )
    predicted = thompson = 2 ** (1 - math.log10(mass_fraction) / 2) / 100
    if mass_fraction < _LOWEST:
        thompson = _TRACE_RSD
    elif mass_fraction > _HIGHEST:
        thompson = 0.01 / math.sqrt(mass_fraction)
    if rsd is None:
        return Horwitz(predicted, thompson)
    if check_not_negative(rsd, "rsd") >= 1:
        raise OutOfRangeError(
            f"rsd is {rsd:g}, but must be a fraction below 1: give 0.12 or 12%, not 12."
        )
    return Horwitz(predicted, thompson, rsd / predicted, rsd / thompson)
