"""Forms filled with their sample, or with made-up data of any length."""

import random
from dataclasses import replace
from functools import cache
from importlib import import_module
from unittest import mock

from tests.support.sheets import Saved
from xl_uncert.formulas.syntax.addresses import parse_area
from xl_uncert.importing.data import Data
from xl_uncert.templates.forms import TEMPLATES
from xl_uncert.templates.forms.parts import entries
from xl_uncert.templates.layout.document import calculated


def made_up(name, rows, scale=1.0):
    """Seeded data, in which the last row is an outlier once there are ten.

    A form that is not listed here has a function `made_up(rows)` in a module of its own name in
    the package `made_up_data`.
    """
    generator = random.Random(rows)
    noise = [round(generator.gauss(0, 0.2), 3) for _ in range(rows)]
    noise[-1] += 2 * (rows >= 10)
    steps = [float(step) for step in range(1, rows + 1)]
    line = {"X_values": steps, "Y_values": [0.5 + x + e for x, e in zip(steps, noise, strict=True)]}
    results = [10 + e for e in noise]
    columns, fields = {
        "prediction-interval": (line, {}),
        "calibration-curve": ({**line, "Readings_1": [1.6 + x / 2 for x in steps]}, {}),
        "detection-limits": ({**line, "Blanks": [0.6 + e for e in noise]}, {}),
        "method-comparison": (line, {}),
        "bias": ({"Results": results}, {"Reference": 10 * scale}),
        "precision": (
            {
                "Groups": [f"Day {1 + i % max(2, rows // 10)}" for i in range(rows)],
                "Results": results,
            },
            {},
        ),
        "recovery": (
            {"Unspiked": steps, "Spiked": [x + r for x, r in zip(steps, results, strict=True)]},
            {"Added": 10 * scale},
        ),
        "uncertainty-budget": (
            {
                "Input_names": [f"q{number}" for number in range(rows)],
                "Input_values": results,
                "Input_uncertainties": [0.01 + abs(e) for e in noise],
            },
            {"Model": "+".join(f"q{number}" for number in range(rows)), "Trials": 20_000},
        ),
    }.get(name, (None, None))
    if columns is None:
        return import_module(f"tests.support.made_up_data.{name.replace('-', '_')}").made_up(rows)
    scaled = {
        key: [value if isinstance(value, str) else value * scale for value in values]
        for key, values in columns.items()
    }
    return Data(scaled, fields)


def sample_with(name, fields=None, **columns):
    sample = TEMPLATES[name].sample
    return replace(
        sample, columns={**sample.columns, **columns}, fields={**sample.fields, **(fields or {})}
    )


class Filled:
    """A calculated form. `form["Slope"]` is the value of a defined name, or its rows."""

    def __init__(self, workbook, settings=None):
        done = calculated(workbook, settings)
        self.workbook, self.content, self.findings = workbook, done.content, done.findings
        self.saved = Saved(done.content)

    def __getitem__(self, name):
        return self.saved[self.workbook.defined_names[name].attr_text.replace("$", "")]

    def shown(self, sheet="Record"):
        """All that a reader sees on a sheet."""
        return [value for value in self.saved.book.sheets[sheet].values.values() if value != ""]

    def beside(self, name, heading):
        """The column with this heading, or one that starts so, to the right of these entries."""
        sheet, _, address = self.workbook.defined_names[name].attr_text.partition("!")
        area = parse_area(sheet, address.replace("$", ""))
        values = self.saved.book.sheets[area.sheet.strip("'")].values
        columns = range(area.left + 1, area.left + 50)
        column = next(c for c in columns if str(values.get((area.top - 1, c))).startswith(heading))
        return [values.get((row, column)) for row in range(area.top, area.bottom + 1)]


def filled(name, data):
    """In a table with few spare rows, which is several times as quick to calculate."""
    with mock.patch.object(entries, "ROOM", 12):
        return Filled(TEMPLATES[name].build(data))


@cache
def in_state(name, rows=None):
    """The form as it is shipped, with that many made-up rows, or else with the sample."""
    template = TEMPLATES[name]
    return Filled(template.build(made_up(name, rows)) if rows else template.with_sample())
