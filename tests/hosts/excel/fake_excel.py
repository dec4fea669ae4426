"""The built add-in, running in pyopenvba's Excel. Its Declare lines are stood in for."""

import re
from functools import cache
from inspect import signature
from pathlib import Path
from tempfile import TemporaryDirectory

from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method
from pyopenvba.interpreter._values import (
    MISSING,
    VBAArray,
    VBAErrorValue,
    VBAInt,
    error,
)

from tests.hosts.excel.fake_com import load_xlwings_server, to_python, to_vba
from xl_uncert.formulas.values import ErrorValue
from xl_uncert.functions.registry import all_functions
from xl_uncert.hosts.excel.addin import build_addin, read_modules
from xl_uncert.hosts.excel.launch import Launch
from xl_uncert.hosts.excel.wrappers import vba_modules

LAUNCH = Launch(r"C:\Users\Zoë Müller\Ω & 100%\python.exe", Path(r"C:\Users\Zoë Müller"), "0.37.8")
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
}

_KINDS = {"bas": "standard", "cls": "class"}
_DECLARES = """
Public system As Object
Public Sub Plug(ByVal given As Object)
    Set system = given
End Sub
Public Function StrPtr(ByVal text As String) As String
    StrPtr = text
End Function
Public Function LoadLibraryW(ByVal path As String) As Long
    LoadLibraryW = system.Load(path)
End Function
Public Function FindWindowExA(ByVal parent As Long, ByVal after As Long, class, title) As Long
    FindWindowExA = system.FindWindow(parent, after, class)
End Function
Public Function XLPyDLLActivateAuto(ByRef outcome, ByVal command As String, ByVal mode As Long)
    XLPyDLLActivateAuto = 0
    If system.Activates(command, mode) Then
        Set outcome = system.Server
    Else
        outcome = "Python process exited"
        XLPyDLLActivateAuto = &H80004005
    End If
End Function
"""


@cache
def built_modules():
    """As read back from the file, so that what runs is what Excel would get."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "xl_uncert.xlam")
        functions = list(all_functions().values())
        path.write_bytes(build_addin(vba_modules(functions, LAUNCH), functions))
        return read_modules(path)


class Server(VBAObject):
    def __init__(self, requests):
        self.alive = True
        self._requests = requests

    @method
    def CallUDF(self, *arguments):  # noqa: N802
        if not self.alive:
            raise error(462, "The remote server machine does not exist or is unavailable")
        self._requests.append(sent := list(map(to_python, arguments)))
        try:
            return to_vba(load_xlwings_server().XLPython().CallUDF(*sent))
        except Exception as fault:
            # VBA would only see an error number, and try again.
            raise AssertionError("Python raised") from fault


class Windows(VBAObject):
    """The DLLs. `windows` gives the classes of the open dialogs, and of their fields."""

    def __init__(self):
        self.has_dll = self.has_python = True
        self.loaded, self.started, self.requests, self.windows = [], [], [], []
        self.server = None

    @method
    def Load(self, path):  # noqa: N802
        self.loaded.append(path)
        return VBAInt(self.has_dll, "Long")

    @method
    def Activates(self, command, mode):  # noqa: N802
        if mode == -1:
            self.server.alive = False
            return True
        self.started.append(command)
        self.server = Server(self.requests)
        return self.has_python

    @member
    def Server(self):  # noqa: N802
        return self.server

    @method
    def FindWindow(self, parent, after, window_class):  # noqa: N802
        if parent:
            return VBAInt(
                (after + 1) * (after < self.windows[parent - 1].count(window_class)), "Long"
            )
        numbered = enumerate(self.windows[after:], after + 1)
        return VBAInt(next((n for n, (top, *_) in numbered if top == window_class), 0), "Long")


class FakeExcel:
    def __init__(self, workbook=None, modules=None, windows=None):
        self.app = ExcelApplication.open(workbook) if workbook else ExcelApplication()
        if not workbook:
            self.app.add_workbook()
        for file_name, source in (modules or built_modules()).items():
            name, _, suffix = file_name.partition(".")
            # pyopenvba knows neither LongPtr nor WithEvents, so tests call the event handlers.
            runnable = source.replace("As LongPtr", "As LongLong").replace("WithEvents ", "")
            runnable = re.sub(r"(?m)^ *(Private Declare|Attribute) .*", "", runnable)
            if name == "ThisWorkbook":
                self.app.add_module(runnable, name="Events")
            else:
                self.app.add_module(runnable, name=name, kind=_KINDS[suffix])
        self.app.add_module(_DECLARES, name="Declares")
        self.windows = windows or Windows()
        self.app.run("Plug", self.windows)

    def range(self, address, sheet=1):
        return self.app.sheet(sheet).sheet.vba_get("Range", [address])

    def put(self, address, *values, sheet=1):
        """Fill a column downwards. Text that starts with = is a formula."""
        for row, value in enumerate(values, 1):
            if value is not None:
                cell = self.range(address, sheet).vba_get("Cells", [row, 1])
                cell.vba_set("Formula2" if str(value).startswith("=") else "Value", as_vba(value))
        return self.range(address, sheet).vba_get("Resize", [len(values), 1])

    def object(self, name):
        """One of the objects of XlUncertObjects.bas."""
        return self.app.evaluate(name)

    def call(self, name, *arguments):
        """What the cell would show. None is a skipped argument, and lists are array constants."""
        return as_cells(self.app.interpreter.run(name, list(map(as_vba, arguments))))


def as_vba(value):
    """An argument as Excel passes it: an array of one row has one dimension."""
    if value is None:
        return MISSING
    if isinstance(value, ErrorValue):
        return VBAErrorValue(ERROR_NUMBERS[value.code])
    if isinstance(value, list):
        bounds = [(1, len(value)), (1, len(value[0]))]
        items = [as_vba(row[column]) for column in range(len(value[0])) for row in value]
        return VBAArray(bounds[1:] if len(value) == 1 else bounds, items=items)
    return float(value) if type(value) is int else value


def as_cells(returned):
    if isinstance(returned, VBAArray):
        (_, height), (_, width) = returned.bounds
        rows = [
            [as_cells(returned.get([row, column])) for column in range(1, width + 1)]
            for row in range(1, height + 1)
        ]
        assert all(len(str(cell)) <= 255 for row in rows for cell in row)
        return rows
    if isinstance(returned, VBAErrorValue):
        return ErrorValue({number: code for code, number in ERROR_NUMBERS.items()}[returned.number])
    assert type(returned) in (float, str, bool)
    return returned


class Settings(VBAObject):
    """One of Excel's objects that pyopenvba lacks: values by name, and methods as callables."""

    def __init__(self, **members):
        self.members = {name.lower(): value for name, value in members.items()}

    def vba_get(self, name, args=(), named=None):
        found = self.members[name.lower()]
        return found(*args) if callable(found) else found

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        self.members[name.lower()] = value


def add_member(monkeypatch, host_class, name, getter, setter=None):
    """Give one of pyopenvba's classes a member that Excel has, for the length of a test."""
    parameters = tuple(signature(getter).parameters)[1:]
    spec = MemberSpec(name, "property", getter, setter, parameters=parameters)
    monkeypatch.setitem(host_class._vba_members, name.lower(), spec)
