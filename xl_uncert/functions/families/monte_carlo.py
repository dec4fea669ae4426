"""The Monte Carlo method of JCGM 101, applied to a model."""

from dataclasses import replace
from typing import Annotated

from xl_uncert.core.uncertainty import simulate, simulate_histogram
from xl_uncert.core.uncertainty.simulation.monte_carlo import (
    DEFAULT_BINS,
    DEFAULT_SEED,
    DEFAULT_TRIALS,
    TrialCount,
)
from xl_uncert.formulas.values import NUM, ErrorValue, Result, Rows
from xl_uncert.functions.arguments import Item, Level
from xl_uncert.functions.data_sets import PRODUCT_IN_CELLS, PRODUCT_SOURCE
from xl_uncert.functions.examples import Example
from xl_uncert.functions.families.model_arguments import (
    Correlations,
    Inputs,
    ModelCell,
    ResultUnit,
)
from xl_uncert.functions.measurements import read_measurement
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.scalars import as_key, read_whole_number
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report


def _read_trials(block: Block) -> TrialCount:
    cell = block.single()
    return "auto" if isinstance(cell, str) and as_key(cell) == "auto" else read_whole_number(block)


Trials = Annotated[
    TrialCount,
    Reads(
        _read_trials,
        "The number of trials, 1,000,000 by default; or auto, to run until u has two digits.",
    ),
]
Seed = Annotated[
    int, Reads(read_whole_number, "A whole number that picks the random numbers: 1 by default.")
]
Bins = Annotated[int, Reads(read_whole_number, "The number of bins, up to 1,000: 50 by default.")]

_MONTE_CARLO = Report(
    {
        "mean": "Mean of the results of all trials",
        "u": "Standard uncertainty: the standard deviation of the results",
        "lower": "Lower end of the coverage interval, with as many trials below it as above",
        "upper": "Upper end of that interval",
        "shortest_lower": "Lower end of the shortest coverage interval",
        "shortest_upper": "Upper end of the shortest coverage interval",
        "k": "Coverage factor: expanded divided by u",
        "expanded": "Expanded uncertainty: half the distance from lower to upper",
        "trials": "Number of trials",
        "seed": "Seed of the random numbers; the same seed repeats the result",
        "gum_valid": "TRUE if the GUM's interval agrees with this one, to two digits of u",
        "failed": "Trials in which the model has no value; up to 1 in 10,000 are left out",
        "warning": "What to check before trusting the result; empty if there is nothing",
    },
)

_FOUR_RECTANGULAR: Rows = [[f"X{number}", 0, 1, "rectangular"] for number in range(1, 5)]


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        'MC_MODEL(B6,A1:D3,"expanded")',
        400.0,
        PRODUCT_SOURCE,
        data_source=PRODUCT_SOURCE,
        cells=PRODUCT_IN_CELLS,
        tolerance=0.005,
    ),
    Example(
        'MC_MODEL("X1+X2+X3+X4",{inputs},"upper")',
        3.879406741348,
        "By hand: 2√3·(2 − 0.6^¼)",
        data_source="JCGM 101 9.2.3 (second-hand)",
        data={"inputs": _FOUR_RECTANGULAR},
        tolerance=0.005,
    ),
    Example(
        'MC_MODEL("SQRT(X1+1)",{inputs},"u")',
        ErrorValue(NUM),
        "More than 1 trial in 10,000 without a value is refused",
        data={"inputs": _FOUR_RECTANGULAR[:1]},
    ),
    report=_MONTE_CARLO,
)
def mc_model(
    model: ModelCell,
    inputs: Inputs,
    item: Item = None,
    correlations: Correlations = None,
    level: Level = 0.95,
    trials: Trials = DEFAULT_TRIALS,
    seed: Seed = DEFAULT_SEED,
    unit: ResultUnit = "",
) -> Result:
    """The uncertainty of a result by Monte Carlo (JCGM 101), and whether it confirms the GUM's.

    `model` and `inputs` are as for GUM_MODEL. The seed is fixed, so recalculating changes nothing.
    Cells that pick different items of one simulation run it only once. If a few extreme trials
    dominate the result, as when a denominator comes near 0, `u` is #N/A. Report the interval then.
    """
    given = read_measurement([model], inputs, correlations, [unit], item in (None, "warning"))
    result = simulate(given.model, given.inputs, given.correlations, level, trials, seed)
    return replace(_MONTE_CARLO, undefined=result.why_no_u or "u is zero").select(result, item)


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        'INDEX(MC_HISTOGRAM("X1",{inputs},4),1,2)',
        0.2886751345948,
        "By hand: a rectangular distribution has the density 1/(2a)",
        data={"inputs": _FOUR_RECTANGULAR[:1]},
        tolerance=0.01,
    ),
)
def mc_histogram(
    model: ModelCell,
    inputs: Inputs,
    bins: Bins = DEFAULT_BINS,
    correlations: Correlations = None,
    trials: Trials = DEFAULT_TRIALS,
    seed: Seed = DEFAULT_SEED,
    unit: ResultUnit = "",
) -> list[list[float]]:
    """The distribution of a Monte Carlo result, for a chart: rows of bin centre and density.

    The bins span all trials. Where a few stray trials would squeeze the chart, they span the
    central 99.8 %.
    """
    given = read_measurement([model], inputs, correlations, [unit])
    found = simulate_histogram(given.model, given.inputs, bins, given.correlations, trials, seed)
    return [list(row) for row in zip(found.centres, found.densities, strict=True)]
