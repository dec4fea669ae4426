"""What a cell in any workbook can call. None of it may start a program or take an action.

A new procedure within a cell's reach fails these tests until it is moved, or listed with a reason.
"""

import re

from tests.hosts.excel.fake_excel import built_modules
from tests.support.libreoffice import in_calc
from xl_uncert.formulas.values import NAME, ErrorValue
from xl_uncert.functions.registry import all_functions
from xl_uncert.hosts.actions.listing import ACTIONS
from xl_uncert.hosts.excel.ribbon import ribbon_xml
from xl_uncert.hosts.libreoffice.launch import interpreter
from xl_uncert.hosts.libreoffice.menu import macro_name
from xl_uncert.hosts.libreoffice.modules import basic_modules

HARMLESS_IN_EXCEL = {
    "XlUncertRepairWorkbook": "takes nothing, and does what opening the workbook does",
}

_READS = "only reads from an object, which a cell cannot pass"
_STREAM = "only uses a stream that it is given, which a cell cannot pass"
HARMLESS_IN_CALC = {
    "XlUncertCell": _READS,
    "XlUncertDocument": _READS,
    "XlUncertExchange": _STREAM,
    "XlUncertFailedCall": _READS,
    "XlUncertGet": _STREAM,
    "XlUncertHolds": "compares two texts",
    "XlUncertIsHidden": _READS,
    "XlUncertIsSpreadsheet": _READS,
    "XlUncertRead": _READS,
    "XlUncertReceive": _STREAM,
    "XlUncertShown": _READS,
    "XlUncertStreams": "makes a pipe in memory",
    "XlUncertValueError": "gives #VALUE!",
}

_HEADING = r"(?im)^[ \t]*(?:(?:Public|Private|Friend|Static|Declare|PtrSafe) +)*"
_PROCEDURE = re.compile(_HEADING + r"(Sub|Function|Property +\w+) +(\w+)")


def procedures(source):
    """Each name with its kind, and with its code up to the next, without comments."""
    _, *parts = _PROCEDURE.split(re.sub(r"(?m)^\s*'.*", "", source))
    return {
        name: (kind.title(), code)
        for kind, name, code in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    }


def test_in_excel_a_cell_reaches_only_the_worksheet_functions():
    """It reaches all of a standard module, even what is Private or a Declare, and no class."""
    standard = [source for name, source in built_modules().items() if name.endswith(".bas")]
    reached = procedures("\n".join(standard))
    assert reached.keys() == all_functions().keys() | HARMLESS_IN_EXCEL.keys()
    for name in all_functions():
        # The name that goes to Python is fixed, and the cell's arguments go along as data.
        (statement,) = re.findall(r"(?m)^    (.*)", reached[name][1])
        call = rf'{name} = excelCalls\.CallXlUncert\("{name}", "[01]*", Array\([\w, ]*\)\)'
        assert re.fullmatch(call, statement)


def test_the_search_finds_a_declare_and_a_private_function():
    source = '  Public Declare PtrSafe Function Run Lib "x" ()\nPrivate Static Function Hid()\n'
    assert list(procedures(source)) == ["Run", "Hid"]


def basic_procedures():
    return procedures("\n".join(basic_modules(all_functions().values(), interpreter()).values()))


def test_in_calc_a_cell_reaches_only_the_worksheet_functions_and_harmless_ones():
    found = basic_procedures()
    functions = {name for name, (kind, _) in found.items() if kind == "Function"}
    assert functions == all_functions().keys() | HARMLESS_IN_CALC.keys()
    for name in HARMLESS_IN_CALC:
        words = set(re.findall(r"\w+", found[name][1]))
        assert words & found.keys() <= HARMLESS_IN_CALC.keys(), name
        assert not words & {"Shell", "Kill", "Open", "CreateObject", "StarDesktop", "ThisComponent"}
        services = re.findall(r"CreateUnoService\((.*?)\)", found[name][1])
        assert all(re.fullmatch(r'"com.sun.star.io.(Pipe|Data\w+Stream)"', s) for s in services)


def test_real_calc_lets_no_cell_call_a_sub():
    subs = [name for name, (kind, _) in basic_procedures().items() if kind == "Sub"]
    assert {"XlUncertStart", "XlUncertRequest", "XlUncertCall", "XlUncertMenuBudget"} <= set(subs)
    cells = {"A1": [f"={name}()" for name in subs], "B1": '=XlUncertHolds("ab","B")'}
    (shown,) = in_calc([cells])
    assert shown[f"A1:A{len(subs)}"] == [[ErrorValue(NAME)]] * len(subs)
    assert shown["B1"] == 1


def test_no_cell_reaches_an_action():
    """In Excel the ribbon calls into a class, and in Calc the menu calls Subs."""
    standard = [source for name, source in built_modules().items() if name.endswith(".bas")]
    assert not any("ribbonActions" in code for s in standard for _, code in procedures(s).values())
    assert set(re.findall(r'onAction="(\w+)\.', ribbon_xml().decode())) == {"ThisWorkbook"}
    found = basic_procedures()
    assert {found[macro_name(action)][0] for action in ACTIONS} == {"Sub"}
    for name in all_functions():
        assert re.findall(r"XlUncert\w+\(.*?,", found[name][1]) == [f'XlUncertCall("{name}",']
