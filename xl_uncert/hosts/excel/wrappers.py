"""The add-in's VBA: the modules in vba/, and those that follow from the registry."""

import zlib
from collections.abc import Sequence
from importlib.resources import files

from xl_uncert._version import __version__
from xl_uncert.core.limits import ARGUMENT_CELLS
from xl_uncert.functions.registry import Argument, WorksheetFunction
from xl_uncert.hosts.basic import argument_name, string_pieces
from xl_uncert.hosts.excel.function_help import help_attributes
from xl_uncert.hosts.excel.launch import Launch
from xl_uncert.hosts.excel.ribbon import ribbon_xml

FUNCTIONS_MODULE = "XlUncertFunctions.bas"
PATHS_MODULE = "XlUncertPaths.cls"

# VBA takes 1,023 characters a line and 24 continuations a statement.
_LINE_WIDTH = 600

_REPAIR_MACRO = """\
Public Sub XlUncertRepairWorkbook()
    bookRepair.RepairBook Application.ActiveWorkbook, True
End Sub
"""


def vba_modules(functions: Sequence[WorksheetFunction], launch: Launch) -> dict[str, str]:
    """The source of each module in ASCII, by its name with .bas, or with .cls for a class."""
    modules = {
        file.name: file.read_text(encoding="ascii")
        .replace("$dll32", launch.dll(32).name)
        .replace("$dll64", launch.dll(64).name)
        .replace("$most_cells", str(ARGUMENT_CELLS.most))
        for file in (files(__package__) / "vba").iterdir()
        if file.name.endswith((".bas", ".cls"))
    }
    modules[FUNCTIONS_MODULE] = _module(
        f"The worksheet functions of xl-uncert {__version__}.",
        [*map(_wrapper, functions), _REPAIR_MACRO],
    )
    modules["XlUncertRegistry.cls"] = _module(
        # An add-in is taken for out of date only if its VBA differs.
        f"The functions' names. The ribbon's checksum is {zlib.crc32(ribbon_xml()):08x}.",
        [
            _text_function("AllNames", f" {' '.join(each.name for each in functions)} "),
            _quick_look(functions),
        ],
    )
    modules[PATHS_MODULE] = _module(
        "Where this installation keeps Python.",
        [
            _text_function("ServerCommand", launch.command),
            _text_function("XlwingsFolder", str(launch.dll_folder)),
        ],
    )
    return dict(sorted(modules.items()))


def _module(purpose: str, parts: Sequence[str]) -> str:
    return f"' {purpose} Written by xl-uncert install.\n" + "\n".join(["Option Explicit\n", *parts])


def _wrapper(function: WorksheetFunction) -> str:
    name, arguments = function.name, function.arguments
    wants_book = "".join(str(int(argument.reads.wants_reference)) for argument in arguments)
    given = ", ".join(argument_name(argument.name) for argument in arguments)
    return (
        f"Public Function {name}({', '.join(map(_parameter, arguments))}) As Variant\n"
        f"{help_attributes(function)}"
        f'    {name} = excelCalls.CallXlUncert("{name}", "{wants_book}", Array({given}))\n'
        "End Function\n"
    )


def _parameter(argument: Argument) -> str:
    return f"{'Optional ' if argument.skippable else ''}{argument_name(argument.name)} As Variant"


def _quick_look(functions: Sequence[WorksheetFunction]) -> str:
    """Spares most formulas of other workbooks a closer look, by how our names start."""
    starts = sorted({"".join(each.name.partition("_")[:2]) for each in functions})

    def tests(indent: str, with_underscore: bool) -> str:
        return "".join(
            f'{indent}If InStr(capitals, "{start}") > 0 Then Exit Function\n'
            for start in starts
            if start.endswith("_") == with_underscore
        )

    return (
        "Public Function MayBeIn(ByVal written As String) As Boolean\n"
        "    Dim capitals As String\n"
        '    If InStr(written, "(") = 0 Then Exit Function\n'
        "    ' In Turkish the capital of i is not I.\n"
        '    capitals = UCase$(Replace(written, "i", "I"))\n'
        f"    MayBeIn = True\n{tests('    ', False)}"
        f'    If InStr(capitals, "_") > 0 Then\n{tests("        ", True)}    End If\n'
        "    MayBeIn = False\n"
        "End Function\n"
    )


def _text_function(name: str, text: str) -> str:
    return f"Public Function {name}() As String\n    {name} = {_text(text)}\nEnd Function\n"


def _text(text: str) -> str:
    first, *rest = string_pieces(text)
    lines = [first]
    for piece in rest:
        if len(lines[-1]) + len(piece) > _LINE_WIDTH:
            lines.append(piece)
        else:
            lines[-1] += f" & {piece}"
    return " & _\n        ".join(lines)
