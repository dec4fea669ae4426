"""Argument types that the calibration functions share."""

from typing import Annotated

from xl_uncert.core.arrays import Floats
from xl_uncert.functions.reading.curves import (
    Unpaired,
    read_curve,
    read_unpaired,
    read_unpaired_weights,
    read_weights,
)
from xl_uncert.functions.reading.scalars import read_whole_number
from xl_uncert.functions.registry import Reads

EXACT_FIT = "the points are too few or lie exactly on the curve"
WEIGHTS_HELP = (
    'For scatter that grows with x or y: "1/x", "1/x^2", "1/y", "1/y^2", or a range with a '
    "relative weight (1/variance) for each point. Leave it out for equal weights."
)
NEW_WEIGHT_HELP = (
    "The weight of one new reading, on the scale of weights. Required when weights is a range."
)

Shape = Annotated[
    str | int,
    Reads(
        read_curve,
        '"line" (default), "origin", "quadratic", "cubic", a degree from 1 to 10, "4pl", "5pl", '
        '"5pl-mirror", "exponential", "power", or a formula in x with starting values, such as '
        '"a*x/(b+x); a=200; b=0.1".',
    ),
]
Weights = Annotated[str | Floats | None, Reads(read_weights, WEIGHTS_HELP)]
Replicates = Annotated[
    int, Reads(read_whole_number, "How many future readings will be averaged: 1 by default.")
]
# For a table that has one row for each row of the data.
UnpairedYs = Annotated[Unpaired, Reads(read_unpaired, "The measured responses, y.")]
UnpairedXs = Annotated[Unpaired, Reads(read_unpaired, "The applied or reference values, x.")]
UnpairedWeights = Annotated[Unpaired | str | None, Reads(read_unpaired_weights, WEIGHTS_HELP)]
