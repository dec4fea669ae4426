"""Two methods on the same samples, compared by their differences."""

from typing import Annotated

import numpy as np

from xl_uncert.core import validation
from xl_uncert.core.arrays import Floats
from xl_uncert.core.validation.equivalence import DESIGNS
from xl_uncert.formulas.values import NA, Result
from xl_uncert.functions.arguments import Item, Level
from xl_uncert.functions.data_sets import NO_SCATTER, PEAK_FLOW, TWO_METHODS
from xl_uncert.functions.examples import Example
from xl_uncert.functions.families.validation_arguments import Scale
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.lists import complete_pairs, read_numbers, read_series
from xl_uncert.functions.reading.scalars import one_of, read_number
from xl_uncert.functions.reading.together import read_later
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report

First = Annotated[Floats, Reads(read_series, "The results of the first method.")]
Second = Annotated[
    Floats, Reads(read_series, "The results of the second method, on the same samples.")
]

_NO_SCATTER = "the differences are all the same, so they show no scatter"
_N = "Number of pairs used"
_BIAS = "Mean of the differences, first − second"
_SD = "Standard deviation of the differences"
_SIGNIFICANT = "TRUE where the bias is more than chance explains"

_PAIRED_MEANINGS = {
    "n": _N,
    "mean_first": "Mean of the first method",
    "mean_second": "Mean of the second method",
    "var_first": "Variance of the first method's results",
    "var_second": "Variance of the second method's results",
    "pearson": "Correlation of the two methods",
    "bias": _BIAS,
    "sd": _SD,
    "dof": "Degrees of freedom: n − 1",
    "t": "The bias divided by its standard uncertainty",
    "t_crit": "Critical value of Student's t at this level, two-sided",
    "p": "Two-sided p-value for no bias",
    "t_crit_one_sided": "Critical value of Student's t at this level, one-sided",
    "p_one_sided": "One-sided p-value, in the direction that the data show",
    "significant": _SIGNIFICANT,
}
_PAIRED = Report(
    _PAIRED_MEANINGS,
    undefined=dict.fromkeys(_PAIRED_MEANINGS, _NO_SCATTER)
    | {"pearson": "the results of one method are all the same"},
)


@worksheet_function(
    Family.VALIDATION,
    TWO_METHODS.example('PAIRED_TEST({xs},{ys},"t")', -3.675390942957),
    TWO_METHODS.example('PAIRED_TEST({xs},{ys},"significant")', True),
    NO_SCATTER.refusal('PAIRED_TEST({xs},{xs},"t")', NA),
    report=_PAIRED,
)
def paired_test(first: First, second: Second, item: Item = None, level: Level = 0.95) -> Result:
    """Paired t test: whether two methods differ on average on the same samples."""
    return _PAIRED.select(validation.paired_test(first, second, level), item)


_AGREEMENT = Report(
    {
        "n": _N,
        "bias": _BIAS,
        "sd": _SD,
        "bias_lower": "Lower confidence limit of the mean difference",
        "bias_upper": "Upper confidence limit of the mean difference",
        "significant": _SIGNIFICANT,
        "loa_lower": "Lower limit of agreement, for the difference on one sample",
        "loa_upper": "Upper limit of agreement, for the difference on one sample",
        "loa_half_width": "Each limit of agreement is known to ± this: t·s·√(3/n)",
    },
    undefined=_NO_SCATTER,
)


@worksheet_function(
    Family.VALIDATION,
    TWO_METHODS.example('BLAND_ALTMAN({xs},{ys},"bias_lower")', -2.718034497616),
    PEAK_FLOW.example('BLAND_ALTMAN({wright},{mini},"loa_lower",0.95,2)', -79.64790680604),
    report=_AGREEMENT,
)
def bland_altman(
    first: First,
    second: Second,
    item: Item = None,
    level: Level = 0.95,
    multiplier: Annotated[
        float | None,
        Reads(
            read_number,
            "Standard deviations from the bias to each limit of agreement. By default the normal "
            "quantile: 1.96 at 0.95.",
        ),
    ] = None,
    scale: Scale = "absolute",
) -> Result:
    """Bland–Altman comparison: the bias between two methods, and their limits of agreement.

    With a `scale` of "relative", each difference is a fraction of the mean of its pair, and so are
    the results.
    """
    return _AGREEMENT.select(validation.bland_altman(first, second, level, multiplier, scale), item)


_EQUIVALENCE = Report(
    {
        "difference": "The mean of first minus the mean of second",
        "se": "Standard uncertainty of the difference",
        "dof": "Degrees of freedom of that uncertainty",
        "lower": "One-sided lower limit of the difference; at 0.95, of the 90% interval",
        "upper": "One-sided upper limit of the difference; at 0.95, of the 90% interval",
        "p": "The larger p-value of the two one-sided tests; small means equivalent",
        "equivalent": "TRUE where both limits lie within ± the margin",
    },
    undefined="the values or their differences are all the same, so they show no scatter",
)


@worksheet_function(
    Family.VALIDATION,
    Example(
        'EQUIVALENCE_TEST({values},10,2,"p")',
        0.25,
        "By hand: t = (2 − 1)/1 at one degree of freedom, which a quarter of all t exceed",
        {"values": [10, 12]},
    ),
    report=_EQUIVALENCE,
)
def equivalence_test(
    first: Annotated[Block, Reads(read_later, "The results of the first method or batch.")],
    second: Annotated[
        Block, Reads(read_later, "The results of the second, or one reference value if paired.")
    ],
    margin: Annotated[
        float,
        Reads(read_number, "The largest difference that does not matter, in the results' unit."),
    ],
    item: Item = None,
    level: Level = 0.95,
    design: Annotated[
        str,
        Reads(
            one_of(*DESIGNS),
            '"paired" (default) for the same samples; for independent ones "welch", or "pooled" '
            "where both scatter alike.",
        ),
    ] = "paired",
) -> Result:
    """Whether two sets of results agree within ± a margin, by two one-sided t tests (TOST).

    FALSE means that equivalence was not shown, not that the two differ.
    """
    if design != "paired":
        lists = [read_numbers(first), read_numbers(second)]
    elif second.size == 1:
        lists = [read_numbers(first), np.array([read_number(second)])]
    else:
        lists = complete_pairs([read_series(first), read_series(second)])
    result = validation.equivalence_test(lists[0], lists[1], margin, level, design)
    return _EQUIVALENCE.select(result, item)
