"""Running the trials: in blocks that fit the processor's cache, on several cores."""

import os
from collections import deque
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.uncertainty.measurement import Measurement
from xl_uncert.core.uncertainty.simulation.copula import Copula
from xl_uncert.core.uncertainty.simulation.inversion import random_bits
from xl_uncert.core.uncertainty.simulation.memory import scratch_buffer
from xl_uncert.core.uncertainty.simulation.program import Program
from xl_uncert.core.uncertainty.simulation.shapes import NORMAL, shape_of

T = TypeVar("T")

# These two decide which random numbers a trial gets: changing them changes users' saved results.
_LARGEST_BLOCK = 2**16
_DRAWS_A_BLOCK = 2**19
_MOST_THREADS = 4
# The share of the trials that may have no value, and are then left out.
MOST_FAILING = 1e-4


class Trials:
    """Each block has its own random stream, so results do not depend on who runs which block."""

    def __init__(self, measurement: Measurement, seed: int, used: Collection[int] = ()) -> None:
        """`used` are the inputs to draw, where other models are to get the same draws."""
        if measurement.model.obstacle:
            raise WrongKindError(measurement.model.obstacle)
        self._measurement = measurement
        self._seed = seed
        inputs, matrix = measurement.inputs, measurement.matrix
        drawn = [index for index in sorted(used or measurement.model.used) if inputs[index].u > 0]
        linked = (
            [] if matrix is None else [i for i in drawn if np.count_nonzero(matrix[i, drawn]) > 1]
        )
        self._order = linked + sorted(set(drawn).difference(linked))
        self._shapes = [shape_of(inputs[index]) for index in self._order]
        self._linked = len(linked)
        self._copula = None
        if matrix is not None and linked:
            self._copula = Copula(self._shapes[: len(linked)], matrix[np.ix_(linked, linked)])
        self._first_pure = self._linked if self._copula and self._copula.changes_shapes else 0
        self._program = Program(measurement.model)
        self.block_size = _LARGEST_BLOCK
        while self.block_size * len(drawn) > _DRAWS_A_BLOCK:
            self.block_size //= 2

    def values(self, count: int, first_block: int = 0) -> Floats:
        """The model's values in `count` trials, without those in which it has none."""
        results = np.empty(count)

        def store(start: int, block: Floats) -> tuple[int, int]:
            results[start : start + block.size] = block
            return start, block.size

        stored = self.digest(count, store, first_block)
        if sum(size for _, size in stored) == count:
            return results
        end = 0
        for start, size in stored:
            results[end : end + size] = results[start : start + size]
            end += size
        return results[:end]

    def digest(self, count: int, take: Callable[[int, Floats], T], first_block: int = 0) -> list[T]:
        """What `take` makes of each block's start and finite values, which it may overwrite."""
        starts = range(0, count, self.block_size)
        taken: list[Any] = [None] * len(starts)

        @np.errstate(all="ignore")
        def work(blocks: Iterator[int]) -> None:
            size = min(count, self.block_size)
            with scratch_buffer(2 + len(self._order), size) as memory:
                # The first two rows serve the draws, and then the model, while they are cached.
                workspace = self._program.workspace(memory[1])
                for block in blocks:
                    rows = memory[:, : count - starts[block]]
                    out, point = rows[0], self._draw(first_block + block, rows[2:], rows[:2])
                    self._program.run(point, workspace, out)
                    if not np.isfinite(np.einsum("i->", out)):
                        out = out[np.isfinite(out)]
                    taken[block] = take(starts[block], out)

        _share_out(work, len(starts))
        return taken

    def inputs_in(self, block: int, size: int) -> list[Any]:
        """The inputs' values in the first `size` trials of a block."""
        rows = np.empty((2 + len(self._order), size))
        return self._draw(block, rows[2:], rows[:2])

    def _draw(self, block: int, rows: Floats, spare: Floats) -> list[Any]:
        stream = np.random.SFC64(np.random.SeedSequence(self._seed, spawn_key=(block,)))
        if self._copula:
            for row in rows[: self._linked]:
                NORMAL.draw(random_bits(stream, row.size), row, spare)
            self._copula.correlate(rows[: self._linked])
        point: list[Any] = list(map(np.float64, self._measurement.values))
        for position, (index, row) in enumerate(zip(self._order, rows, strict=True)):
            factor = self._measurement.inputs[index].u
            if position >= self._linked:
                factor *= self._shapes[position].draw(random_bits(stream, row.size), row, spare)
            row *= factor
            row += point[index]
            if position >= self._first_pure:
                self._shapes[position].tidy(row, self._measurement.inputs[index])
            point[index] = row
        return point


def refuse_failures(failed: int, count: int, share: float = MOST_FAILING) -> None:
    """A few stray trials without a value cannot move an interval, but more would bias it."""
    if failed > share * count:
        raise OutOfRangeError(
            f"model has no value in {100 * failed / count:.3g} % of the trials ({failed:,} of "
            f"{count:,}), as for the root of a negative number; check the inputs' distributions."
        )


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


def _share_out(work: Callable[[Iterator[int]], None], count: int) -> None:
    """numpy lets threads run side by side. None outlives the call, so a host may fork safely."""
    waiting = deque(range(count))

    def claimed() -> Iterator[int]:
        while True:
            try:
                yield waiting.popleft()
            except IndexError:
                return

    extra = min(usable_cores(), count) - 1
    with ThreadPoolExecutor(max(extra, 1)) as pool:
        try:
            others = [pool.submit(work, claimed()) for _ in range(extra)]
            work(claimed())
        finally:
            # So that an interruption does not wait for the rest of a long run.
            waiting.clear()
    for other in others:
        other.result()
