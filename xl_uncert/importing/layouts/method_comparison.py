"""The results of two methods on the same samples."""

from functools import partial

from xl_uncert.importing.columns import take_columns
from xl_uncert.importing.data import Column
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

PAIRS_OF_RESULTS = Layout("reference method, new method", partial(take_columns, COLUMNS))
