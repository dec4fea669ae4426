"""The results of two methods on the same samples."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from xl_uncert.importing.columns import take_columns
from xl_uncert.importing.data import Column, Scatter
from xl_uncert.importing.layouts.layout import Layout

COLUMNS = (
    Column(
        "X_values",
        "x",
        r"^x\b|\b(ref(eren(ce|z))?|old|established|comparative)\b",
        name_field="X_name",
        unit_field="Unit",
    ),
    Column(
        "Y_values",
        "y",
        r"^y\b|\b(new|candidate)\b",
        hints=r"\btest\b",
        name_field="Y_name",
        unit_field="Unit",
    ),
)


def _differences(columns: Mapping[str, Sequence[Any]]) -> Scatter:
    pairs = [*zip(columns["X_values"], columns["Y_values"], strict=True)]
    return Scatter([y - x for x, y in pairs], x=[(x + y) / 2 for x, y in pairs])


PAIRS_OF_RESULTS = Layout(
    "reference method, new method",
    partial(take_columns, COLUMNS, scatter=_differences),
    {
        "Pairs": "Count",
        "Mean difference": "Bias",
        "Lower limit of agreement": "Agreement_lower",
        "Upper limit of agreement": "Agreement_upper",
        "Unit": "Difference_unit",
        "Slope": "Slope",
    },
)
