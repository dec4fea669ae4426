"""Results before and after a known addition."""

from functools import partial

from xl_uncert.importing.columns import take_columns
from xl_uncert.importing.data import Column
from xl_uncert.importing.layouts.layout import Layout

COLUMNS = (
    Column(
        "Unspiked",
        "unspiked",
        r"\b((un|non|not)[- ]?(spiked|fortified)|before|native|original|without)\b",
        unit_field="Unit",
    ),
    Column(
        "Spiked",
        "spiked",
        r"(?<!un[- ])(?<!no[nt][- ])\b(spiked|fortified|after)\b",
        unit_field="Unit",
    ),
    Column(
        "Additions",
        "added",
        r"\b(added|addition|spike)\b",
        optional=True,
        unlike=r"\bvol",
        unit_field="Unit",
    ),
)

SPIKES = Layout("unspiked, spiked, [added]", partial(take_columns, COLUMNS))
