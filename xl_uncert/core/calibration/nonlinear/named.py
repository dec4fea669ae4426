"""The nonlinear curves that have a name, and find their own starting values."""

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration.nonlinear.exponential import Exponential, Power
from xl_uncert.core.calibration.nonlinear.logistic import Logistic
from xl_uncert.core.calibration.nonlinear.shape import Shape
from xl_uncert.core.errors import OutOfRangeError

NAMED_SHAPES = ("4pl", "5pl", "5pl-mirror", "exponential", "power")


def named_shape(name: str, xs: Floats) -> Shape:
    if name == "exponential":
        return Exponential(float(xs.min() / 2 + xs.max() / 2))
    if xs.min() < 0:
        raise OutOfRangeError(
            f"known_xs holds {xs.min():g}, but curve {name} needs x of 0 or more; give the "
            "concentrations, not their logarithms."
        )
    if name == "power":
        return Power(float(np.log(xs[xs > 0]).mean()) if xs.any() else 0.0)
    return Logistic(name)
