"""What chance alone does to a certificate, a comparison and a control chart."""

from functools import partial

import numpy as np
from scipy import stats

from tests.support.false_alarms import Scenario
from xl_uncert.core.quality import control_rules

_RISK = 1 - 0.9545
_READINGS = [f"Readings_{number}" for number in range(1, 6)]


def _draw_readings(grows, generator, sets, points):
    references = np.linspace(0, 100, points + 1)[1:]
    sds = 0.001 * references if grows else 0.05
    readings = {name: generator.normal(references, sds, (sets, points)) for name in _READINGS}
    return {"References": np.tile(references, (sets, 1)), **readings}, sds


def _scatter_margins(columns):
    """Each point's variance against that of the rest: as it is, and scaled by the value²."""
    variances = np.var([columns[name] for name in _READINGS], axis=0, ddof=1)
    sizes, dof = columns["References"][0] ** 2, len(_READINGS) - 1
    others = 1 - np.eye(sizes.size)
    totals = variances @ others
    constant = stats.f.sf(variances / (totals / (sizes.size - 1)), dof, dof * (sizes.size - 1))
    effective = np.floor(dof * (sizes @ others) ** 2 / (sizes**2 @ others) + 1e-9)
    growing = stats.f.sf(variances / (sizes * totals / (sizes @ others)), dof, effective)
    return [np.maximum(constant, growing).min(axis=1) * sizes.size / _RISK]


CERTIFICATES = {
    f"instrument-calibration, {name} scatter": Scenario(
        "instrument-calibration",
        partial(_draw_readings, grows),
        _scatter_margins,
        _READINGS[0],
        {"Resolution": 0, "Reference_expanded": 0.01},
        sizes=(6, 12, 21, 100),
    )
    for name, grows in (("constant", False), ("proportional", True))
}


def _draw_results(generator, sets, points):
    us = np.linspace(0.1, 0.3, points)
    results = generator.normal(10, us, (sets, points))
    return {"Results": results, "Standard_uncertainties": np.tile(us, (sets, 1))}, us


def comparison_scores(columns):
    """The p-value of χ² for each data set, and the En of each result."""
    results, us = columns["Results"], columns["Standard_uncertainties"]
    weights = us**-2.0
    differences = results - np.average(results, axis=1, weights=weights)[:, None]
    p = stats.chi2.sf((weights * differences**2).sum(axis=1), us.shape[1] - 1)
    return p, differences / (2 * np.sqrt(us**2 - 1 / weights.sum(axis=1, keepdims=True)))


# The form's own test alone. The limit for En is the standard's.
COMPARISON = Scenario(
    "comparison", _draw_results, lambda columns: [comparison_scores(columns)[0] / 0.05], "Results"
)


def marked_share(rules, baseline, results, charts):
    """Of the results that follow a baseline of that size. With None, the limits are exact."""
    generator = np.random.default_rng([baseline or 0, results, charts])
    marked = 0
    for _ in range(charts):
        earlier = generator.standard_normal(baseline or 20)
        center, sd = (earlier.mean(), earlier.std(ddof=1)) if baseline else (0, 1)
        values = np.concatenate([earlier, generator.standard_normal(results)])
        marked += np.count_nonzero(control_rules(values, center, sd, rules)[earlier.size :])
    return marked / (results * charts)
