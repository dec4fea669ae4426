"""Propagation, by GTC and from closed forms."""

import math

import GTC
from scipy import stats


def product(inputs):
    """The GUM's results for the product of two independent inputs."""
    first, second = (GTC.ureal(value, u, dof) for _, value, u, _, dof in inputs)
    result = first * second
    k = stats.t.ppf(0.975, math.floor(result.df))
    return {
        "value": result.x,
        "u": result.u,
        "u_relative": result.u / result.x,
        "dof": result.df,
        "k": k,
        "expanded": k * result.u,
        "lower": result.x - k * result.u,
        "upper": result.x + k * result.u,
        "u_second_order": math.hypot(result.u, first.u * second.u),
    }


def normal_sum(inputs):
    """What Monte Carlo should find for a sum of normal inputs, which is normal."""
    total = stats.norm(sum(row[1] for row in inputs), math.hypot(*(row[2] for row in inputs)))
    lower, upper = total.interval(0.95)
    return {
        "mean": total.mean(),
        "u": total.std(),
        "lower": lower,
        "upper": upper,
        "shortest_lower": lower,
        "shortest_upper": upper,
        "k": stats.norm.ppf(0.975),
        "expanded": (upper - lower) / 2,
    }
