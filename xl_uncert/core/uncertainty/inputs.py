"""Input quantities, and the model that belongs to them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from xl_uncert.core.checks import check_dof, check_finite, check_not_negative, check_positive
from xl_uncert.core.errors import RefusalError, WrongKindError
from xl_uncert.core.limits import INPUTS
from xl_uncert.core.uncertainty.distributions import split_distribution
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.models.text import parse_model

_FROM_ZERO = frozenset({"lognormal", "gamma", "poisson"})


@dataclass(frozen=True)
class Input:
    """An input quantity (GUM 4.1).

    Parameters
    ----------
    name : str
        What the model calls it.
    value : float
        Its estimate, which is the mean of its distribution.
    u : float
        Its standard uncertainty, whatever the distribution. For `t` it is the scale, s/√n, as in
        JCGM 101 6.4.9.
    distribution : str, optional
        `normal`, `rectangular`, `triangular`, `arcsine`, `t`, `lognormal`, `exponential`, `gamma`,
        `poisson`, or one with a number, as in `trapezoidal(0.5)` and `curvilinear(0.1)`.
    dof : float, optional
        Its degrees of freedom, infinite by default.

    Examples
    --------
    >>> Input("m", 0.45, 0.01, "rectangular")
    Input(name='m', value=0.45, u=0.01, distribution='rectangular', dof=inf)
    """

    name: str
    value: float
    u: float
    distribution: str = "normal"
    dof: float = math.inf

    def __post_init__(self) -> None:
        # A table has many rows, so the usual case is settled without wording a refusal.
        plain = type(self.value) is type(self.u) is type(self.dof) is float
        if not (plain and math.isfinite(self.value) and 0 <= self.u < math.inf and self.dof > 0):
            check_finite(self.value, f"The value of {self.name}")
            check_not_negative(self.u, f"The standard uncertainty of {self.name}")
            check_dof(self.dof, f"The number of degrees of freedom of {self.name}")
        try:
            kind, _ = split_distribution(self.distribution)
        except RefusalError as refusal:
            raise type(refusal)(f"The distribution of {self.name} {refusal}.") from None
        if kind in _FROM_ZERO and (self.u or kind == "lognormal"):
            check_positive(self.value, f"The value of {self.name}, which is {kind},")


def model_over(model: Model | str, inputs: Sequence[Input]) -> Model:
    """The model, parsed if it is text, once it is known to belong to these inputs."""
    INPUTS.check(len(inputs), "inputs")
    names = tuple(quantity.name for quantity in inputs)
    if isinstance(model, str):
        return parse_model(model, names)
    if model.names != names:
        raise WrongKindError("model was made for other inputs, or for another order of them.")
    return model
