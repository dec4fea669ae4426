"""Several models on the same trials, for the covariance of their outputs (JCGM 102 7.6)."""

from collections.abc import Sequence

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.errors import UndefinedError
from xl_uncert.core.uncertainty.measurement import Measurement
from xl_uncert.core.uncertainty.simulation.monte_carlo import (
    DEFAULT_SEED,
    DEFAULT_TRIALS,
    obstacle_to_u,
)
from xl_uncert.core.uncertainty.simulation.program import Program
from xl_uncert.core.uncertainty.simulation.trials import Trials, refuse_failures


def simulate_covariance(measurements: Sequence[Measurement]) -> Floats:
    """The measurements differ in their models alone. A trial counts if all have a value in it."""
    for position, measurement in enumerate(measurements, 1):
        if cause := obstacle_to_u(measurement):
            raise UndefinedError(f"models at position {position} has no variance: {cause}.")
    used = {index for measurement in measurements for index in measurement.model.used}
    trials = Trials(measurements[0], DEFAULT_SEED, used)
    programs = [Program(measurement.model) for measurement in measurements]
    outputs = len(programs)
    count, totals, products = 0, np.zeros(outputs), np.zeros((outputs, outputs))
    centres = None
    for block, start in enumerate(range(0, DEFAULT_TRIALS, trials.block_size)):
        values = np.empty((outputs, min(trials.block_size, DEFAULT_TRIALS - start)))
        point = trials.inputs_in(block, values.shape[1])
        for program, row in zip(programs, values, strict=True):
            program.run(point, program.workspace(np.empty_like(row)), row)
        values = values[:, np.isfinite(values).all(axis=0)]
        # Sums are taken about a typical value, so that a large mean costs no digits.
        centres = np.median(values[:, :1000], axis=1, keepdims=True) if centres is None else centres
        values -= centres
        count += values.shape[1]
        totals += values.sum(axis=1)
        products += np.einsum("ik,jk->ij", values, values)
    refuse_failures(DEFAULT_TRIALS - count, DEFAULT_TRIALS)
    covariance: Floats = (products - np.outer(totals, totals) / count) / (count - 1)
    return covariance
