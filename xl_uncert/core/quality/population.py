"""The true values of the items that a lab tests, as nodes and weights to integrate over."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from xl_uncert.core.arrays import Floats
from xl_uncert.core.checks import check_finite, check_positive
from xl_uncert.core.distributions import normal_cdf, normal_quantile
from xl_uncert.core.errors import OutOfRangeError, WrongKindError

DISTRIBUTIONS = ("normal", "gamma")
# Panels of this width in standard deviations, out to where a normal density is below 1e-300.
STEPS = np.arange(-37.5, 38, 1.5)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
# A gamma density may be infinite at 0, so its panels halve towards there this often.
_HALVINGS = 100


@dataclass(frozen=True)
class Population:
    distribution: str
    mean: float
    sd: float

    @property
    def origin(self) -> float:
        """Positions count from here, so that a narrow tolerance far from 0 keeps its digits."""
        return self.mean if self.distribution == "normal" else 0.0

    def quadrature(self, cuts: Floats) -> tuple[Floats, Floats]:
        """Gauss–Legendre nodes, and the share of the items that each stands for.

        A panel ends at each of `cuts`: give them wherever the integrand changes quickly.
        """
        if self.distribution == "normal":
            nodes, widths = _panels(self.sd * STEPS, cuts)
            weights = widths * np.exp(-0.5 * (nodes / self.sd) ** 2)
            return nodes, weights / weights.sum()
        shape = (self.mean / self.sd) ** 2
        scale, tails = self.mean / shape, special.ndtr(STEPS[STEPS <= 0])
        halves = 0.5 ** np.arange(_HALVINGS) * max(shape, 1)
        quantiles = [special.gammaincinv(shape, tails), special.gammainccinv(shape, tails)]
        edges = np.maximum(np.concatenate([*quantiles, halves]), halves[-1])
        nodes, widths = _panels(scale * edges, cuts)
        ratio = nodes / self.mean
        log_density = shape * (np.log(ratio) - (ratio - 1)) - np.log(ratio)
        weights = widths * np.exp(log_density - log_density.max())
        near_zero = special.gammainc(shape, halves[-1])
        weights *= (1 - near_zero) / weights.sum()
        return np.append(nodes, scale * halves[-1] / 2), np.append(weights, near_zero)


def _panels(edges: Floats, cuts: Floats) -> tuple[Floats, Floats]:
    inside = cuts[(cuts > edges.min()) & (cuts < edges.max())]
    edges = np.unique(np.concatenate([edges, inside]))
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()


def describe_population(
    low: float,
    high: float,
    in_tolerance: float | None,
    mean: float | None,
    sd: float | None,
    distribution: str,
) -> Population:
    """From a mean and either a standard deviation or the share between the limits."""
    if distribution not in DISTRIBUTIONS:
        raise WrongKindError(f'distribution is "{distribution}", but must be normal or gamma.')
    if (sd is None) == (in_tolerance is None):
        found = "empty" if sd is None else "given"
        raise WrongKindError(f"sd and in_tolerance are both {found}, but exactly one is needed.")
    if mean is None and math.isinf(high - low):
        raise WrongKindError("mean is empty, but is needed where there is only one limit.")
    mean = (low + high) / 2 if mean is None else check_finite(mean, "mean")
    if distribution == "gamma":
        if in_tolerance is not None:
            raise WrongKindError("in_tolerance needs a normal distribution; for gamma, give sd.")
        check_positive(mean, "mean of a gamma distribution")
    if sd is None:
        assert in_tolerance is not None
        sd = _sd_for_share(in_tolerance, *sorted([mean - low, high - mean]))
    return Population(distribution, mean, check_positive(sd, "sd"))


def _sd_for_share(share: float, near: float, far: float) -> float:
    """The normal distribution with this share between limits at these distances from its mean."""
    least = 0.5 if math.isinf(far) else 0.0
    if not least < check_finite(share, "in_tolerance") < 1:
        raise OutOfRangeError(
            f"in_tolerance is {share:g}, but must be above {least:g} and below 1, or 100 %."
        )
    if not near > 0:
        raise OutOfRangeError("mean is not inside the limits, which in_tolerance needs; give sd.")
    if math.isinf(far):
        return near / normal_quantile(share)
    z = -normal_quantile((1 - share) / 2)
    if math.isclose(near, far, rel_tol=1e-14):
        return near / z
    from scipy.optimize import brentq

    def excess(log_sd: float) -> float:
        sd = math.exp(log_sd)
        return normal_cdf(-near / sd) + normal_cdf(-far / sd) - (1 - share)

    return math.exp(brentq(excess, math.log(near / z / 2), math.log(2 * far / z), xtol=1e-15))
