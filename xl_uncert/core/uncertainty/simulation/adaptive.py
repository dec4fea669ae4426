"""How many trials are enough (JCGM 101 7.9)."""

import math

import numpy as np

from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.limits import TRIALS
from xl_uncert.core.uncertainty.simulation.summary import Summary, summarise
from xl_uncert.core.uncertainty.simulation.trials import MOST_FAILING, Trials
from xl_uncert.core.uncertainty.statement import last_place

# The standard may stop after two batches, but two can agree by chance.
_FEWEST_BATCHES = 10
# With this many batches, it is clear when the limit of trials is far out of reach.
_BATCHES_TO_GIVE_UP = 100
# By chance one batch may have more trials without a value than the whole run is allowed.
_FAILING_IN_A_BATCH = 10 * MOST_FAILING


def numerical_tolerance(u: float) -> float:
    """Half a unit in the second significant digit of u (JCGM 101 7.9.2)."""
    return 10.0 ** last_place(u, 2) / 2 if u else 0.0


def trials_needed(trials: Trials, level: float) -> int:
    """Add batches until the mean, u and both ends of the interval are stable to two digits of u.

    Where a few trials set u, it never settles. Then the ends alone decide.
    """
    blocks = math.ceil(max(100 / (1 - level), 10_000) / trials.block_size)
    size = blocks * trials.block_size
    batches: list[Summary] = []
    ends_alone = False
    while max(len(batches) + 1, _FEWEST_BATCHES) * size <= TRIALS.most:
        batches.append(summarise(trials, size, level, len(batches) * blocks, _FAILING_IN_A_BATCH))
        if len(batches) < _FEWEST_BATCHES:
            continue
        done = len(batches) * size
        scatter, tolerance = _scatter_and_tolerance(batches, ends_alone)
        if scatter <= tolerance:
            return done
        out_of_reach = scatter > tolerance * math.sqrt(TRIALS.most / done)
        if not math.isfinite(scatter) or (len(batches) >= _BATCHES_TO_GIVE_UP and out_of_reach):
            if ends_alone or all(batch.sd_is_stable for batch in batches):
                break
            ends_alone = True
    raise OutOfRangeError(
        f"trials is auto, but the results would not settle within the limit of {TRIALS}; "
        "give a number of trials."
    )


def _scatter_and_tolerance(batches: list[Summary], ends_alone: bool) -> tuple[float, float]:
    """Twice the largest standard error of the results, and what it may be."""
    results = np.array([(batch.mean, batch.sd, batch.lower, batch.upper) for batch in batches])
    if ends_alone:
        results = results[:, 2:]
        u = float(np.diff(results).mean()) / 4
    else:
        u = math.hypot(*results[:, 1]) / math.sqrt(len(batches))
    deviations = np.hypot.reduce(results - (results[0] + (results - results[0]).mean(axis=0)))
    scatter = 2 * float(deviations.max()) / math.sqrt(len(batches) * (len(batches) - 1))
    return scatter, numerical_tolerance(u) if math.isfinite(u) else 0.0
