"""Results of recent simulations, so that cells which pick items of one run it only once."""

import hashlib
from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from xl_uncert.core.errors import RefusalError
from xl_uncert.core.uncertainty.measurement import Measurement

T = TypeVar("T")

# An entry is a digest and a summary, never trials or a model: at most 64 kB, for 1,000 bins.
_MOST_ENTRIES = 512

# No lock, which a fork could leave held: two threads at worst run the same simulation twice.
_outcomes: OrderedDict[bytes, Any] = OrderedDict()


def cached_run(run: Callable[..., T], measurement: Measurement, *settings: object) -> T:
    """`run(measurement, *settings)`, or what it gave or raised before."""
    model, matrix = measurement.model, measurement.matrix
    program = (model.constants, model.steps, model.output, model.obstacle)
    described = (run.__name__, program, measurement.inputs)
    digest = hashlib.blake2b(ascii((described, settings)).encode())
    digest.update(b"" if matrix is None else matrix.tobytes())
    outcome = _outcomes.pop(digest.digest(), None)
    if outcome is None:
        try:
            outcome = run(measurement, *settings)
        except RefusalError as refusal:
            # A copy, since the traceback would keep the trials alive.
            outcome = type(refusal)(*refusal.args)
    _outcomes[digest.digest()] = outcome
    with suppress(KeyError):
        while len(_outcomes) > _MOST_ENTRIES:
            _outcomes.popitem(last=False)
    if isinstance(outcome, RefusalError):
        raise type(outcome)(*outcome.args)
    result: T = outcome
    return result
