"""The table of points: each reference value, its readings, and their mean, error and scatter."""

from dataclasses import replace

from xl_uncert.importing.layouts.instrument_columns import (
    LABELS,
    READINGS,
    REFERENCE_US,
    REFERENCES,
    RESOLUTIONS,
    TOLERANCES,
)
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.row_checks import refuse_rows
from xl_uncert.templates.forms.parts.workings import WorkColumn

# 5 typed for 5% must not pass as 500%.
SHARE = rules.between(
    "from 0% to below 100%, and look like this: 0.5%", "0", "0.999999", "0.0#####%"
)

_FEWEST_COLUMNS = 3


class Points:
    """`own_uncertainty`, `own_resolution` and `own_tolerance` are entries that replace a field.

    `sd` is "" at a point with one reading. `headings` has the entries' headings and widths.
    """

    def __init__(self, form: Form) -> None:
        given = sum(name.startswith(f"{READINGS.name}_") for name in form.data.columns)
        numbers = range(1, max(given, _FEWEST_COLUMNS) + 1)
        readings = [
            replace(READINGS, name=f"{READINGS.name}_{n}", label=f"reading {n}", optional=True)
            for n in numbers
        ]
        own = (REFERENCE_US, RESOLUTIONS, TOLERANCES)
        self.table = table = Entries(form, (REFERENCES, *readings, LABELS, *own))
        self.reference, *self.readings, self.label = table.values[: -len(own)]
        self.own_uncertainty, self.own_resolution, self.own_tolerance = table.values[-len(own) :]
        self.headings = {
            form.heading('"Reference"'): 11,
            **{f"Reading {n}": 9.5 for n in numbers},
            "Label, if any": 9,
            "Own U of reference": 10,
            "Own resolution": 10.5,
            "Own tolerance": 10,
        }
        table.need(1, "point")
        own_limit = self.own_tolerance
        row = f"{self.readings[0]}:{self.readings[-1]}"
        self.count = table.column("Readings", f'IF({table.filled},COUNT({row}),"")')
        refuse_rows(table, f"{self.count}=0", "there is no reading. Enter one, or clear the row.")
        refuse_rows(
            table,
            f"OR(N({self.own_uncertainty})<0,N({self.own_resolution})<0)",
            "an uncertainty or a resolution cannot be negative.",
        )
        refuse_rows(
            table,
            f'OR(N({own_limit})<0,AND(ISNUMBER({own_limit}),{own_limit}=0,Limited_side="both"))',
            "the tolerance is a figure without a sign, and a ± one must be above 0.",
        )
        self.mean = table.derived("Mean", f"AVERAGE({row})")
        self.error = self._error()
        spread = f"IF(MAX({row})=MIN({row}),0,_xlfn.STDEV.S({row}))"
        self.sd = table.derived("s", f'IF({self.count}>1,{spread},"")')

    def _error(self) -> WorkColumn:
        """Without what lies beyond the 15th digit, which would decide how a half is rounded."""
        size = f"MAX(ABS({self.mean}),ABS({self.reference}))"
        cleaned = f"ROUND({self.mean}-{self.reference},14-INT(LOG10({size})))"
        return self.table.derived("Error", f"IF({size}=0,0,{cleaned})")
