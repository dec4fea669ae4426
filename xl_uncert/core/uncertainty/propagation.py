"""The GUM's evaluation of a model: from its sensitivities to the combined uncertainty."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats
from xl_uncert.core.checks import check_positive
from xl_uncert.core.distributions import check_level
from xl_uncert.core.errors import OutOfRangeError, UndefinedError, WrongKindError
from xl_uncert.core.uncertainty.combination import combine
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.measurement import Measurement, set_up
from xl_uncert.core.uncertainty.models.derivatives import Linearisation, linearise
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.results import Propagation

METHODS = ("exact", "numeric", "kragten")

# A difference must be this many times the rounding error of the model's value to be of use.
_SIGNIFICANT = 1000


@np.errstate(all="ignore")
def propagate(
    model: Model | str,
    inputs: Sequence[Input],
    correlations: ArrayLike | None = None,
    level: float = 0.95,
    method: str = "exact",
    k: float | None = None,
) -> Propagation:
    """The law of propagation of uncertainty (GUM 5.1.2, 5.2.2), expanded as in GUM 6 and G.

    Parameters
    ----------
    model : Model or str
        The measurement model, or a formula over the names of the inputs.
    inputs : sequence of Input
        The input quantities.
    correlations : array_like, optional
        The inputs' correlation matrix, or one number for two inputs.
    level : float, optional
        The coverage probability, as a fraction.
    method : str, optional
        How sensitivities are found: `exact` (automatic differentiation), `numeric` (a central
        difference over ±u, GUM 5.1.3) or `kragten` (a forward difference over u).
    k : float, optional
        A coverage factor in place of Student's t.

    Returns
    -------
    Propagation
        With `value`, `u`, `dof`, `k`, `expanded`, `statement`, `budget` and `warning`, among
        others.

    Examples
    --------
    >>> energy = propagate("0.5*m*v^2", [Input("m", 0.45, 0.01), Input("v", 10.8, 0.05)], k=2)
    >>> energy.statement
    '26.2 ± 1.3 (k = 2)'
    """
    if method not in METHODS:
        raise WrongKindError(f"method must be one of: {', '.join(METHODS)}.")
    if k is not None:
        check_positive(k, "k")
    return propagate_through(set_up(model, inputs, correlations), check_level(level), method, k)


def propagate_through(
    measurement: Measurement, level: float, method: str = "exact", k: float | None = None
) -> Propagation:
    tangent = linearise(measurement.model, measurement.values)
    if not math.isfinite(tangent.value):
        raise OutOfRangeError(
            f"model has no value at the values of its inputs: {tangent.fault} gives an error."
        )
    exact = method == "exact"
    sensitivities = tangent.gradient if exact else _differences(measurement, tangent, method)
    # In plain floats, since numpy takes longer than this over the few inputs of most budgets.
    pairs = zip(sensitivities.tolist(), measurement.inputs, strict=True)
    products = [slope * each.u if each.u else 0.0 for slope, each in pairs]
    contributions = np.array(products, dtype=np.float64)
    if not all(map(math.isfinite, products)):
        name = measurement.inputs[int(np.isfinite(contributions).argmin())].name
        raise OutOfRangeError(
            f"model has no finite slope at the value of {name}, so first order does not apply; "
            "use Monte Carlo."
            if exact
            else f"model has no value when {name} is moved by its standard uncertainty."
        )
    u = combine(contributions, measurement.matrix)
    return Propagation(tangent.value, u, level, k, measurement, sensitivities, contributions)


def output_correlation(
    model1: Model | str,
    model2: Model | str,
    inputs: Sequence[Input],
    correlations: ArrayLike | None = None,
) -> float:
    """The correlation coefficient of two outputs of the same inputs (GUM H.2.3, equation H.9).

    Parameters
    ----------
    model1, model2 : Model or str
        The models of the two outputs.
    inputs : sequence of Input
        The inputs that they share.
    correlations : array_like, optional
        The inputs' correlation matrix, or one number for two inputs.

    Returns
    -------
    float
        The correlation coefficient, from −1 to 1.

    Examples
    --------
    >>> round(output_correlation("a + b", "a - b", [Input("a", 0, 2), Input("b", 0, 1)]), 12)
    0.6
    """
    first, second = (propagate(model, inputs, correlations) for model in (model1, model2))
    if not (first.u and second.u):
        raise UndefinedError(f"model{2 if first.u else 1} has no uncertainty, so no correlation.")
    one, other = first.signed_contributions / first.u, second.signed_contributions / second.u
    matrix = first._measurement.matrix
    return float(np.clip(one @ (other if matrix is None else matrix @ other), -1, 1))


def _differences(measurement: Measurement, tangent: Linearisation, method: str) -> Floats:
    values, u = np.array(measurement.values, dtype=np.float64), measurement.uncertainties
    back = u if method == "numeric" else 0 * u
    change = measurement.moved_one_by_one(u) - measurement.moved_one_by_one(-back)
    # A u of zero, or one that is lost in the value's last digits, leaves the difference's limit.
    lost = (
        np.maximum(np.abs(change), np.abs(tangent.gradient * u)) <= _SIGNIFICANT * tangent.roundoff
    )
    return np.where(lost | (u == 0), tangent.gradient, change / ((values + u) - (values - back)))
