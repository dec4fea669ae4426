"""The GUM's evaluation of a model: sensitivities, the budget, and the expanded uncertainty."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats
from xl_uncert.core.checks import check_positive
from xl_uncert.core.distributions import check_level
from xl_uncert.core.errors import OutOfRangeError, UndefinedError, WrongKindError
from xl_uncert.core.uncertainty.combination import combine, coverage_factor, welch_satterthwaite
from xl_uncert.core.uncertainty.correlations import correlated_groups
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.measurement import Measurement, set_up
from xl_uncert.core.uncertainty.models.derivatives import Linearisation, linearise
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.nonlinearity import doubt_of_first_order, second_order_uncertainty
from xl_uncert.core.uncertainty.statement import format_result
from xl_uncert.core.uncertainty.wording import listed, model_remarks

METHODS = ("exact", "numeric", "kragten")

# A difference must be this many times the rounding error of the model's value to be of use.
_SIGNIFICANT = 1000


@dataclass(frozen=True)
class BudgetLine:
    """`contribution` is |c|·u (GUM 5.1.3), and `share` its square as a fraction of the variance."""

    input: Input
    sensitivity: float | None
    contribution: float
    share: float | None


@dataclass(frozen=True)
class Propagation:
    """The result of `propagate`. What takes further work is calculated when it is asked for."""

    value: float
    u: float
    level: float
    _given_k: float | None = field(repr=False)
    _measurement: Measurement = field(repr=False)
    _sensitivities: Floats = field(repr=False, compare=False)
    _contributions: Floats = field(repr=False, compare=False)
    unit: str = field(default="", repr=False)

    @property
    def u_relative(self) -> float | None:
        return self.u / abs(self.value) if self.value else None

    @cached_property
    def dof(self) -> float:
        """The effective degrees of freedom (GUM G.4.1); infinite where u is zero.

        Inputs that are correlated with each other form one term: their joint variance, with the
        smallest of their degrees of freedom (Willink 2007).
        """
        dofs = np.array([quantity.dof for quantity in self._measurement.inputs], dtype=np.float64)
        groups, matrix = self._correlated_groups, self._measurement.matrix
        if not self.u:
            return min((float(dofs[group].min()) for group in groups), default=math.inf)
        shares = (self._contributions / self.u) ** 2
        for group in groups:
            assert matrix is not None
            joint = combine(self._contributions[group], matrix[np.ix_(group, group)])
            shares[group] = 0
            shares[group[0]], dofs[group[0]] = (joint / self.u) ** 2, dofs[group].min()
        return welch_satterthwaite(shares, dofs)

    @property
    def k(self) -> float:
        return self._given_k or coverage_factor(self.dof, self.level)

    @property
    def expanded(self) -> float:
        return self.k * self.u

    @property
    def lower(self) -> float:
        return self.value - self.expanded

    @property
    def upper(self) -> float:
        return self.value + self.expanded

    @cached_property
    def u_second_order(self) -> float | None:
        with np.errstate(all="ignore"):
            return second_order_uncertainty(self._measurement)

    @property
    def statement(self) -> str:
        """The result as a certificate gives it (GUM 7.2.3)."""
        if not self.u:
            raise UndefinedError("u is zero, so there is no uncertainty to state; see warning.")
        level = "" if self._given_k else f", {100 * self.level:.10g} % coverage"
        return (
            f"{format_result(self.value, self.expanded, unit=self.unit)} (k = {self.k:.3g}{level})"
        )

    @property
    def budget(self) -> tuple[BudgetLine, ...]:
        columns = self._sensitivities.tolist(), np.abs(self._contributions).tolist()
        return tuple(
            BudgetLine(
                quantity,
                sensitivity if math.isfinite(sensitivity) else None,
                contribution,
                (contribution / self.u) ** 2 if self.u else None,
            )
            for quantity, sensitivity, contribution in zip(
                self._measurement.inputs, *columns, strict=True
            )
        )

    @property
    def signed_contributions(self) -> Floats:
        """cᵢ·uᵢ for each input."""
        return self._contributions.copy()

    @property
    def is_correlated(self) -> bool:
        return self._measurement.matrix is not None

    @property
    def correlation_share(self) -> float | None:
        """The fraction of the variance that the covariances add; negative if they take away."""
        return 1 - (combine(self._contributions, None) / self.u) ** 2 if self.u else None

    @cached_property
    def warning(self) -> str:
        """What the user should know before trusting the result; "" if there is nothing."""
        measurement = self._measurement
        names = measurement.model.names
        with np.errstate(all="ignore"):
            doubt = doubt_of_first_order(measurement, self.u_second_order)
        sentences = []
        if doubt:
            sentences.append(f"{doubt}, so first order is not to be trusted: use Monte Carlo.")
        elif not self.u:
            sentences.append("u is zero: no input contributes, or the contributions cancel.")
        sentences += model_remarks(measurement)
        for group in self._correlated_groups:
            if any(measurement.inputs[index].dof < math.inf for index in group):
                sentences.append(
                    f"{listed(names[index] for index in group)} are correlated, so they form one "
                    "term of Welch–Satterthwaite, with the smallest of their degrees of freedom."
                )
        return " ".join(sentences)

    @cached_property
    def _correlated_groups(self) -> list[list[int]]:
        matrix = self._measurement.matrix
        contributing = np.flatnonzero(self._contributions).tolist()
        return [] if matrix is None else correlated_groups(matrix, contributing)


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
