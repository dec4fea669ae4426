"""The sheet of unknown samples, and what it adds to the verdict, the chart and the print."""

from xl_uncert.importing.data import Column
from xl_uncert.importing.layouts.calibration import SAMPLE_COLUMNS
from xl_uncert.templates.forms.parts.calibration import POINTS, Calibration
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.scales import Scale
from xl_uncert.templates.forms.parts.sentences import LEVEL, cell_text, counted, either
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Plot

_GUIDE = (
    "Enter the readings of each sample. Their mean is read back from the curve; u and the limits "
    "come from the scatter of the standards. The samples print on the sheet Data, not from here."
)
_FEWEST_READINGS = 3


class Samples:
    def __init__(self, curve: Calibration) -> None:
        self._curve, form = curve, curve.form
        sheet = form.add_sheet("Samples", "Unknown samples", _GUIDE, printed=False)
        given = sum(name.startswith("Readings_") for name in form.data.columns)
        numbers = range(1, max(given, _FEWEST_READINGS) + 1)
        columns = [Column(f"Readings_{n}", f"reading {n}", optional=True) for n in numbers]
        self._table = table = Entries(form, (SAMPLE_COLUMNS[0], *columns), sheet)
        self._readings = readings = f"{table.values[1]}:{table.values[-1]}"

        def item(key: str) -> str:
            return f'CAL_X({readings},{POINTS},"{key}",Level{curve.shape})'

        has_reading = f"AND(Ready,COUNT({readings})>0)"
        attempt = table.column("Read back", f'IF({has_reading},{item("x")},"")')
        self._x = x = table.derived("x", f"IF({has_reading},{attempt},NA())")
        u, lower, self._upper = (
            table.derived(key, f"IF(ISNUMBER({x}),{item(key)},NA())")
            for key in ("u", "lower", "upper")
        )
        self._note = note = table.derived(
            "Sample note",
            f'IF(ISERROR({attempt}),"Cannot be read back",IF(NOT({has_reading}),"No reading",'
            f'IF({item("extrapolated")},"Outside the range","")))',
        )
        self._decimals = form.decimals("X_decimals", f"MIN({u.whole})")
        results = {
            curve.x_heading: x,
            "Standard uncertainty": u,
            "Lower limit": lower,
            "Upper limit": self._upper,
        }
        letters = table.show(
            ("Sample", *(f"Reading {n}" for n in numbers)),
            [Shown(*each, self._decimals) for each in results.items()],
            note,
            widths=(20, *[12] * len(numbers)),
        )
        sheet.define("Sample_results", table.area(letters[-len(results)], letters[-1]))
        outside, unread = (
            f'COUNTIF({note.whole},"{text}")'
            for text in ("Outside the range", "Cannot be read back")
        )
        beyond = counted(outside, "sample is", "samples are")
        form.finding(f"{outside}>0", f"{beyond} outside the calibrated range.")
        failed = counted(unread, "sample", "samples")
        form.finding(f"{unread}>0", f"{failed} cannot be read back: «UNCERT_WHY({attempt.whole})»")
        label = "Samples read back, on the sheet Data"
        self.count = Result(label, f"COUNT({x.whole})", "Sample_count", shown="0")

    def plot(self, scale: Scale) -> Plot:
        table, work = self._table, self._curve.form.work
        places = scale.places(self._x)
        mean = table.derived(
            "Mean reading", f"IF(ISNUMBER({places}),AVERAGE({self._readings}),NA())"
        )
        somewhere = f"MAX({scale.places(self._curve.x).whole})"
        return Plot("Samples", work.places(places, somewhere), work.plotted(mean), charts.NEW_POINT)

    def list_beside_the_standards(self) -> None:
        """A sheet of their own would print as an empty page in a record without samples."""
        table, sheet = self._table, self._curve.table.sheet
        name, *readings = table.values
        joined = '&" "&'.join(map(str, readings))
        listed = table.column("Readings", f'SUBSTITUTE(TRIM({joined})," ","; ")')
        named = table.column("Name", f'IF({name}="",{table.numbers},{name})')
        half_width = table.derived("Half-width", f"{self._upper}-{self._x}")
        at_level = cell_text("±" + either("ISNUMBER(Level)", f" at «{LEVEL}»"))
        sheet.start_table(table.given, table.last)
        sheet.add_columns(
            [
                Shown("Sample, from its sheet", named, "", "General", styles.TEXT_CELL, 14),
                Shown("Readings", listed, "", "General", styles.TEXT_CELL, 15),
                Shown(self._curve.x_heading, self._x, self._decimals, width=14),
                Shown(at_level, half_width, self._decimals, width=9),
                Shown("Note", self._note, "", "General", styles.FLAG, 14),
            ]
        )
