"""What the nonlinear fit needs to know of a family of curves."""

from typing import Any

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration.branches import Branch, scanned_branches, solve_on_branch


class Shape:
    """A family of curves y(x; θ). Outside its domain each result is NaN or infinite.

    θ is the form in which the parameters are fitted, such as ln c for a c that is above 0.
    Call the methods under `np.errstate(all="ignore")`.
    """

    # The word or formula, the names of the parameters, and what each of them means.
    name: str
    meanings: dict[str, str]
    # What to try when the fit fails, and why the curve may not reach a reading.
    advice: str
    out_of_reach = "which is at or beyond an asymptote of the curve"
    most_evaluations = 400

    def starts(self, xs: Floats, ys: Floats, weights: Floats) -> list[Floats]:
        """The values of θ from which to look for the minimum, the most promising first."""
        raise NotImplementedError

    def height(self, theta: Floats, x: Floats) -> Floats:
        raise NotImplementedError

    def jacobian(self, theta: Floats, x: Floats) -> Floats:
        """The derivatives of y by θ, one row for each x."""
        raise NotImplementedError

    def gradient(self, theta: Floats, x: Floats) -> Floats:
        """The derivative of y by x."""
        raise NotImplementedError

    def response(self, theta: Floats, x: Any) -> Any:
        """The same as `height`, in the operations of a model."""
        raise NotImplementedError

    def parameters(self, theta: Floats) -> tuple[Floats, Floats]:
        """The parameters as the user knows them, and their derivatives by θ, one row each."""
        return theta, np.eye(theta.size)

    def branches(self, theta: Floats, xs: Floats) -> list[Branch]:
        return scanned_branches(
            lambda x: self.height(theta, x), lambda x: self.gradient(theta, x), xs
        )

    def solve(self, theta: Floats, ys: Floats, branch: Branch) -> Floats:
        """The x on this branch for each y; NaN where there is none."""
        return solve_on_branch(
            lambda x: self.height(theta, x), lambda x: self.gradient(theta, x), ys, branch
        )
