"""Working memory that is kept between simulations: fresh pages cost a tenth of a run."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from xl_uncert.core.arrays import Floats

_KEPT_FLOATS = 2**20
_kept: list[Floats] = []


@contextmanager
def scratch_buffer(height: int, width: int) -> Iterator[Floats]:
    """Rows with any content, which are the caller's alone until the block ends."""
    if height * width > _KEPT_FLOATS:
        yield np.empty((height, width))
        return
    try:
        memory = _kept.pop()
    except IndexError:
        memory = np.empty(_KEPT_FLOATS)
    try:
        yield memory[: height * width].reshape(height, width)
    finally:
        _kept.append(memory)
