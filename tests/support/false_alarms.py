"""Seeded simulations of a form's verdict.

A workbook takes about a second, so the rates come from a twin in numpy and scipy. The twin is held
to the workbook's own formulas on the data sets nearest to each test's limit, on both sides.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from tests.support.forms import filled
from xl_uncert.importing.data import Data

RISK = 0.05
SLIP = 10


@dataclass(frozen=True)
class Scenario:
    """`draw(generator, sets, points)` gives flawless columns, each with a row for a data set, and
    the standard deviations of the column `slips`. `margins(columns)` gives a list with an array for
    each test: its p-value over its limit, so that below 1 is an alarm.
    """

    template: str
    draw: Callable
    margins: Callable
    slips: str
    fields: Mapping = field(default_factory=dict)
    sizes: tuple = (6, 12, 21, 100, 1000)


def simulate(scenario, points, sets, with_slip=False):
    """The columns, and the margins with a row for each data set."""
    generator = np.random.default_rng([points, sets])
    columns, sds = scenario.draw(generator, sets, points)
    if with_slip:
        slipped = columns[scenario.slips]
        where = np.arange(sets), generator.integers(slipped.shape[1], size=sets)
        sizes = SLIP * np.broadcast_to(sds, slipped.shape)[where]
        slipped[where] += sizes * generator.choice([-1, 1], sets)
    return columns, np.column_stack(scenario.margins(columns))


def amber_rate(scenario, points, sets, with_slip=False):
    return float(np.mean(simulate(scenario, points, sets, with_slip)[1].min(axis=1) < 1))


def statuses(scenario, columns, margins, index):
    """The Status of the real workbook with that data set, and the one that the twin expects."""
    one = {name: values[index].tolist() for name, values in columns.items()}
    single = {name: value for name, value in one.items() if not isinstance(value, list)}
    lists = {name: value for name, value in one.items() if name not in single}
    form = filled(scenario.template, Data(lists, {**scenario.fields, **single}))
    return form["Status"], "attention" if margins[index].min() < 1 else "ok"


def closest_calls(margins):
    """For each test, the data sets that it only just stops and only just passes, on its own."""
    for test, own in enumerate(margins.T):
        alone = np.delete(margins, test, axis=1).min(axis=1, initial=np.inf) >= 1
        for side in (own < 1, own >= 1):
            yield int(np.argmin(np.where(alone & side, abs(own - 1), np.inf)))


def agrees_with_workbook(scenario, points, sets=4000):
    columns, margins = simulate(scenario, points, sets)
    pairs = [statuses(scenario, columns, margins, index) for index in closest_calls(margins)]
    return [found for found, _ in pairs] == ["attention", "ok"] * margins.shape[1]
