"""From the contributions of a budget to its combined uncertainty, degrees of freedom and k."""

import math
import sys

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats, as_floats, mask_of, require_equal_sizes
from xl_uncert.core.checks import check_dof, check_not_negative
from xl_uncert.core.distributions import t_two_sided
from xl_uncert.core.errors import OutOfRangeError, UndefinedError, WrongKindError
from xl_uncert.core.uncertainty.correlations import correlation_matrix

# Welch–Satterthwaite may give 3.9999999999999996 for 4, which must not be rounded down to 3.
_DOF_SLACK = 1e-12


def combined_uncertainty(
    uncertainties: ArrayLike,
    sensitivities: ArrayLike | None = None,
    correlations: ArrayLike | None = None,
) -> float:
    """The law of propagation of uncertainty (GUM 5.1.2 and 5.2.2).

    Parameters
    ----------
    uncertainties : array_like
        The standard uncertainty of each input.
    sensitivities : array_like, optional
        The sensitivity coefficient of each, with its sign; 1 by default.
    correlations : array_like, optional
        The inputs' correlation matrix, or one number for two inputs.

    Returns
    -------
    float
        The combined standard uncertainty.

    Examples
    --------
    >>> combined_uncertainty([3, 2], sensitivities=[1, -2])
    5.0
    """
    contributions = _contributions(uncertainties, sensitivities)
    return combine(contributions, correlation_matrix(correlations, contributions.size))


def effective_dof(
    uncertainties: ArrayLike, dofs: ArrayLike, sensitivities: ArrayLike | None = None
) -> float:
    """The Welch–Satterthwaite formula for independent inputs (GUM G.4.1), not rounded.

    Parameters
    ----------
    uncertainties : array_like
        The standard uncertainty of each input.
    dofs : array_like
        The degrees of freedom of each, which may be infinite.
    sensitivities : array_like, optional
        The sensitivity coefficient of each, with its sign; 1 by default.

    Returns
    -------
    float
        The effective degrees of freedom.

    Examples
    --------
    >>> effective_dof([1, 1], [4, math.inf])
    16.0
    """
    contributions = _contributions(uncertainties, sensitivities)
    if mask_of(dofs) is not None:
        raise WrongKindError("dofs is masked, but needs every value; give inf where there is none.")
    dofs = np.atleast_1d(np.asarray(dofs, dtype=np.float64))
    require_equal_sizes(uncertainties=contributions, dofs=dofs)
    for position, dof in enumerate(dofs, 1):
        check_dof(dof, f"dofs at position {position}")
    if not contributions.any():
        raise UndefinedError("uncertainties add up to zero, which has no degrees of freedom.")
    return welch_satterthwaite((contributions / combine(contributions, None)) ** 2, dofs)


def coverage_factor(dof: float, level: float = 0.95) -> float:
    """Student's t, with the degrees of freedom rounded down (GUM G.4.1).

    Parameters
    ----------
    dof : float
        The degrees of freedom: 1 or more, or infinite.
    level : float, optional
        The coverage probability, as a fraction.

    Returns
    -------
    float
        The coverage factor k.

    Examples
    --------
    >>> round(coverage_factor(16.7, 0.99), 2)
    2.92
    """
    whole = float(np.floor(dof * (1 + _DOF_SLACK)))
    if not whole >= 1:
        raise OutOfRangeError(f"dof is {dof:g}, but a coverage factor needs at least 1.")
    return t_two_sided(level, whole)


def combine(contributions: Floats, matrix: Floats | None) -> float:
    """The standard deviation of a sum of signed contributions with these correlations."""
    independent = math.hypot(*contributions.tolist())
    if matrix is None or independent == 0:
        return independent
    scaled = contributions / independent
    variance = float(scaled @ matrix @ scaled)
    # What is left of contributions that cancel is rounding error, of either sign.
    return 0.0 if variance < sys.float_info.epsilon else independent * math.sqrt(variance)


def welch_satterthwaite(shares: Floats, dofs: Floats) -> float:
    """`shares` are the inputs' fractions of the combined variance."""
    inverse = float((shares**2 / dofs).sum())
    dof = 1 / inverse if inverse else math.inf
    return float(round(dof)) if dof < 1e6 and abs(dof - round(dof)) < _DOF_SLACK * dof else dof


def _contributions(uncertainties: ArrayLike, sensitivities: ArrayLike | None) -> Floats:
    standard = as_floats(uncertainties, "uncertainties", at_least=1)
    lowest = int(standard.argmin())
    check_not_negative(standard[lowest], f"uncertainties at position {lowest + 1}")
    if sensitivities is None:
        return standard
    coefficients = as_floats(sensitivities, "sensitivities")
    require_equal_sizes(uncertainties=standard, sensitivities=coefficients)
    return standard * coefficients
