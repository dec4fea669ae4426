"""Bias against a reference value, and recovery."""

from typing import Annotated

from xl_uncert.core import validation
from xl_uncert.core.arrays import Floats
from xl_uncert.formulas.values import NA, Result
from xl_uncert.functions.arguments import Item, Level
from xl_uncert.functions.data_sets import (
    NO_SCATTER,
    REFERENCE_MATERIAL,
    SPIKES,
    VOLTMETER,
)
from xl_uncert.functions.reading.curves import read_one_or_each
from xl_uncert.functions.reading.lists import read_numbers, read_series
from xl_uncert.functions.reading.scalars import read_number
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report

_BIAS = Report(
    {
        "n": "Number of values used",
        "mean": "Mean of the values",
        "sd": "Standard deviation of the values",
        "bias": "The mean minus the reference value",
        "correction": "What to add to a result to remove the bias",
        "u_bias": "Standard uncertainty of the bias and of the correction",
        "t": "The bias divided by its standard uncertainty",
        "t_crit": "Critical value of Student's t at this level, two-sided",
        "p": "Two-sided p-value for no bias",
        "significant": "TRUE where the bias is more than chance explains",
        "lower": "Lower confidence limit of the bias",
        "upper": "Upper confidence limit of the bias",
        "dof": "Degrees of freedom: n − 1, or more with u_reference",
    },
    undefined="the values are all the same, so they show no scatter",
)


@worksheet_function(
    Family.VALIDATION,
    REFERENCE_MATERIAL.example('BIAS_TEST({values},0.012,"t")', 2.155674705674),
    VOLTMETER.example('BIAS_TEST({values},100,"correction")', 9.55),
    NO_SCATTER.refusal('BIAS_TEST({same},0.2,"u_bias")', NA),
    report=_BIAS,
)
def bias_test(
    values: Annotated[Floats, Reads(read_numbers, "Replicate results on the reference.")],
    reference: Annotated[float, Reads(read_number, "The reference or certified value.")],
    item: Item = None,
    level: Level = 0.95,
    u_reference: Annotated[
        float,
        Reads(
            read_number,
            "The standard uncertainty of the reference value, not the expanded one: 0 by default.",
        ),
    ] = 0.0,
) -> Result:
    """The bias of replicate results against a reference value, and whether it is significant."""
    return _BIAS.select(validation.bias_test(values, reference, level, u_reference), item)


_RECOVERY = Report(
    {
        "n": "Number of pairs used",
        "recovery": "Mean of (spiked − unspiked)/added; 1 is 100%",
        "sd": "Standard deviation of the single recoveries",
        "t": "The recovery minus 1, divided by its standard uncertainty",
        "t_crit": "Critical value of Student's t at this level, two-sided",
        "p": "Two-sided p-value for a recovery of 1",
        "significant": "TRUE where the recovery differs from 1 by more than chance explains",
        "lower": "Lower confidence limit of the recovery",
        "upper": "Upper confidence limit of the recovery",
    },
    undefined="the recoveries are all the same, so they show no scatter",
)


@worksheet_function(
    Family.VALIDATION,
    SPIKES.example('RECOVERY_TEST({unspiked},{spiked},25,"recovery")', 0.988),
    SPIKES.example('RECOVERY_TEST({unspiked},{spiked},25,"lower")', 0.9651882015841),
    report=_RECOVERY,
)
def recovery_test(
    unspiked: Annotated[Floats, Reads(read_series, "The results before the addition.")],
    spiked: Annotated[Floats, Reads(read_series, "The results of the same samples after it.")],
    added: Annotated[
        Floats | float,
        Reads(read_one_or_each, "The amount added: one number, or a range with one for each pair."),
    ],
    item: Item = None,
    level: Level = 0.95,
) -> Result:
    """The recovery of a known addition, and whether it differs from 100%."""
    return _RECOVERY.select(validation.recovery_test(unspiked, spiked, added, level), item)
