"""A calculation that stops to ask VBA about the workbook, and goes on with the answers.

COM would let Python call into Excel. But any object of Excel's that Python then failed to let go
would keep Excel running after it is closed, and each call back costs as much as a whole function.
So the questions go out as the reply to VBA's call, while the calculation waits in a thread.
"""

import itertools
from collections.abc import Callable, Sequence
from queue import SimpleQueue
from threading import Thread
from typing import Any, NamedTuple


class Question(NamedTuple):
    """One of the kinds that XlUncertReader.cls answers."""

    kind: str
    sheet: str = ""
    target: str = ""


# Gives an answer for each question, which is None where Excel refused.
Ask = Callable[[Sequence[Question]], Sequence[Any]]
Work = Callable[[Ask], list[Any]]


class AbandonedError(BaseException):
    """VBA has begun another call. It is no Exception, so that no function takes it for a fault."""


class Conversation:
    """One calculation at a time. Each method returns its next questions, or else its reply."""

    def __init__(self) -> None:
        self._work: SimpleQueue[Work] = SimpleQueue()
        self._answers: SimpleQueue[Sequence[Any] | None] = SimpleQueue()
        self._said: SimpleQueue[list[Any] | BaseException] = SimpleQueue()
        self._tickets = itertools.count()
        self._awaited: str | None = None
        Thread(target=self._serve, daemon=True).start()

    def begin(self, work: Work) -> list[Any]:
        # Excel breaks a function off when it reads a cell that is not yet calculated.
        while self._awaited is not None:
            self._awaited = None
            self._answers.put(None)
            self._said.get()
        self._work.put(work)
        return self._next()

    def resume(self, ticket: str, answers: Sequence[Any]) -> list[Any]:
        if ticket != self._awaited:
            raise LookupError("These answers are not for the calculation that is waiting.")
        self._awaited = None
        self._answers.put(answers)
        return self._next()

    def _next(self) -> list[Any]:
        if isinstance(said := self._said.get(), BaseException):
            raise said
        return said

    def _serve(self) -> None:
        while True:
            work = self._work.get()
            try:
                self._said.put(work(self._ask))
            except BaseException as fault:
                self._said.put(fault)

    def _ask(self, questions: Sequence[Question]) -> Sequence[Any]:
        self._awaited = f"questions {next(self._tickets)}"
        self._said.put([self._awaited, *itertools.chain.from_iterable(questions)])
        if (answers := self._answers.get()) is None:
            raise AbandonedError
        return answers
