"""Replicates in groups, such as days or laboratories, reduced to what ISO 5725-2 works with."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats, as_readings
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.scatter import (
    ARITHMETIC_NOISE,
    centre,
    norm,
    reading_noise,
    standard_deviation,
)

Grouped = Iterable[ArrayLike] | Mapping[Any, ArrayLike]
GroupsIn = Literal["rows", "columns"] | None

_ROWS_TAKEN = (
    "data is an array of {} rows and {} columns, and its ROWS are taken as the groups, whereas a "
    'worksheet and xl_uncert.call take the COLUMNS. Say which you mean, with groups_in="rows" or '
    'groups_in="columns".'
)


@dataclass(frozen=True, eq=False)
class GroupStatistics:
    """One entry a group. What is only rounding noise is exactly 0, as is the sd of one value."""

    counts: Floats
    mean: float
    # Each group's mean less the mean of all values.
    offsets: Floats
    sds: Floats
    # How much of any of these may be the computer's rounding.
    noise: float

    @property
    def level(self) -> float:
        """The mean to relate a scatter to, which is 0 where it is only rounding."""
        return self.mean if abs(self.mean) > self.noise else 0.0


def as_groups(data: Grouped, groups_in: GroupsIn) -> list[Floats]:
    """The argument of a public function as one array a group."""
    if groups_in not in (None, "rows", "columns"):
        raise WrongKindError(f'groups_in is "{groups_in}", but must be rows or columns.')
    table: Any = data
    if isinstance(table, Mapping):
        table, groups_in = table.values(), "rows"
    elif hasattr(table, "columns"):
        # A DataFrame fills up its shorter columns with missing values.
        table = np.ma.masked_array(table.fillna(0).to_numpy(), table.isna().to_numpy())
        groups_in = groups_in or "columns"
    if groups_in is None and isinstance(table, np.ndarray) and table.ndim == 2:
        warnings.warn(_ROWS_TAKEN.format(*table.shape), stacklevel=3)
    if groups_in == "columns":
        if len({np.shape(row) for row in table}) > 1:
            raise WrongKindError("data must have rows of one length, since its columns are groups.")
        table = np.ma.asarray(table).T
    return [as_readings(group, f"data group {i}", at_least=1) for i, group in enumerate(table, 1)]


def summarise_groups(groups: Sequence[Floats]) -> GroupStatistics:
    if len(groups) < 2:
        raise OutOfRangeError(
            f"data has too few groups: {len(groups)} of 2 needed; give one column a group, or "
            "labels in groups."
        )
    values = np.concatenate(groups)
    mean, deviations = centre(values)
    if not np.isfinite(deviations).all():
        raise OutOfRangeError("data are too large to calculate with.")
    counts = np.array([group.size for group in groups], dtype=np.float64)
    parts = np.split(deviations, np.cumsum(counts[:-1]).astype(int))
    offsets = np.array([centre(part)[0] for part in parts])
    noise = (norm(reading_noise(values)) + ARITHMETIC_NOISE * norm(deviations)) / values.size**0.5
    if np.abs(offsets).max() <= noise:
        offsets[:] = 0.0
    sds = np.array([standard_deviation(group) if group.size > 1 else 0.0 for group in groups])
    return GroupStatistics(counts, mean, offsets, sds, noise)
