"""The xlwings UDF module: one function for each in the registry, and ours. It needs pywin32.

Ours have names in small letters, which no wrapper sends, so no cell can call them.
"""

from collections.abc import Callable, Sequence
from typing import Any

from xlwings.udfs import xlarg, xlret

from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.workbook import Range
from xl_uncert.functions.calling import evaluate
from xl_uncert.functions.registry import all_functions
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.running import Actions
from xl_uncert.hosts.excel.conversation import Ask, Conversation
from xl_uncert.hosts.excel.dialogs import in_plain_dialogs
from xl_uncert.hosts.excel.messages import read_cells, read_rows, read_value, reply
from xl_uncert.hosts.excel.reader import ExcelReader

# Each argument is (value,) or (cells, sheet, corners, whether its workbook may be asked about).
Request = Sequence[Sequence[Any]]

_conversation = Conversation()
_actions = Actions(lambda cell: evaluate("UNCERT_WHY", [cell]), in_plain_dialogs)


def _exposed(name: str, function: Callable[[Any], list[Any]]) -> Callable[..., Any]:
    def udf(*request: Any) -> Any:
        # CallUDF takes a single row out of its list.
        return [function(request)]

    udf.__name__ = name
    return xlret("raw")(xlarg("request", "raw")(udf))


def _calculator(name: str) -> Callable[[Request], list[Any]]:
    def calculate(request: Request) -> list[Any]:
        areas = [Area(sent[1], *sent[2]) for sent in request if len(sent) > 1 and sent[3]]

        def work(ask: Ask | None) -> list[Any]:
            reader = ExcelReader(ask, areas) if ask else None
            return reply(evaluate(name, [_argument(sent, reader) for sent in request]))

        return _conversation.begin(work) if areas else work(None)

    return calculate


def _argument(sent: Sequence[Any], reader: ExcelReader | None) -> object:
    if len(sent) == 1:
        return read_rows(sent[0]) if isinstance(sent[0], tuple) else read_value(sent[0])
    cells, sheet, corners, in_book = sent
    return Range(read_cells(cells), Area(sheet, *corners), reader if in_book else None)


def _begin(sent: Sequence[Any]) -> list[Any]:
    click = Click.read(True, sent[1:])
    return _conversation.begin(lambda ask: _actions.begin(sent[0], click, ExcelReader(ask)))


def _answer(sent: Sequence[Any]) -> list[Any]:
    # A String that VBA has never set may arrive as None.
    ticket, answer, fault = sent[0], sent[1] or "", sent[2] or ""
    return _conversation.begin(lambda ask: _actions.answer(ticket, answer, fault, ExcelReader(ask)))


begin_action = _exposed("begin_action", _begin)
answer_step = _exposed("answer_step", _answer)
resume = _exposed("resume", lambda sent: _conversation.resume(*sent))
globals().update({name: _exposed(name, _calculator(name)) for name in all_functions()})
