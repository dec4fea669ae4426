"""The forms for replicate results, alone or in groups."""

from functools import partial

import numpy as np

from tests.oracles.verdicts.p_values import grubbs, t_test, widest_scatter
from tests.support.false_alarms import RISK, Scenario


def _mean_margins(errors):
    return [t_test(errors) / RISK, grubbs(errors) / (RISK / 5)]


def _draw_bias(generator, sets, n):
    return {"Results": generator.normal(10, 0.1, (sets, n))}, 0.1


def _draw_recovery(generator, sets, n):
    content = np.linspace(5, 20, n)
    before, after = generator.normal(content, 0.1, (2, sets, n))
    return {"Unspiked": before, "Spiked": after + 10}, 0.1


def _draw_groups(unequal, generator, sets, n):
    """Groups of three; or of two, three and four."""
    sizes = np.resize([2, 3, 4] if unequal else [3], n // 3)
    groups = np.repeat(np.arange(1, sizes.size + 1), sizes)
    results = generator.normal(10, 0.1, (sets, sizes.size))[:, groups - 1]
    results += generator.normal(0, 0.1, results.shape)
    return {"Groups": np.tile(groups, (sets, 1)), "Results": results}, 0.1


def _group_margins(columns):
    groups, results = columns["Groups"][0], columns["Results"]
    members = [results[:, groups == each] for each in np.unique(groups)]
    dofs = np.array([each.shape[1] - 1 for each in members])
    squares = np.column_stack([each.var(axis=1, ddof=1) for each in members]) * dofs
    scatter = widest_scatter(squares, dofs)
    if len(members) == 2:
        return [scatter / RISK]
    means = np.column_stack([each.mean(axis=1) for each in members])
    return [scatter / (RISK / 2), grubbs(means) / (RISK / 2)]


def _draw_nested(generator, sets, n):
    """Two runs a day, and two results a run."""
    places = np.arange(n // 4 * 4)
    results = generator.normal(10, 0.1, (sets, places.size))
    for size in (2, 4):
        results += generator.normal(0, 0.05, (sets, places.size // size)).repeat(size, axis=1)
    labels = {"Groups": places // 4, "Subgroups": places // 2 % 2}
    return {
        **{name: np.tile(each, (sets, 1)) for name, each in labels.items()},
        "Results": results,
    }, 0.1


def _nested_margins(columns):
    runs = columns["Results"].reshape(len(columns["Results"]), -1, 2)
    days = runs.mean(axis=2).reshape(len(runs), -1, 2)
    scatters = (widest_scatter(each.var(axis=2), np.ones(each.shape[1])) for each in (runs, days))
    return [p / (RISK / 3) for p in (*scatters, grubbs(days.mean(axis=2)))]


def _draw_top_down(generator, sets, n):
    results, controls = generator.normal(10, 0.1, (2, sets, n))
    first, second = np.linspace(5, 50, n) * generator.normal(1, 0.02, (2, sets, n))
    return {
        "Results": results,
        "Controls": controls,
        "Duplicates_1": first,
        "Duplicates_2": second,
    }, 0.1


def _top_down_margins(columns):
    first, second = columns["Duplicates_1"], columns["Duplicates_2"]
    pairs = widest_scatter(((first - second) / (first + second)) ** 2, np.ones(first.shape[1]))
    return [
        p / (RISK / 3) for p in (grubbs(columns["Results"]), grubbs(columns["Controls"]), pairs)
    ]


SCENARIOS = {
    "bias": Scenario(
        "bias", _draw_bias, lambda c: _mean_margins(c["Results"] - 10), "Results", {"Reference": 10}
    ),
    "recovery": Scenario(
        "recovery",
        _draw_recovery,
        lambda c: _mean_margins(c["Spiked"] - c["Unspiked"] - 10),
        "Spiked",
        {"Added": 10},
    ),
    "precision": Scenario("precision", partial(_draw_groups, False), _group_margins, "Results"),
    "precision, unequal groups": Scenario(
        "precision", partial(_draw_groups, True), _group_margins, "Results"
    ),
    "nested-precision": Scenario(
        "nested-precision", _draw_nested, _nested_margins, "Results", sizes=(12, 21, 100, 1000)
    ),
    "top-down-uncertainty": Scenario(
        "top-down-uncertainty",
        _draw_top_down,
        _top_down_margins,
        "Results",
        {"Bias_method": "crm", "Reference": 10, "U_reference": 0.05},
    ),
}
