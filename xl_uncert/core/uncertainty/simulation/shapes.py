"""The distributions of JCGM 101 6.4, each centred on zero and in units of its input's u."""

import math
import sys
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from xl_uncert.core.arrays import Floats
from xl_uncert.core.uncertainty.distributions import HALF_WIDTHS, split_distribution
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.simulation import quantiles
from xl_uncert.core.uncertainty.simulation.inversion import STEPS, Bits, QuantileTable


class Shape(NamedTuple):
    """A kind of distribution, with the one number that sets its shape.

    `parameter` is the degrees of freedom of `t`, u over the value for `lognormal`, (value/u)² for
    `gamma` and `poisson`, and otherwise the number in the brackets.
    """

    distribution: str
    parameter: float = 0.0

    @property
    def sd(self) -> float:
        if self.distribution != "t":
            return 1.0
        return math.sqrt(self.parameter / (self.parameter - 2)) if self.parameter > 2 else math.inf

    def draw(self, bits: Bits, out: Floats, spare: Floats | None = None) -> float:
        """Uses up `bits` to fill `out`. Gives a factor yet to be applied, which saves a pass."""
        if self.distribution == "rectangular":
            # Odd numbers lie evenly about 0, and are never 0.
            bits |= 1
            out[:] = bits.view(np.int32)
            return 2 * HALF_WIDTHS["rectangular"] / STEPS
        if self.distribution == "lognormal":
            _table(NORMAL).look_up(bits, out, spare)
            out[:] = self.from_normal(out)
        elif self.distribution == "poisson":
            # The straight pieces of a table would fall between the whole numbers.
            above_half = (bits + (0.5 - STEPS / 2)) / STEPS
            out[:] = self.quantile(0.5 - np.abs(above_half), above_half)
        else:
            _table(self).look_up(bits, out, spare)
        return 1.0

    def from_normal(self, z: Floats) -> Floats:
        """The values that have the same ranks as these standard normal ones."""
        if self.distribution == "normal":
            return z
        if self.distribution == "lognormal":
            variance = math.log1p(self.parameter**2)
            return np.expm1(math.sqrt(variance) * z - variance / 2) / self.parameter
        # From the tail beyond z, which keeps its digits where the probability below z would be 1.
        return self.quantile(special.ndtr(-np.abs(z)), z)

    def draw_from_normal(self, z: Floats) -> None:
        """`from_normal` in place, and as true as a draw needs to be."""
        if self.distribution in ("t", "gamma", "curvilinear"):
            self.draw(np.minimum(special.ndtr(z) * STEPS, STEPS - 1).astype(np.uint32), z)
        elif self != NORMAL:
            z[:] = self.from_normal(z)

    def quantile(self, tail: Floats, side: Floats) -> Floats:
        """Where tails of these probabilities begin, each on the side that `side` points to."""
        return quantiles.quantile(self.distribution, self.parameter, tail, side)

    def steps_in_normal(self) -> Floats | None:
        """For counts, the normal values at which `from_normal` goes up by one."""
        return quantiles.poisson_steps(self.parameter) if self.distribution == "poisson" else None

    def tidy(self, draws: Floats, quantity: Input) -> None:
        """Takes out the rounding errors that would put a draw below 0, or beside a whole count."""
        if self.distribution == "gamma":
            np.maximum(draws, quantity.value * sys.float_info.epsilon, out=draws)
        elif self.distribution == "poisson":
            step = quantity.value / self.parameter
            draws[:] = np.rint(draws / step) * (1.0 if math.isclose(step, 1) else step)


NORMAL = Shape("normal")


def shape_of(quantity: Input) -> Shape:
    if quantity.distribution == "lognormal":
        return Shape("lognormal", quantity.u / quantity.value)
    if quantity.distribution == "t":
        return Shape("t", quantity.dof) if quantity.dof < math.inf else NORMAL
    if quantity.distribution in ("gamma", "poisson"):
        ratio = min(max(quantity.value / quantity.u, 1e-100), 1e100)
        return Shape(quantity.distribution, ratio**2)
    return Shape(*split_distribution(quantity.distribution))


# Room for as many shapes as a model can have inputs: each block asks for them all in turn.
@lru_cache(maxsize=1024)
def _table(shape: Shape) -> QuantileTable:
    return QuantileTable(shape.quantile)
