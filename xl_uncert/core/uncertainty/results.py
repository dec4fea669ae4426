"""What the law of propagation gives: the budget, the expanded uncertainty and the warning."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.errors import UndefinedError
from xl_uncert.core.uncertainty.combination import combine, coverage_factor, welch_satterthwaite
from xl_uncert.core.uncertainty.correlations import correlated_groups
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.measurement import Measurement
from xl_uncert.core.uncertainty.nonlinearity import doubt_of_first_order, second_order_uncertainty
from xl_uncert.core.uncertainty.statement import format_result
from xl_uncert.core.uncertainty.wording import listed, model_remarks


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
        """A line for each input, in their order."""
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
