"""Paired lists, together with values that are given once for all pairs or once for each."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats, as_floats
from xl_uncert.core.checks import as_pairs


def as_pairs_with(
    at_least: int, lists: Mapping[str, ArrayLike], **one_or_each: ArrayLike
) -> list[Floats]:
    """`as_pairs` of `lists`, followed by each of `one_or_each` without the same masked pairs."""
    listed = {name: values for name, values in one_or_each.items() if np.size(values) != 1}
    arrays = dict(zip([*lists, *listed], as_pairs(0, **lists, **listed), strict=True))
    paired = as_pairs(at_least, **{name: arrays[name] for name in lists})
    return paired + [as_floats(arrays.get(name, each), name) for name, each in one_or_each.items()]
