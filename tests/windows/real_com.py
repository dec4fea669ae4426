"""The installed add-in in pyopenvba's Excel, with everything below its Declare lines real.

That is LoadLibraryW, xlwings' DLL, the server's process, COM and pywin32. For Windows only.
"""

import ctypes
import time
from ctypes import POINTER, byref, c_int32, c_uint16, c_uint32, c_void_p, c_wchar_p
from pathlib import Path

from pyopenvba.interpreter._objects import VBAObject, member, method
from pyopenvba.interpreter._values import VBAInt, error

from tests.hosts.excel.fake_excel import FakeExcel, Windows
from tests.windows.variants import VT_BSTR, VT_BYREF, VT_VARIANT, Variant, packed, text_at, unpacked
from xl_uncert.hosts.excel.addin import read_modules

kernel = ctypes.WinDLL("kernel32")
kernel.LoadLibraryW.restype = kernel.OpenProcess.restype = c_void_p

_US_ENGLISH, _METHOD_OR_PROPERTY, _STOP = 1033, 3, -1
_WAIT_FOR_AND_END = 0x100001
_NO_INTERFACE = ctypes.create_string_buffer(16)


class _Arguments(ctypes.Structure):
    _fields_ = (
        ("last_first", POINTER(Variant)),
        ("named", c_void_p),
        ("count", c_uint32),
        ("named_count", c_uint32),
    )


class _Exception(ctypes.Structure):
    _fields_ = (
        ("code", c_uint32),
        ("source", c_void_p),
        ("text", c_void_p),
        ("rest", c_void_p * 5),
    )


# Two methods of IDispatch, by their place in its table.
_identifiers_of = ctypes.WINFUNCTYPE(
    c_uint32, c_void_p, POINTER(c_wchar_p), c_uint32, c_uint32, POINTER(c_int32)
)(5, "GetIDsOfNames")
_invoke = ctypes.WINFUNCTYPE(
    *(c_uint32, c_int32, c_void_p, c_uint32, c_uint16),
    *(POINTER(_Arguments), POINTER(Variant), POINTER(_Exception), c_void_p),
)(6, "Invoke")


class Server(VBAObject):
    """xlwings' COM object. `seconds` gets the time of each call, without VBA's own work."""

    def __init__(self, variant):
        self.variant, self.seconds = variant, []

    @method
    def CallUDF(self, module, name, request):  # noqa: N802
        """A late-bound call passes a constant by value, and variables by reference."""
        owned = module, name, request = [packed(each) for each in (module, name, request)]
        by_name, by_request = Variant(VT_BYREF | VT_BSTR), Variant(VT_BYREF | VT_VARIANT)
        by_name.pointer = ctypes.addressof(name) + Variant.pointer.offset
        by_request.pointer = ctypes.addressof(request)
        try:
            owned.append(self._call("CallUDF", module, by_name, by_request))
            return unpacked(owned[-1])
        finally:
            for variant in owned:
                variant.clear()

    def evaluated(self, expression):
        """A look into the server that this test started, through xlwings' Eval."""
        return unpacked(self._call("Var", self._call("Eval", packed(expression))))

    def process(self):
        return process_with_id(self.evaluated("os.getpid()"))

    def _call(self, name, *variants):
        this, identifier = c_void_p(self.variant.pointer), c_int32()
        given = _Arguments((Variant * len(variants))(*reversed(variants)), None, len(variants), 0)
        result, raised, start = Variant(), _Exception(), time.perf_counter()
        failure = _identifiers_of(
            this, _NO_INTERFACE, (c_wchar_p * 1)(name), 1, _US_ENGLISH, identifier
        ) or _invoke(
            *(this, identifier, _NO_INTERFACE, _US_ENGLISH, _METHOD_OR_PROPERTY),
            *(given, result, raised, byref(c_uint32())),
        )
        self.seconds.append(time.perf_counter() - start)
        if failure:
            print(f"COM failed with {failure:#x}. {text_at(raised.text)}")
            raise error(462)
        return result


class RealWindows(Windows):
    stops = 0

    @method
    def Load(self, path):  # noqa: N802
        self.loaded.append(path)
        return VBAInt(bool(kernel.LoadLibraryW(path)), "Long")

    @method
    def Activates(self, command, mode):  # noqa: N802
        # VBA finds the DLL by its bare name, and passes a String in the ANSI code page.
        dll, outcome = ctypes.WinDLL(Path(self.loaded[-1]).name, winmode=0), Variant()
        # Wine keeps a killed server's class registered. Another command gets another class.
        command += " " * self.stops
        if mode == _STOP:
            self.server.variant.clear()
            self.stops += 1
        if dll.XLPyDLLActivateAuto(byref(outcome), command.encode("mbcs", "replace"), int(mode)):
            print(f"xlwings' DLL failed: {text_at(outcome.pointer)}")
            return False
        if mode != _STOP:
            self.started.append(command)
            self.server = Server(outcome)
        return True

    @member
    def Server(self):  # noqa: N802
        return self.server


def excel_with(addin, workbook=None):
    ctypes.WinDLL("ole32").CoInitialize(None)
    return FakeExcel(workbook, read_modules(Path(addin)), RealWindows())


def process_with_id(number):
    return c_void_p(kernel.OpenProcess(_WAIT_FOR_AND_END, False, number))


def has_ended(process):
    return kernel.WaitForSingleObject(process, 30_000) == 0
