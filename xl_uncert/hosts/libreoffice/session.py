"""From what Basic sends for a call to the reply that the cell shows."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any

from xl_uncert.core.errors import RefusalError, WrongKindError
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.formulas.values import NA, VALUE, ErrorValue, Result
from xl_uncert.formulas.workbook import Range
from xl_uncert.functions.calling import evaluate
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.elementwise import Elements
from xl_uncert.functions.registry import Reads, WorksheetFunction, all_functions
from xl_uncert.functions.results import as_error
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.running import Actions
from xl_uncert.hosts.libreoffice.call_sites import Finder, Lookalikes
from xl_uncert.hosts.libreoffice.document import Ask, CalcReader, rows_of
from xl_uncert.hosts.libreoffice.notation import area_of, as_calc, with_bare_calls
from xl_uncert.hosts.libreoffice.wire import ANSWER, BEGIN, REPAIR, Grid

_log = logging.getLogger(__name__)

_AMBIGUOUS = (
    "Calc passes a skipped argument as 0, and it cannot be told which of the two this call has; "
    'write "" for each skipped argument.'
)


class Session:
    def __init__(self) -> None:
        self._finder = Finder()
        # What was refused here, which UNCERT_WHY cannot work out from the formula.
        self._refused: dict[Cell, tuple[str, str]] = {}
        self._actions = Actions(self._why, notation=as_calc)

    def reply(self, name: str, sent: Sequence[Any], ask: Ask) -> list[Any]:
        if name == REPAIR:
            return ["value", with_bare_calls(sent[0], all_functions())]
        if name == BEGIN:
            click = Click.read(False, sent[1:])
            return ["value", self._actions.begin(sent[0], click, CalcReader(ask))]
        if name == ANSWER:
            return ["value", self._actions.answer(sent[0], sent[1], sent[2], CalcReader(ask))]
        with self._finder.during_call():
            try:
                result = self._result(name, sent, ask)
            except RefusalError as refusal:
                result = as_error(refusal)
            except Exception:
                _log.debug("%s failed", name, exc_info=True)
                result = ErrorValue(VALUE)
        if not isinstance(result, list):
            return ["value", result]
        cells = [value for row in result for value in row]
        return ["rows", len(result), len(result[0]), cells] if cells else ["value", ErrorValue(NA)]

    def _why(self, cell: Range) -> Result:
        return evaluate("UNCERT_WHY", [self._with_own_cause(cell)])

    def _result(self, name: str, sent: Sequence[Any], ask: Ask) -> Result:
        reader = CalcReader(ask)
        arguments = [_argument(name, each, reader) for each in sent]
        function = all_functions().get(name)
        if function is None or len(arguments) > len(function.arguments):
            return evaluate(name, arguments)
        numbers = [place for place, each in enumerate(arguments) if isinstance(each, float)]
        zeros = frozenset(place for place in numbers if arguments[place] == 0)
        lists = [place for place in numbers if _takes_list(function.arguments[place].reads)]
        if not zeros and not lists:
            return evaluate(name, self._with_own_causes(function, arguments))
        callers = self._finder.callers(name, arguments, ask)
        has_range = any(isinstance(each, Range) for each in arguments)
        try:
            _refuse_cut_ranges(function, callers, lists, reader if has_range else None)
            return _whichever_is_skipped(name, arguments, zeros, callers)
        except WrongKindError as refusal:
            sites = (site for group in callers for site in group.sites)
            self._refused |= {cell: (call.text, str(refusal)) for cell, call, _ in sites if cell}
            raise

    def _with_own_causes(
        self, function: WorksheetFunction, arguments: list[object]
    ) -> list[object]:
        return [
            self._with_own_cause(given)
            if argument.reads.takes_errors and isinstance(given, Range)
            else given
            for argument, given in zip(function.arguments, arguments, strict=False)
        ]

    def _with_own_cause(self, given: Range) -> Range:
        cell = given.area.first
        if cell in self._refused and given.rows == [[ErrorValue(VALUE)]] and given.workbook:
            call, cause = self._refused[cell]
            if call in given.workbook.formulas(cell.area).get(cell, ""):
                return replace(given, rows=[[ErrorValue(VALUE, cause)]], workbook=None)
        return given


def _argument(name: str, sent: Any, reader: CalcReader) -> object:
    if not isinstance(sent, Grid):
        return sent
    rows = rows_of(sent, f"A range in {name}")
    return Range(rows, area_of(sent.address), reader) if sent.address else rows


@cache
def _takes_list(reads: Reads) -> bool:
    """Whether several cells make one result, as those of `known_ys` do and those of `x` do not."""
    try:
        return not isinstance(reads.reader(Block("", [1.0, 2.0])), Elements)
    except RefusalError as refusal:
        return "must be one value" not in str(refusal)


def _refuse_cut_ranges(
    function: WorksheetFunction,
    callers: list[Lookalikes],
    places: list[int],
    reader: CalcReader | None,
) -> None:
    for group, place in product(callers, places):
        if node := group.cut_to_one_cell(place, reader):
            raise WrongKindError(
                f"{function.arguments[place].name} is {node.text}, of which Calc may pass only "
                "one cell; enter that formula as an array, with Ctrl+Shift+Enter."
            )


def _whichever_is_skipped(
    name: str, arguments: list[object], zeros: frozenset[int], callers: list[Lookalikes]
) -> Result:
    """The result, if it is the same for every formula that may be calling."""

    def without(skipped: frozenset[int]) -> Result:
        return evaluate(name, [None if at in skipped else a for at, a in enumerate(arguments)])

    if callers:
        first, *others = map(without, {skip for group in callers for skip in group.skips})
    else:
        # The formula is not in a cell: in a conditional format, perhaps.
        first = without(frozenset())
        tried = map(without, {zeros, *(frozenset([place]) for place in zeros)})
        others = [other for other in tried if other != "" and not isinstance(other, ErrorValue)]
    if any(other != first for other in others):
        raise WrongKindError(_AMBIGUOUS)
    return first
