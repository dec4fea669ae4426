"""Calling a worksheet function: the one door for every host, and for Python."""

import logging
from collections.abc import Sequence
from typing import Any

import numpy as np

from xl_uncert.core.errors import RefusalError, WrongKindError
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.values import NAME, NUM, VALUE, ErrorValue, FormulaError, Result
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.elementwise import Elements, broadcast
from xl_uncert.functions.reading.lists import Series, complete_pairs
from xl_uncert.functions.registry import WorksheetFunction, all_functions
from xl_uncert.functions.results import TOO_LARGE, as_cell, as_error, as_result

_log = logging.getLogger(__name__)


def evaluate(name: str, arguments: Sequence[object]) -> Result:
    """What the cell shows. An argument is a value, rows of values or a Range. Never raises."""
    function = all_functions().get(name.strip().upper())
    if function is None:
        return ErrorValue(NAME, f"{name} is not a function of xl-uncert.")
    try:
        # Overflow shows in the result, where it is caught; a warning would only reach a console.
        with np.errstate(all="ignore"):
            return _run(function, _read(function, arguments))
    except RefusalError as refusal:
        return as_error(refusal)
    except FormulaError as error:
        return ErrorValue(error.code, error.cause)
    except OverflowError:
        return TOO_LARGE
    except MemoryError:
        return ErrorValue(NUM, f"{function.name} ran out of memory.")
    except Exception as fault:
        _log.debug("%s failed", function.name, exc_info=True)
        return ErrorValue(VALUE, f"{function.name} met a fault in xl-uncert itself: {fault!r}.")


class Functions:
    """Our functions, as the evaluator of formulas calls them."""

    def knows(self, written: str) -> bool:
        return function_name(written) in all_functions()

    def call(self, name: str, arguments: Sequence[object]) -> Result:
        return evaluate(name, arguments)


def _read(function: WorksheetFunction, given: Sequence[object]) -> list[Any]:
    expected = function.arguments
    if len(given) > len(expected):
        raise WrongKindError(f"{function.signature} was given {len(given)} arguments.")
    if len(given) < len(expected) and not expected[len(given)].skippable:
        raise WrongKindError(f"{expected[len(given)].name} is missing from {function.signature}.")
    blocks = [Block(argument.name, cells) for argument, cells in zip(expected, given, strict=False)]
    for argument, block in zip(expected, blocks, strict=False):
        if not argument.reads.takes_errors:
            block.pass_on_errors()
    values = [argument.default for argument in expected]
    for position, (argument, block) in enumerate(zip(expected, blocks, strict=False)):
        if argument.optional and block.is_empty:
            continue
        if function.report and argument.name == "item":
            values[position] = function.report.check(block.single())
        else:
            values[position] = argument.reads.reader(block)
    return values


def _run(function: WorksheetFunction, values: list[Any]) -> Result:
    paired = [position for position, value in enumerate(values) if isinstance(value, Series)]
    if paired:
        _replace(values, paired, complete_pairs([values[position] for position in paired]))
    spread = [position for position, value in enumerate(values) if isinstance(value, Elements)]
    if not spread:
        return as_result(function.body(*values))
    arrays, layout = broadcast([values[position] for position in spread])
    _replace(values, spread, arrays)
    results: Any = function.body(*values)
    listed = results.tolist() if isinstance(results, np.ndarray) else results
    return layout.arrange([as_cell(result) for result in listed])


def _replace(values: list[Any], positions: list[int], arrays: Sequence[object]) -> None:
    for position, array in zip(positions, arrays, strict=True):
        values[position] = array
