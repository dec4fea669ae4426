"""What the first-order law of propagation leaves out."""

import math

import numpy as np

from xl_uncert.core.uncertainty.combination import combine
from xl_uncert.core.uncertainty.correlations import matrix_power
from xl_uncert.core.uncertainty.distributions import extent
from xl_uncert.core.uncertainty.measurement import Measurement
from xl_uncert.core.uncertainty.models.derivatives import higher_derivatives, linearise

# Each input is moved by this many standard uncertainties, or to the end of its distribution.
_REACH = 2.0
# First order is doubted if second order changes u by this fraction,
_TOLERATED_CHANGE = 0.05
# or if the model then strays from its tangent by this fraction of u.
_TOLERATED_BEND = 0.25
_ROUNDOFF_MARGIN = 100


def second_order_uncertainty(measurement: Measurement) -> float | None:
    """u with the terms of the note to GUM 5.1.2, extended to correlated normal inputs.

    None where the derivatives do not exist, or the series gives a negative variance.
    """
    model, matrix, u = measurement.model, measurement.matrix, measurement.uncertainties
    uncertain = u > 0
    # In terms of independent standard normal z, the inputs are values + root @ z.
    root = np.diag(u) if matrix is None else u[:, None] * matrix_power(matrix, 0.5)
    second, third = higher_derivatives(model, measurement.values, root)
    root = root[uncertain]
    slopes = linearise(model, measurement.values).gradient[uncertain] @ root
    curvatures = root.T @ second[uncertain]
    bends = third[uncertain].sum(axis=1) @ root
    scale = float(np.abs(np.concatenate([slopes, curvatures.ravel()])).max()) or 1.0
    slopes, curvatures, bends = slopes / scale, curvatures / scale, bends / scale
    variance = float(slopes @ slopes + (curvatures**2).sum() / 2 + slopes @ bends)
    return scale * math.sqrt(variance) if 0 <= variance < math.inf else None


def doubt_of_first_order(measurement: Measurement, u_second_order: float | None) -> str:
    """Why first order is not to be trusted, as the start of a sentence; "" if it is."""
    tangent = linearise(measurement.model, measurement.values)
    uncertainties = measurement.uncertainties
    contributions = np.where(uncertainties > 0, tangent.gradient * uncertainties, 0)
    u = combine(contributions, measurement.matrix)
    noise = _ROUNDOFF_MARGIN * tangent.roundoff
    if u_second_order is None or not math.isfinite(u):
        return "The model is too far from linear for a series expansion"
    if abs(u_second_order - u) > _TOLERATED_CHANGE * u + noise:
        return f"Second-order terms change u from {u:.3g} to {u_second_order:.3g}"
    # Derivatives see neither a corner nor a jump nor the edge of the domain close by.
    extents = [extent(each.distribution, each.value, each.u) for each in measurement.inputs]
    below, above = np.minimum(_REACH, extents).T
    tolerated = _TOLERATED_BEND * max(u, combine(contributions, None)) + noise
    for side in (above, -below):
        moved = measurement.moved_one_by_one(side * uncertainties)
        bends = np.abs(moved - tangent.value - side * contributions)
        worst = int(bends.argmax())
        if not bends[worst] <= tolerated:
            fault = "has no value" if math.isnan(bends[worst]) else "bends or jumps"
            return f"The model {fault} within the uncertainty of {measurement.inputs[worst].name}"
    return ""
