"""Monte Carlo's cache gives a run back only for the very same problem."""

from dataclasses import replace

import pytest

from xl_uncert.core.uncertainty import Input, simulate
from xl_uncert.core.uncertainty.simulation import cache

A, B = Input("a", 1, 0.1, "t", 8), Input("b", 2, 0.1)
PROBLEM = {"model": "a-b", "inputs": [A, B], "correlations": 0.5, "trials": 2000}


@pytest.mark.parametrize(
    "change",
    [
        {"correlations": None},
        {"correlations": 0.5 + 1e-12},
        {"model": "a-b+1e-12"},
        {"model": "b-a"},
        {"inputs": [replace(A, value=1 + 1e-12), B]},
        {"inputs": [replace(A, u=0.1 + 1e-12), B]},
        {"inputs": [replace(A, dof=9), B]},
        {"inputs": [A, replace(B, distribution="rectangular")]},
        {"level": 0.9},
        {"trials": 2500},
        {"seed": 2},
    ],
    ids=str,
)
def test_any_change_is_simulated_anew(change):
    before = simulate(**PROBLEM).lower
    after = simulate(**PROBLEM | change).lower
    cache._outcomes.clear()
    assert before != after == simulate(**PROBLEM | change).lower
