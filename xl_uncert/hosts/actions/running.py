"""The actions that are under way, each waiting for the answer to its last step."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass

from xl_uncert.formulas.values import Result
from xl_uncert.formulas.workbook import Range, WorkbookReader
from xl_uncert.hosts.actions import steps
from xl_uncert.hosts.actions.budget import add_budget
from xl_uncert.hosts.actions.child import in_child
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.help import explain_error, open_manual
from xl_uncert.hosts.actions.listing import ACTIONS
from xl_uncert.hosts.actions.steps import Answered, Detail, RefusedStepError, Step, Steps

_LABELS = {action.name: action.label for action in ACTIONS}
_LOST = (
    "The action was interrupted, because the Python process of xl-uncert had to be started again. "
    "Choose it once more."
)


@dataclass
class _Run:
    name: str
    steps: Steps
    is_waiting: bool = False


class Actions:
    """Each method gives a flat list: a ticket, the kind of the next step, and its details.

    `why` is UNCERT_WHY in this host. `adapt` replaces the steps that the host cannot take, and
    `notation` turns a formula into the host's.
    """

    _workbook: WorkbookReader

    def __init__(
        self,
        why: Callable[[Range], Result],
        adapt: Callable[[Step], Answered] | None = None,
        notation: Callable[[str], str] = str,
    ) -> None:
        self._why, self._adapt, self._notation = why, adapt, notation
        self._runs: dict[float, _Run] = {}

    def begin(self, name: str, click: Click, workbook: WorkbookReader) -> list[Detail]:
        """No first step changes anything, since a host repeats a request that has failed."""
        action = _with_failures_told(self._action(name, click), _LABELS[name], click.program)
        ticket = self._new_run(name, action)
        return self._advance(ticket, workbook, next)

    def answer(
        self, ticket: float, answer: str, fault: str, workbook: WorkbookReader
    ) -> list[Detail]:
        """`fault` is what the host said if it could not take the step."""
        if ticket not in self._runs:
            return self._advance(self._new_run("", _only(steps.warn(_LOST))), workbook, next)
        if fault:
            return self._advance(ticket, workbook, lambda run: run.throw(RefusedStepError(fault)))
        return self._advance(ticket, workbook, lambda run: run.send(answer))

    def _new_run(self, name: str, action: Steps) -> float:
        # A count would start again in a new process, and so take an old ticket for its own.
        ticket = float(secrets.randbits(48))
        self._runs[ticket] = _Run(name, _adapted(action, self._adapt) if self._adapt else action)
        return ticket

    def _advance(
        self, ticket: float, workbook: WorkbookReader, resume: Callable[[Steps], Step]
    ) -> list[Detail]:
        self._workbook, run = workbook, self._runs[ticket]
        try:
            step = resume(run.steps)
        except (StopIteration, RefusedStepError):
            # The latter only if the dialog that tells of a failure has failed too.
            step = steps.END
            del self._runs[ticket]
        run.is_waiting = step.kind == "wait"
        return [ticket, step.kind, *step.details]

    def _action(self, name: str, click: Click) -> Steps:
        if busy := [run for run in self._runs.values() if run.name == name and run.is_waiting]:
            if (yield steps.confirm(f'"{_LABELS[name]}" is still at work. Stop it?')):
                for run in busy:
                    run.steps.close()
                    run.is_waiting = False
        elif name == "budget":
            # A reader serves one request only, so each use takes the latest.
            yield from add_budget(click, lambda: self._workbook, self._notation)
        elif name == "why":
            yield explain_error(click, self._workbook, self._why)
        elif name == "manual":
            yield open_manual()
        else:
            yield from in_child(name, _LABELS[name], click)


def _only(step: Step) -> Steps:
    yield step


def _with_failures_told(action: Steps, label: str, program: str) -> Steps:
    try:
        yield from action
    except RefusedStepError as refusal:
        yield steps.warn(f'"{label}" could not be finished. {program} said: {refusal}')
    except Exception as fault:
        yield steps.warn(steps.unexpected(label, f"{type(fault).__name__}: {fault}"))


def _adapted(action: Steps, adapt: Callable[[Step], Answered]) -> Steps:
    try:
        step = next(action)
        while True:
            try:
                answer = yield from adapt(step)
            except RefusedStepError as refusal:
                step = action.throw(refusal)
            else:
                step = action.send(answer)
    except StopIteration:
        return
    finally:
        action.close()
