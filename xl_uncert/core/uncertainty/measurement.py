"""A model together with its inputs: what both the GUM and the Monte Carlo method start from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats
from xl_uncert.core.uncertainty.correlations import correlation_matrix
from xl_uncert.core.uncertainty.inputs import Input, model_over
from xl_uncert.core.uncertainty.models.guards import look_past_guards
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.models.rounding import look_through_rounding


@dataclass(frozen=True, eq=False)
class Measurement:
    """`matrix` is None for independent inputs; `roundings` are those that `model` looks through."""

    model: Model
    inputs: tuple[Input, ...]
    matrix: Floats | None
    roundings: tuple[str, ...]

    @property
    def values(self) -> list[float]:
        return [quantity.value for quantity in self.inputs]

    @property
    def uncertainties(self) -> Floats:
        return np.array([quantity.u for quantity in self.inputs], dtype=np.float64)

    def moved_one_by_one(self, distances: Floats) -> Floats:
        """The model's value with each input in turn moved by its distance, the others staying."""
        results = np.empty(len(self.inputs))
        group = max(1, 2**22 // (self.model.first_step + len(self.model.steps)))
        for start in range(0, len(results), group):
            moved = np.arange(start, min(start + group, len(results)))
            point: list[object] = list(map(np.float64, self.values))
            for index in moved:
                point[index] = self.inputs[index].value + distances[index] * (moved == index)
            results[moved] = self.model.slots(point)[self.model.output]
        return results


def set_up(
    model: Model | str, inputs: Sequence[Input], correlations: ArrayLike | None
) -> Measurement:
    values, us = [q.value for q in inputs], [q.u for q in inputs]
    unguarded = look_past_guards(model_over(model, inputs), values, us)
    unrounded, roundings = look_through_rounding(unguarded, values, us)
    matrix = correlation_matrix(correlations, len(inputs))
    return Measurement(unrounded, tuple(inputs), matrix, tuple(roundings))
