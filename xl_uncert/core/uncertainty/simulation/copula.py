"""Correlated inputs of any distribution, with the correlation that was stated.

Correlated normal values are mapped to each input's distribution. That weakens their correlation,
so theirs is raised to make up for it (the NORTA method).
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np
from scipy import special

from xl_uncert.core.arrays import Floats
from xl_uncert.core.uncertainty.correlations import matrix_power
from xl_uncert.core.uncertainty.simulation.shapes import NORMAL, Shape

_TERMS = 60
_NODES = 160
_GRID = np.sin(np.linspace(-math.pi / 2, math.pi / 2, 2001))
# Far below what 10⁸ trials can resolve.
_NEGLIGIBLE = 1e-6
_MIXED_AT_ONCE = 2**16
_MOST_MIXED_SLOWLY = 64


class Copula:
    def __init__(self, shapes: Sequence[Shape], target: Floats) -> None:
        self._shapes = shapes
        self._repair: Floats | None = None
        if all(shape == NORMAL for shape in shapes):
            self._root = matrix_power(target, 0.5)
            return
        self._root = _unit_rows(matrix_power(_mapped(target, shapes, backwards=True), 0.5))
        reached = _mapped(self._root @ self._root.T, shapes)
        # No normal and rectangular pair has r above 0.977. Where the shapes forbid the target,
        # mixing the values reaches it and keeps each mean and u, at a small cost in shape.
        if np.abs(reached - target).max() > _NEGLIGIBLE:
            sd = np.array([shape.sd if shape.sd < math.inf else 1.0 for shape in shapes])
            mixing = matrix_power(target, 0.5) @ matrix_power(reached, -0.5)
            self._repair = sd[:, None] * mixing / sd

    @property
    def changes_shapes(self) -> bool:
        return self._repair is not None

    def correlate(self, rows: Floats) -> None:
        """From independent standard normal values to a row an input, in units of u, in place."""
        _mix(self._root, rows)
        for shape, row in zip(self._shapes, rows, strict=True):
            shape.draw_from_normal(row)
        if self._repair is not None:
            _mix(self._repair, rows)


def _mix(matrix: Floats, rows: Floats) -> None:
    """The last digits of matmul may depend on the number of cores; einsum's do not."""
    if len(rows) > _MOST_MIXED_SLOWLY:
        rows[:] = matrix @ rows
        return
    width = _MIXED_AT_ONCE // len(rows)
    for start in range(0, rows.shape[1], width):
        strip = rows[:, start : start + width]
        strip[:] = np.einsum("ij,jk->ik", matrix, strip)


def _unit_rows(root: Floats) -> Floats:
    unit: Floats = root / np.linalg.norm(root, axis=1, keepdims=True)
    return unit


def _mapped(matrix: Floats, shapes: Sequence[Shape], backwards: bool = False) -> Floats:
    """The correlations of the inputs from those of the normal values, or the other way."""
    members: dict[Shape, list[int]] = {}
    for index, shape in enumerate(shapes):
        members.setdefault(shape, []).append(index)
    mapped = np.zeros_like(matrix)
    for one, rows in members.items():
        correlated = np.flatnonzero(np.abs(matrix[rows]).max(axis=0) > _NEGLIGIBLE**2)
        for other in {shapes[index] for index in correlated.tolist()}:
            block = np.ix_(rows, members[other])
            # Mehler's formula: a power series in the correlation of the normal values.
            curve = _quadrature()[2] @ (_hermite_series(one) * _hermite_series(other))
            known, wanted = (curve, _GRID) if backwards else (_GRID, curve)
            mapped[block] = np.interp(matrix[block], known, wanted)
    np.fill_diagonal(mapped, 1)
    return mapped


@lru_cache(maxsize=1024)
def _hermite_series(shape: Shape) -> Floats:
    """The coefficients of `from_normal` in orthonormal Hermite polynomials, from the first on."""
    if shape.sd == math.inf:
        # Without a variance there is no correlation to reach; the normal values get the stated one.
        shape = NORMAL
    nodes, weighted_polynomials, _ = _quadrature()
    if (steps := shape.steps_in_normal()) is not None:
        # Quadrature is poor on a staircase, whose integrals are a sum over its steps.
        degrees = np.arange(_TERMS)[:, None]
        heights = special.eval_hermitenorm(degrees, steps) * np.exp(-(steps**2) / 2)
        norms = np.sqrt(2 * math.pi * shape.parameter * special.factorial(degrees[:, 0] + 1))
        exact: Floats = heights.sum(axis=1) / norms
        return exact
    series: Floats = weighted_polynomials @ shape.from_normal(nodes)
    return series / math.hypot(*series)


@cache
def _quadrature() -> tuple[Floats, Floats, Floats]:
    """Gauss–Hermite nodes, the polynomials there times the weights, and the grid's powers."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(_NODES)
    degrees = np.arange(1, _TERMS + 1)
    polynomials = special.eval_hermitenorm(degrees[:, None], nodes)
    polynomials /= np.sqrt(special.factorial(degrees))[:, None]
    return nodes, polynomials * weights / weights.sum(), _GRID[:, None] ** degrees
