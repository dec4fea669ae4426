"""The propagation of distributions by the Monte Carlo method (JCGM 101)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.distributions import check_level
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.limits import TRIALS
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.measurement import Measurement, set_up
from xl_uncert.core.uncertainty.models.derivatives import linearise
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.simulation import summary
from xl_uncert.core.uncertainty.simulation.adaptive import trials_needed
from xl_uncert.core.uncertainty.simulation.cache import cached_run
from xl_uncert.core.uncertainty.simulation.trials import Trials, refuse_failures
from xl_uncert.core.uncertainty.simulation.validation import confirms_gum
from xl_uncert.core.uncertainty.wording import model_remarks

TrialCount = int | Literal["auto"]

DEFAULT_TRIALS = 1_000_000
DEFAULT_SEED = 1
DEFAULT_BINS = 50
_MOST_BINS = 1000
# A cell shows whole numbers in full up to here.
_LARGEST_SEED = 10**15 - 1
# A histogram leaves out the trials beyond this coverage if they would stretch it this many times.
_CHARTED, _LONG_TAILS = 0.998, 3


@dataclass(frozen=True)
class Simulation:
    """The result of `simulate`.

    `mean` and `u` are None where they do not exist or a few trials would set them, and `why_no_u`
    then says why. `failed` trials had no value, and are left out.
    """

    mean: float | None
    u: float | None
    lower: float
    upper: float
    shortest_lower: float
    shortest_upper: float
    trials: int
    seed: int
    _validate: Callable[[], bool] = field(repr=False, compare=False)
    failed: int = field(default=0, repr=False)
    warning: str = field(default="", repr=False)
    why_no_u: str = field(default="", repr=False)

    @property
    def gum_valid(self) -> bool:
        """Whether the GUM's interval agrees to two digits of u. This may take further trials."""
        return self._validate()

    @property
    def expanded(self) -> float:
        return (self.upper - self.lower) / 2

    @property
    def k(self) -> float | None:
        return self.expanded / self.u if self.u else None


@dataclass(frozen=True)
class Histogram:
    """The result of `simulate_histogram`: equal bins, each with its probability density."""

    centres: tuple[float, ...]
    densities: tuple[float, ...]

    def __repr__(self) -> str:
        first, last = self.centres[0], self.centres[-1]
        return f"Histogram({len(self.centres)} bins, centred from {first:.6g} to {last:.6g})"


@np.errstate(all="ignore")
def simulate(
    model: Model | str,
    inputs: Sequence[Input],
    correlations: ArrayLike | None = None,
    level: float = 0.95,
    trials: TrialCount = DEFAULT_TRIALS,
    seed: int = DEFAULT_SEED,
) -> Simulation:
    """JCGM 101 7, with `auto` trials as in 7.9, and the validation of the GUM's result as in 8.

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
    trials : int or 'auto', optional
        The number of trials, or `auto` to run until two digits of u are stable.
    seed : int, optional
        Picks the random numbers. The same seed repeats the result.

    Returns
    -------
    Simulation
        With `mean`, `u`, the coverage intervals, `gum_valid` and `warning`, among others.

    Examples
    --------
    >>> total = simulate("a + b", [Input("a", 1, 0.3), Input("b", 2, 0.4, "rectangular")])
    >>> round(total.mean, 2), round(total.u, 2)
    (3.0, 0.5)
    """
    trials = _checked(trials, seed, check_level(level))
    measurement = set_up(model, inputs, correlations)
    count, found = cached_run(_run, measurement, level, trials, seed)
    why_no_mean, why_no_u = _missing_moments(measurement, found)
    sentences = [f"There is no {'mean or ' * bool(why_no_mean)}u: {why_no_u}."] * bool(why_no_u)
    if found.failed:
        sentences.append(
            f"The model has no value in {found.failed:,} of {count:,} trials, which are left out."
        )
    return Simulation(
        mean=None if why_no_mean else found.mean,
        u=None if why_no_u else found.sd,
        lower=found.lower,
        upper=found.upper,
        shortest_lower=found.shortest_lower,
        shortest_upper=found.shortest_upper,
        trials=count,
        seed=seed,
        _validate=partial(cached_run, confirms_gum, measurement, level, count, seed, found),
        failed=found.failed,
        warning=" ".join([*sentences, *model_remarks(measurement)]),
        why_no_u=why_no_u,
    )


@np.errstate(all="ignore")
def simulate_histogram(
    model: Model | str,
    inputs: Sequence[Input],
    bins: int = DEFAULT_BINS,
    correlations: ArrayLike | None = None,
    trials: TrialCount = DEFAULT_TRIALS,
    seed: int = DEFAULT_SEED,
) -> Histogram:
    """The probability density of the output in equal bins, from the trials of `simulate`.

    Parameters
    ----------
    model : Model or str
        The measurement model, or a formula over the names of the inputs.
    inputs : sequence of Input
        The input quantities.
    bins : int, optional
        The number of bins, up to 1,000.
    correlations : array_like, optional
        The inputs' correlation matrix, or one number for two inputs.
    trials : int or 'auto', optional
        The number of trials, or `auto` to run until two digits of u are stable.
    seed : int, optional
        Picks the random numbers. The same seed repeats the result.

    Returns
    -------
    Histogram
        The `centres` of the bins, and the `densities` there.

    Examples
    --------
    >>> found = simulate_histogram("x", [Input("x", 0, 3**-0.5, "rectangular")], bins=2)
    >>> [round(density, 2) for density in found.densities]
    [0.5, 0.5]
    """
    if not 1 <= bins <= _MOST_BINS:
        raise OutOfRangeError(f"bins is {bins:,}, but must be from 1 to {_MOST_BINS:,}.")
    trials = _checked(trials, seed, 0.95)
    return cached_run(_histogram, set_up(model, inputs, correlations), bins, trials, seed)


def _missing_moments(measurement: Measurement, found: summary.Summary) -> tuple[str, str]:
    """Why the trials give no mean, and why no u; "" for one that they do give."""
    used = (measurement.inputs[index] for index in measurement.model.used)
    students = [each for each in used if each.distribution == "t" and each.u]
    widest = min(students, key=lambda each: each.dof, default=None)
    unstable = (
        "a few trials far out would set it, as when a denominator comes near 0; the intervals stand"
    )
    why_no_mean, why_no_u = (
        unstable * (not found.mean_is_stable),
        unstable * (not found.sd_is_stable),
    )
    # Student's t has moments only of orders below its degrees of freedom (JCGM 101 6.4.9.4).
    if widest and widest.dof <= 2:
        why_no_u = (
            f"{widest.name} has a t distribution with too few degrees of freedom to have one; "
            "the intervals stand"
        )
        why_no_mean = why_no_u if widest.dof <= 1 else why_no_mean
    return why_no_mean, why_no_u


def obstacle_to_u(measurement: Measurement) -> str:
    """Why the default trials give no u; "" if they give one."""
    _, found = cached_run(_run, measurement, 0.95, DEFAULT_TRIALS, DEFAULT_SEED)
    return _missing_moments(measurement, found)[1]


def _checked(trials: TrialCount, seed: int, level: float) -> TrialCount:
    if not 0 <= seed <= _LARGEST_SEED:
        raise OutOfRangeError("seed must be a whole number from 0 up, of at most 15 digits.")
    if trials == "auto":
        return trials
    TRIALS.check(trials, "trials")
    if not trials >= (fewest := round(2 / (1 - level))):
        raise OutOfRangeError(
            f"trials is {trials:,}, but an interval at this level needs at least {fewest:,}."
        )
    return int(trials)


def _run(
    measurement: Measurement, level: float, trials: TrialCount, seed: int
) -> tuple[int, summary.Summary]:
    source = Trials(measurement, seed)
    count = trials_needed(source, level) if trials == "auto" else trials
    found = summary.summarise(source, count, level)
    _refuse_lost_digits(measurement, found.sd)
    return count, found


def _refuse_lost_digits(measurement: Measurement, simulated_u: float) -> None:
    """Trials cannot show a scatter that is smaller than the spacing of floating-point numbers."""
    tangent, u = linearise(measurement.model, measurement.values), measurement.uncertainties
    expected = math.hypot(*(tangent.gradient * u)[u > 0])
    if expected > 0 and max(expected, simulated_u) < 2 * tangent.roundoff:
        raise OutOfRangeError(
            "inputs have uncertainties too small for the 16 digits of a trial; write the model "
            "for the deviation from a nominal value."
        )


def _histogram(measurement: Measurement, bins: int, trials: TrialCount, seed: int) -> Histogram:
    source = Trials(measurement, seed)
    count = trials_needed(source, 0.95) if trials == "auto" else trials
    values = source.values(count)
    refuse_failures(count - values.size, count)
    low, high = float(values.min()), float(values.max())
    if values.size * (1 - _CHARTED) >= 2:
        inner_low, inner_high = summary.symmetric_interval(*summary.tails(values, _CHARTED))
        if high - low > _LONG_TAILS * (inner_high - inner_low) > 0:
            low, high = inner_low, inner_high
    if not (np.diff(np.linspace(low, high, bins + 1)) > 0).all():
        raise OutOfRangeError("model has the same value in every trial, so there is no histogram.")
    counts, edges = np.histogram(values, bins, (low, high))
    densities = counts / values.size / ((high - low) / bins)
    return Histogram(tuple(((edges[:-1] + edges[1:]) / 2).tolist()), tuple(densities.tolist()))
