"""Replicate results, in one list or in groups."""

from functools import partial

from xl_uncert.importing.columns import take_columns
from xl_uncert.importing.data import Column
from xl_uncert.importing.groups import take_groups
from xl_uncert.importing.layouts.layout import Layout

RESULTS = Column(
    "Results",
    "result",
    r"^(results?|readings?|measured|measurements?|values?|messwerte?)\b",
    name_field="Quantity",
    unit_field="Unit",
)
GROUP = Column("Groups", "group", kind="text")

REPLICATES = Layout("result", partial(take_columns, [RESULTS]))
GROUPED = Layout("a column for each group; or group, result", partial(take_groups, GROUP, RESULTS))
