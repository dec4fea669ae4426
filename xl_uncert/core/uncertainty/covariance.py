"""The covariance of several quantities: of the means of readings, and of a model's outputs."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats, mask_of
from xl_uncert.core.errors import OutOfRangeError, UndefinedError, WrongKindError
from xl_uncert.core.limits import INPUTS, Limit
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.measurement import set_up
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.propagation import METHODS, propagate_through
from xl_uncert.core.uncertainty.simulation.joint import simulate_covariance

COVARIANCE_METHODS = (*METHODS, "mc")
OUTPUTS = Limit(100, "models")


def type_a_covariance(readings: ArrayLike) -> Floats:
    """The covariance matrix of the means of simultaneous readings (GUM 5.2.3).

    Parameters
    ----------
    readings : array_like
        A row for each set of readings, and a column for each quantity. A row with a masked entry
        is dropped.

    Returns
    -------
    numpy.ndarray
        The sums of products of deviations, over n(n − 1).

    Examples
    --------
    >>> type_a_covariance([[1, 8], [3, 4]]).tolist()
    [[1.0, -2.0], [-2.0, 4.0]]
    """
    try:
        table = np.asarray(readings, dtype=np.float64)
    except (TypeError, ValueError):
        raise WrongKindError("readings must be rows of numbers, all of one length.") from None
    if table.ndim not in (1, 2):
        raise WrongKindError("readings must be rows of numbers, all of one length.")
    table = table[:, None] if table.ndim == 1 else table
    if (masked := mask_of(readings)) is not None:
        table = table[~masked.reshape(table.shape).any(axis=1)]
    INPUTS.check(table.shape[1], "readings")
    if not np.isfinite(table).all():
        raise OutOfRangeError("readings has a value that is not a finite number.")
    if (count := len(table)) < 2:
        raise OutOfRangeError(f"readings has too few complete rows: {count} of 2 needed.")
    # Taking off the first row first keeps the digits of readings with a large mean.
    deviations = table - table[0]
    deviations -= deviations.mean(axis=0)
    covariance: Floats = deviations.T @ deviations / (count * (count - 1))
    return covariance


@np.errstate(all="ignore")
def output_covariance(
    models: Sequence[Model | str],
    inputs: Sequence[Input],
    correlations: ArrayLike | None = None,
    method: str = "exact",
) -> Floats:
    """The covariance matrix of several outputs of the same inputs (JCGM 102 6.2).

    Parameters
    ----------
    models : sequence of Model or str
        One model for each output.
    inputs : sequence of Input
        The inputs that they share.
    correlations : array_like, optional
        The inputs' correlation matrix, or one number for two inputs.
    method : str, optional
        As for `propagate`, or `mc` for Monte Carlo with the default trials and seed.

    Returns
    -------
    numpy.ndarray
        A row and a column for each output. The matrix may be singular.

    Examples
    --------
    >>> output_covariance(["a + b", "a - b"], [Input("a", 0, 2), Input("b", 0, 1)]).tolist()
    [[5.0, 3.0], [3.0, 5.0]]
    """
    if method not in COVARIANCE_METHODS:
        raise WrongKindError(f"method must be one of: {', '.join(COVARIANCE_METHODS)}.")
    if isinstance(models, str) or not models:
        raise WrongKindError("models must be a list of one model or more.")
    OUTPUTS.check(len(models), "models")
    measurements = [set_up(model, inputs, correlations) for model in models]
    if method == "mc":
        return simulate_covariance(measurements)
    results = [propagate_through(measurement, 0.95, method) for measurement in measurements]
    contributions = np.array([result.signed_contributions for result in results])
    # Contributions that cancel would leave rounding error where `propagate` has 0.
    contributions[[not result.u for result in results]] = 0
    matrix = measurements[0].matrix
    covariance = (contributions if matrix is None else contributions @ matrix) @ contributions.T
    symmetric: Floats = (covariance + covariance.T) / 2
    return symmetric


def as_correlations(covariance: Floats) -> Floats:
    """The correlation matrix that belongs to a covariance matrix.

    Parameters
    ----------
    covariance : numpy.ndarray
        From `type_a_covariance` or `output_covariance`.

    Returns
    -------
    numpy.ndarray
        Fit to serve as `correlations`. A quantity without uncertainty has none, and is refused.

    Examples
    --------
    >>> as_correlations(np.array([[4.0, 3.0], [3.0, 9.0]])).tolist()
    [[1.0, 0.5], [0.5, 1.0]]
    """
    u = np.sqrt(np.diag(covariance))
    if not u.all():
        raise UndefinedError(
            f"Quantity {int(u.argmin()) + 1} has no uncertainty, so it has no correlation."
        )
    matrix: Floats = np.clip(covariance / np.outer(u, u), -1, 1)
    np.fill_diagonal(matrix, 1)
    return matrix
