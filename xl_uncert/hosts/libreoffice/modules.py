"""The add-in's two Basic modules: the wrappers from the registry, and the code in basic/."""

from collections.abc import Collection
from importlib.resources import files
from pathlib import Path

from xl_uncert._version import __version__
from xl_uncert.core.limits import ARGUMENT_CELLS
from xl_uncert.functions.registry import WorksheetFunction
from xl_uncert.hosts.actions.listing import ACTIONS, Action
from xl_uncert.hosts.basic import argument_name
from xl_uncert.hosts.libreoffice.launch import ARGUMENTS
from xl_uncert.hosts.libreoffice.library import MARK, PREFIX
from xl_uncert.hosts.libreoffice.menu import macro_name
from xl_uncert.hosts.libreoffice.wire import ANSWER, BEGIN, HEAD, REPAIR, Tag

FUNCTIONS_MODULE = f"{PREFIX}Functions"
BRIDGE_MODULE = f"{PREFIX}Bridge"

_CONSTANTS = {
    **{tag.name: tag.value for tag in Tag},
    "HEAD": HEAD.size,
    # The parts of a connection.
    "SOCKET": 0,
    "PIPE": 1,
    "OUT": 2,
    "IN": 3,
    # Basic holds each byte as an object, so a large message goes in parts.
    "PART": 32_768,
    # Calc nests at most 400 calculations.
    "DEEPEST": 500,
    # Of a larger range, only the part that holds anything is read.
    "READ_WHOLE": 1_000,
    "MOST_CELLS": ARGUMENT_CELLS.most,
    # Results of VarType. Basic's own names for them are looked up each time that they are used.
    "IS_EMPTY": 0,
    "IS_TEXT": 8,
    "IS_MISSING": 10,
    # com.sun.star.sheet.CellFlags
    "FORMULAS": 16,
    "FILLED": 1 | 2 | 4 | 16,
}
_GLOBALS = ("Depth As Long", "Lines", "Keys", "Address", "Failure", "FailedAt")


def basic_modules(functions: Collection[WorksheetFunction], python: Path) -> dict[str, str]:
    heading = f"{MARK} Version {__version__}. Changes are lost at the next install.\n"
    return {
        BRIDGE_MODULE: heading + _bridge(functions, python),
        # With VBASupport, Calc passes a range as an object and not as its values.
        FUNCTIONS_MODULE: heading + "\n".join(["Option VBASupport 1\n", *map(_wrapper, functions)]),
    }


def python_line(python: Path) -> str:
    """As a URL the path is ASCII, and has no space or quote at which Shell would split it."""
    return f'Const XLU_PYTHON = "{python.as_uri()}"'


def _bridge(functions: Collection[WorksheetFunction], python: Path) -> str:
    declarations = [
        "Option Explicit",
        python_line(python),
        f'Const XLU_ARGUMENTS = "{" ".join(ARGUMENTS)}"',
        f'Const XLU_FUNCTIONS = "{" ".join(function.name for function in functions)}"',
        f'Const XLU_REPAIR = "{REPAIR}"',
        f'Const XLU_BEGIN = "{BEGIN}"',
        f'Const XLU_ANSWER = "{ANSWER}"',
        *(f"Const XLU_{name} = {value}" for name, value in _CONSTANTS.items()),
        *(f"Global XlUncert{name}" for name in _GLOBALS),
        "",
    ]
    sources = sorted((files(__package__) / "basic").iterdir(), key=lambda file: file.name)
    code = [file.read_text(encoding="ascii") for file in sources if file.name.endswith(".bas")]
    return "\n".join([*declarations, *code, *map(_menu_macro, ACTIONS)])


def _menu_macro(action: Action) -> str:
    return f'Sub {macro_name(action)}()\n    XlUncertAct("{action.name}")\nEnd Sub\n'


def _wrapper(function: WorksheetFunction) -> str:
    """It takes one argument too many, which Basic would otherwise drop in silence.

    A ParamArray would be shorter, but fails when it is given nothing. Left to itself, Basic
    lets Calc repaint between two statements, which then takes the running cell for a circle.
    """
    name = function.name
    given = [argument_name(argument.name) for argument in function.arguments] + ["surplus"]
    explains = any(argument.reads.takes_errors for argument in function.arguments)
    return (
        f"Function {name}({', '.join(f'Optional {each}' for each in given)})\n"
        "    EnableReschedule(False)\n"
        "    Dim vResult\n"
        f'    Call XlUncertCall("{name}", Array({", ".join(given)}), {explains}, vResult)\n'
        f"    {name} = vResult\n"
        "End Function\n"
    )
