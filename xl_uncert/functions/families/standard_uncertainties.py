"""Standard uncertainties of single inputs."""

from functools import partial
from typing import Annotated

from xl_uncert.core import uncertainty
from xl_uncert.core.arrays import Floats
from xl_uncert.core.uncertainty.distributions import HALF_WIDTHS
from xl_uncert.formulas.values import NUM, ErrorValue
from xl_uncert.functions.examples import Example
from xl_uncert.functions.reading.elementwise import read_elements, read_positive_elements
from xl_uncert.functions.reading.lists import read_numbers
from xl_uncert.functions.registry import Family, Reads, worksheet_function

_read_sizes = partial(read_positive_elements, zero_allowed=True)

Readings = Annotated[Floats, Reads(read_numbers, "Repeated readings of one quantity.")]
HalfWidth = Annotated[
    Floats, Reads(_read_sizes, "The a of the limits ±a. A range gives a result for each cell.")
]
Step = Annotated[
    Floats, Reads(_read_sizes, "The smallest step of the display. A range gives one for each cell.")
]
Expanded = Annotated[
    Floats, Reads(_read_sizes, "The expanded uncertainty U. A range gives a result for each cell.")
]
QuotedK = Annotated[
    Floats | None,
    Reads(
        partial(read_elements, default=2),
        "The coverage factor that the certificate gives: 2 by default.",
    ),
]


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        "U_TYPEA({volts})",
        0.7859884081701,
        "By hand: √(55.6/(10·9))",
        data_source="Muff (NTNU, 2023), voltmeter A",
        data={"volts": [100.5, 95.5, 101.5, 104, 100.5, 103, 99.5, 101, 98.5, 103]},
    ),
)
def u_typea(values: Readings) -> float:
    """Standard uncertainty of the mean of repeated readings, s/√n (GUM 4.2.3).

    It has n − 1 degrees of freedom. Identical readings give 0: the resolution then sets the
    uncertainty, so put U_RESOLUTION in the budget too.
    """
    return uncertainty.u_type_a(values)


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        "U_RECT(1)", 0.5773502691896, "By hand: 1/√3", data_source="Persson's memo on the GUM, X3"
    ),
    Example("U_RECT(-1)", ErrorValue(NUM), "A half-width cannot be negative"),
)
def u_rect(half_width: HalfWidth) -> Floats:
    """Standard uncertainty of a value that may lie anywhere within ±a: a/√3 (GUM 4.3.7)."""
    return half_width / HALF_WIDTHS["rectangular"]


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        "U_TRIANGULAR(4)", 1.6329931618555, "By hand: 4/√6", data_source="GUM 4.4.6 (second-hand)"
    ),
)
def u_triangular(half_width: HalfWidth) -> Floats:
    """Standard uncertainty of a value within ±a that is likelier near the middle: a/√6."""
    return half_width / HALF_WIDTHS["triangular"]


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        "U_ARCSINE(0.5)",
        0.3535533905933,
        "By hand: 0.5/√2",
        data_source="GUM H.1.3.4 (second-hand)",
    ),
)
def u_arcsine(half_width: HalfWidth) -> Floats:
    """Standard uncertainty of a value that cycles between ±a, as under a thermostat: a/√2."""
    return half_width / HALF_WIDTHS["arcsine"]


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        "U_RESOLUTION(1)",
        0.2886751345948,
        "By hand: 1/√12",
        data_source="GUM F.2.2.1 (second-hand)",
    ),
)
def u_resolution(step: Step) -> Floats:
    """Standard uncertainty from the last digit of a display: step/√12 (GUM F.2.2.1)."""
    return step / 2 / HALF_WIDTHS["rectangular"]


@worksheet_function(
    Family.UNCERTAINTY,
    Example("U_CERTIFICATE(240,3)", 80.0, "By hand: 240/3", data_source="GUM 4.3.3 (second-hand)"),
)
def u_certificate(expanded: Expanded, k: QuotedK = None) -> list[float]:
    """Standard uncertainty from a certificate's expanded uncertainty: U/k (GUM 4.3.3)."""
    if k is None:
        return [uncertainty.u_certificate(size) for size in expanded]
    return list(map(uncertainty.u_certificate, expanded, k))
