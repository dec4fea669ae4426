"""Argument types that several families share."""

from typing import Annotated

from xl_uncert.core.arrays import Floats
from xl_uncert.functions.reading.lists import read_series
from xl_uncert.functions.reading.scalars import read_level, read_optional_number, read_text
from xl_uncert.functions.registry import Reads

Level = Annotated[
    float, Reads(read_level, "Confidence level or coverage probability: 0.95 (default) or 95.")
]
Item = Annotated[
    str | None,
    Reads(
        read_text, "The name of the one result wanted, in quotes. Leave it out for the whole table."
    ),
]
Ys = Annotated[Floats, Reads(read_series, "The measured responses, y.")]
Xs = Annotated[Floats, Reads(read_series, "The applied or reference values, x.")]
Lower = Annotated[
    float | None, Reads(read_optional_number, "The lower tolerance limit; empty if there is none.")
]
Upper = Annotated[
    float | None, Reads(read_optional_number, "The upper tolerance limit; empty if there is none.")
]
