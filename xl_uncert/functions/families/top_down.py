"""Measurement uncertainty from control charts, reference materials and proficiency tests."""

from functools import partial
from typing import Annotated

from xl_uncert.core import validation
from xl_uncert.core.arrays import Floats
from xl_uncert.core.validation.top_down import BIAS_METHODS
from xl_uncert.formulas.values import Result
from xl_uncert.functions.arguments import Item
from xl_uncert.functions.examples import Example
from xl_uncert.functions.families.validation_arguments import Scale
from xl_uncert.functions.reading.curves import read_one_or_each, read_signed_one_or_each
from xl_uncert.functions.reading.lists import read_numbers, read_series
from xl_uncert.functions.reading.scalars import one_of, read_number
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report, omitted


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        "U_DUPLICATES({first},{second})",
        2.5,
        "By hand: √((3² + 4²)/4)",
        {"first": [10, 23], "second": [13, 19]},
    ),
)
def u_duplicates(
    first: Annotated[Floats, Reads(read_series, "The first result of each sample.")],
    second: Annotated[Floats, Reads(read_series, "The second result of the same sample.")],
    scale: Scale = "absolute",
) -> float:
    """The standard deviation of one result, from duplicates of real samples: √(Σd²/2n).

    With a `scale` of "relative", each difference d is divided by the mean of its pair, and the
    result is a fraction.
    """
    return validation.u_duplicates(first, second, scale)


_TOP_DOWN = Report(
    {
        "n": "Number of results used",
        "bias": "Mean of the results minus their references",
        "rms_bias": "Root mean square of the results minus their references",
        "u_reference": "Mean standard uncertainty of the references",
        "u_bias": "Standard uncertainty from the bias of the method and the laboratory",
        "u_rw": "Standard uncertainty from the within-laboratory reproducibility",
        "u": "Combined standard uncertainty",
        "k": "Coverage factor",
        "expanded": "Expanded uncertainty: k·u, not rounded",
    },
    undefined="nothing in them shows any scatter, bias or uncertainty",
)


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        'U_TOPDOWN(2,{recoveries},100,1,"rms","expanded")',
        6,
        "By hand: the biases are ±2, so U = 2·√(2² + 2² + 1²)",
        {"recoveries": [98, 102, 98, 98]},
    ),
    report=_TOP_DOWN,
)
def u_topdown(
    u_rw: Annotated[
        Floats,
        Reads(
            read_numbers,
            "The within-laboratory reproducibility as a standard deviation, or a range of its "
            "parts. A fraction where scale is relative.",
        ),
    ],
    results: Annotated[
        Floats,
        Reads(read_series, "Your results on reference materials, proficiency samples or spikes."),
    ],
    references: Annotated[
        Floats | float,
        Reads(read_signed_one_or_each, "The reference value: one number, or one for each result."),
    ],
    u_references: Annotated[
        Floats | float,
        Reads(
            partial(read_one_or_each, zero_allowed=True),
            "The standard uncertainty of the reference, always in the unit of results: one "
            "number, or one for each result.",
        ),
    ],
    method: Annotated[
        str,
        Reads(
            one_of(*BIAS_METHODS),
            '"crm" for repeats of one material, or "rms" for one result each of several '
            "materials, proficiency rounds or recoveries.",
        ),
    ],
    item: Item = None,
    scale: Scale = "absolute",
    k: Annotated[float, Reads(read_number, "The coverage factor: 2 by default.")] = 2.0,
) -> Result:
    """Measurement uncertainty from quality control data, by Nordtest TR 537 and ISO 11352.

    With a `scale` of "relative", the results are fractions: format the cells as percentages. For a
    proficiency round, `u_references` is s_R/√(number of laboratories), times 1.25 if the assigned
    value is robust. For recoveries in percent, `references` is 100.
    """
    result = validation.top_down_uncertainty(
        u_rw, results, references, u_references, method, scale, k
    )
    return _TOP_DOWN.select(result, item)


_HORWITZ = Report(
    {
        "predicted": "Horwitz's relative reproducibility standard deviation, as a fraction",
        "predicted_thompson": "The same, as Thompson amended it for traces and major components",
        "horrat": "HorRat: rsd divided by Horwitz's prediction",
        "horrat_thompson": "HorRat: rsd divided by Thompson's prediction",
    },
    needs={"horrat": "rsd", "horrat_thompson": "rsd"},
)


@worksheet_function(
    Family.UNCERTAINTY,
    Example('HORWITZ(0.000001,"predicted")', 0.16, "By hand: 2^(1 + 3) %"),
    report=_HORWITZ,
)
def horwitz(
    mass_fraction: Annotated[
        float, Reads(read_number, "The concentration as a mass fraction: 1 mg/kg is 1E-6.")
    ],
    item: Item = None,
    rsd: Annotated[
        float | None,
        Reads(read_number, "The relative standard deviation that you found, as a fraction."),
    ] = None,
) -> Result:
    """The reproducibility that Horwitz's curve predicts at a concentration, and the HorRat."""
    return _HORWITZ.select(validation.horwitz(mass_fraction, rsd), item, omitted=omitted(rsd=rsd))
