"""What a trace takes to stay as it is, and what becomes of a model where it does not."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import total
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.formulas.tracing.probes import Probes
from xl_uncert.formulas.tracing.scalars import NO_NUMBER


class Assumption(NamedTuple):
    """`event` completes "the formula in B5", and `happens` says at which of the probes it does.

    `flag` says so for any values of the inputs, if terms can. A `followed` event, such as a lookup
    that passes into the next band, is part of the model and only worth a warning.
    """

    cell: Cell
    event: str
    happens: Any
    flag: Term | None = None
    followed: bool = False


class Caveats(NamedTuple):
    notes: list[str]
    obstacle: str


def caveats(assumptions: Sequence[Assumption], probes: Probes, subject: str) -> Caveats:
    notes, obstacle = [], ""
    for cell, event, happens, _, followed in assumptions:
        if probes.is_near(happens):
            advice = "use Monte Carlo" if followed else "u leaves that out"
            notes.append(
                f"Within the uncertainty of the inputs, the formula in {cell} {event}; {advice}."
            )
        if happens.any() and not followed and not obstacle:
            obstacle = (
                f"{subject}: in some trials the formula in {cell} {event}, which Monte Carlo "
                "cannot follow."
            )
    return Caveats(notes, obstacle)


def guarded(result: Term, assumptions: Sequence[Assumption]) -> Term:
    """The result, which has no value in a trial that strays further than the probes did.

    This is the last step, so that no IFERROR of the user's can hide it.
    """
    flags = [each.flag for each in assumptions if each.flag and not each.happens.any()]
    return op.UNLESS_ERROR(result, op.IF(total(flags), NO_NUMBER, 0.0)) if flags else result
