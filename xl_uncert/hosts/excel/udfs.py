"""The xlwings UDF module: one function for each in the registry. It needs pywin32."""

from collections.abc import Callable, Sequence
from typing import Any

from xlwings.udfs import xlarg, xlret

from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.workbook import Range
from xl_uncert.functions.calling import evaluate
from xl_uncert.functions.registry import WorksheetFunction, all_functions
from xl_uncert.hosts.excel.messages import read_cells, read_rows, read_value, reply
from xl_uncert.hosts.excel.reader import ExcelReader


def _arguments(request: Sequence[Sequence[Any]]) -> list[object]:
    """Each argument is (value,) or (cells, sheet, corners), then perhaps (book's name, book)."""
    arguments: list[object] = []
    first_book, reader = None, None
    for sent, *place in request:
        if not place:
            arguments.append(read_rows(sent) if isinstance(sent, tuple) else read_value(sent))
            continue
        sheet, corners, *book = place
        if book and reader is None:
            first_book, reader = book[0], ExcelReader(book[1])
        # An Area names no workbook, so cells of a second one must not pass for the first's.
        workbook = reader if book and book[0] == first_book else None
        arguments.append(Range(read_cells(sent), Area(sheet, *corners), workbook))
    return arguments


def _udf(function: WorksheetFunction) -> Callable[..., Any]:
    def udf(*request: Any) -> Any:
        # CallUDF takes a single row out of its list.
        return [reply(evaluate(function.name, _arguments(request)))]

    udf.__name__, udf.__doc__ = function.name, function.summary
    return xlret("raw")(xlarg("request", "raw")(udf))


globals().update({name: _udf(function) for name, function in all_functions().items()})
