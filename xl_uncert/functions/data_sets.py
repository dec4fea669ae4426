"""Published data sets on which the functions show their examples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import cast

from xl_uncert.formulas.values import ErrorValue, Rows, Value
from xl_uncert.functions.examples import Data, Example, item_examples


@dataclass(frozen=True)
class DataSet:
    """`source` is that of the data, and `value_source` that of its examples' expected values."""

    source: str
    data: Data
    value_source: str = "Computed with scipy"

    def column(self, name: str) -> Sequence[float]:
        return cast("Sequence[float]", self.data[name])

    def example(
        self, formula: str, expect: Value, tolerance: float = 1e-9, source: str = ""
    ) -> Example:
        used = {name: cells for name, cells in self.data.items() if f"{{{name}}}" in formula}
        return Example(
            formula, expect, source or self.value_source, used, {}, tolerance, self.source
        )

    def refusal(self, formula: str, code: str) -> Example:
        return self.example(formula, ErrorValue(code), source="The manual's rules for refusing")

    def items(
        self, formula: str, source: str, expected: Mapping[str, Value], tolerance: float = 1e-9
    ) -> list[Example]:
        """One example for each item of a report."""
        return item_examples(formula, expected, source, self.data, self.source, tolerance)


_TEXTBOOK = '"Uitwerkingen, Hoofdstuk 6", answer {}'
MADE_UP = "Made up"

PRESSURE_SENSOR = DataSet(
    "Øverland 2015, pressure sensor",
    {"xs": [0, 5, 10, 15, 20], "ys": [1, 2.5, 3.1, 3.7, 5]},
)
FIVE_POINTS = DataSet(
    MADE_UP, {"xs": [1, 2, 3, 4, 5], "ys": [2.1, 3.9, 6.2, 7.8, 10.1]}, "Computed with statsmodels"
)
FIVE_SLOPES = DataSet(MADE_UP, FIVE_POINTS.data, "By hand: the middle of the ten slopes")
NO_SCATTER = DataSet(
    "Made up, without scatter",
    {"xs": [1, 2, 3, 4], "ys": [0.3, 0.6, 0.9, 1.2], "same": [0.1, 0.1, 0.1, 0.1]},
)
RADON = DataSet(
    "Muff 2023, radon",
    {
        "xs": [0.0036, 0.0036, 0.0036, 0.53, 0.53, 12.5, 12.5, 12.5],
        "ys": [0.64, 0.67, 2.19, 20.35, 20.8, 539.4, 560.2, 562.4],
    },
)
CADMIUM = DataSet(
    "Eurachem/CITAC QUAM:2012, example A5 (second-hand)",
    {
        "xs": [x for x in (0.1, 0.3, 0.5, 0.7, 0.9) for _ in range(3)],
        "ys": [
            *(0.028, 0.029, 0.029, 0.084, 0.083, 0.081, 0.135, 0.131, 0.133),
            *(0.18, 0.181, 0.183, 0.215, 0.23, 0.216),
        ],
        "readings": [0.0712, 0.0716],
    },
)
WEIGHTED = DataSet(
    "Massart et al. 1997, chapter 8, example 8 (second-hand)",
    {
        "xs": [0, 10, 20, 30, 40, 50],
        "ys": [4, 21.2, 44.6, 61.8, 78, 105.2],
        "weights": [1.984, 1.417, 1.262, 0.372, 0.199, 0.109],
    },
    "Computed with statsmodels",
)
CARBON = DataSet(
    "DIN 32645:1994, example (second-hand)",
    {
        "xs": [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5],
        "ys": [3060, 3522, 3707, 4280, 5058, 5510, 5703, 6205, 7156, 7178],
    },
    "Computed with statsmodels",
)
BLANKS = DataSet(
    _TEXTBOOK.format("6.8"),
    {"blanks": [0.048, 0.031, 0.066, 0.002, 0.016, 0.029, 0.01, 0.055, 0.034, 0.025, 0.022, 0.022]},
)
THREE_BLANKS = DataSet(MADE_UP, {"blanks": [0.9, 1, 1.1]}, "By hand: 1 + 3·0.1")
INTERCEPT = DataSet(_TEXTBOOK.format("6.9"), {})
VOLTMETER = DataSet(
    "Muff 2023, voltmeter B",
    {"values": [90, 92, 91.5, 90.5, 89.5, 90, 91, 89.5, 88.5, 92]},
)
REFERENCE_MATERIAL = DataSet(
    _TEXTBOOK.format("6.1"),
    {"values": [0.0137, 0.0128, 0.0116, 0.0146, 0.0136, 0.0131, 0.0123, 0.0118, 0.0111, 0.0127]},
)
FIVE_GROUPS = DataSet(
    _TEXTBOOK.format("6.2"),
    {
        "data": [
            [30.5, 26.7, 29.1, 31.3, 30.1],
            [29.2, 28.2, 29.3, 30.8, 29.2],
            [30.1, 27.6, 29.3, 31.1, 32.2],
            [29.1, 27.8, 28.8, 31.8, 31.5],
        ]
    },
)
LABELLED = DataSet(
    MADE_UP,
    {"values": [1, 2, 4, 2, 3, 5, 3, 4, 6], "labels": ["Mon", "Tue", "Wed"] * 3},
    "By hand: the groups have variances of 1, and means of 2, 3 and 5",
)
_SULFUR: list[list[Value]] = [
    [0.71, 0.69, 0.66, 0.67, 0.7, 0.73, 0.71, 0.7],
    [0.71, 0.67, 0.65, 0.65, 0.69, 0.74, 0.71, 0.65],
    [0.7, 0.68, 0.69, 0.66, 0.66, 0.73, 0.69, 0.68],
    [0.71, None, None, None, 0.71, None, None, None],
    [None, None, None, None, 0.69, None, None, None],
]
COAL = DataSet("ISO 5725-2:2019, C.1, sulfur in coal (second-hand)", {"data": _SULFUR})
CREOSOTE = DataSet(
    "ISO 5725-2:2019, C.3, creosote oil (second-hand)",
    {
        "data": [
            [4.44, 4.03, 3.7, 4.1, 3.97, 3.75, 3.7, 3.91, 4.02],
            [4.39, 4.23, 3.7, 4.1, 4.04, 4.03, 3.8, 3.9, 4.07],
        ]
    },
)
SPIKES = DataSet(
    _TEXTBOOK.format("6.4"),
    {
        "unspiked": [25.4, 24.6, 25, 25.4, 25.2, 24.9, 25.5, 25.2, 25.9, 25.8],
        "spiked": [50, 50.6, 49.8, 50.4, 49.2, 50.5, 49.4, 50.6, 49.6, 49.8],
    },
)
TWO_METHODS = DataSet(
    _TEXTBOOK.format("6.7"),
    {
        "xs": [5.2, 5.4, 4.9, 6.8, 19.4, 20.1, 26.7, 26.6, 53.5, 61.2, 61.4, 66.2],
        "ys": [6, 5.5, 8.4, 7.6, 21.6, 25.1, 26.1, 27.8, 56, 61.4, 64.2, 68.1],
    },
)
PEAK_FLOW = DataSet(
    "Bland and Altman 1986, peak flow (second-hand)",
    {
        "wright": [
            *(494, 395, 516, 434, 476, 557, 413, 442, 650),
            *(433, 417, 656, 267, 478, 178, 423, 427),
        ],
        "mini": [
            *(512, 430, 520, 428, 500, 600, 364, 380, 658),
            *(445, 432, 626, 260, 477, 259, 350, 451),
        ],
    },
)
PEARSON_YORK = DataSet(
    "Pearson's data with York's weights; York et al. 2004 (second-hand)",
    {
        "xs": [0, 0.9, 1.8, 2.6, 3.3, 4.4, 5.2, 6.1, 6.5, 7.4],
        "ys": [5.9, 5.4, 4.4, 4.6, 3.5, 3.7, 2.8, 2.8, 2.4, 1.5],
        "u_xs": [weight**-0.5 for weight in (1000, 1000, 500, 800, 200, 80, 60, 20, 1.8, 1)],
        "u_ys": [weight**-0.5 for weight in (1, 1.8, 4, 8, 20, 20, 70, 70, 100, 500)],
    },
    "Computed with mpmath and numpy, from the minimum of χ²",
)
URANIUM = DataSet(
    "NIST/SEMATECH e-Handbook 1.3.5.17.1 (second-hand)",
    {"values": [199.31, 199.53, 200.19, 200.82, 201.92, 201.95, 202.18, 245.57]},
)

PRODUCT_SOURCE = "Persson's memo on the GUM, Y = X1·X2·X3"
PRODUCT_INPUTS: Rows = [
    ["X1", 10, 0.2, "normal"],
    ["X2", 20, 0.4, "normal"],
    ["X3", 30, 0.5773502691896258, "rectangular"],
]
PRODUCT_IN_CELLS: dict[str, Value] = {
    "A1": "X1",
    "B1": 10,
    "C1": 0.2,
    "A2": "X2",
    "B2": 20,
    "C2": 0.4,
    "A3": "X3",
    "B3": "=F1",
    "C3": "=U_RECT(1)",
    "D3": "rectangular",
    "F1": 30,
    "B5": "=B1*B2",
    "B6": "=B5*F1",
}
