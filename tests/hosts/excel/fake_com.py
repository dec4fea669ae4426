"""COM, and only COM, faked: pywin32's modules, and its conversions between VBA and Python.

The conversions follow pywin32's oleargs.cpp. xlwings' own server and converters run unchanged.
"""

import ctypes
import sys
from datetime import UTC
from decimal import Decimal
from importlib import import_module
from types import ModuleType
from unittest import mock

from pyopenvba.interpreter._objects import VBAObject
from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    NOTHING,
    NULL,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
    VBAInt,
)

_PYWIN32 = """
    pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com
    win32com.client win32com.server win32com.server.dispatcher win32com.server.policy
    win32com.server.util
"""


def load_xlwings_server() -> ModuleType:
    """xlwings.com_server as on Windows."""
    import xlwings

    if "xlwings.com_server" not in sys.modules:
        sys.modules.update({name: mock.MagicMock(__file__=name) for name in _PYWIN32.split()})
        sys.modules["pywintypes"].com_error = OSError
        sys.modules["pywintypes"].TimeType = type("TimeType", (), {})
        sys.modules["win32com"].server.util.unwrap.side_effect = ValueError
        with (
            mock.patch.multiple(
                ctypes, create=True, **dict.fromkeys(("oledll", "windll", "PyDLL"), mock.Mock())
            ),
            mock.patch("atexit.register", lambda function: function),
        ):
            engine = import_module("xlwings._xlwindows").engine
            import_module("xlwings.com_server")
        xlwings.engines.add(xlwings.Engine(impl=engine))
        # Other libraries take a pywin32 that can be imported as a sign of Windows.
        for name in _PYWIN32.split():
            del sys.modules[name]
    return sys.modules["xlwings.com_server"]


def to_python(value):
    if any(value is nothing for nothing in (EMPTY, NULL, NOTHING)):
        return None
    if value is MISSING:
        return 0x80020004 - 2**32
    if isinstance(value, VBAErrorValue):
        return 0x800A0000 + value.number - 2**32
    if isinstance(value, VBAArray):
        spans = [range(lower, upper + 1) for lower, upper in value.bounds]
        if len(spans) == 1:
            return tuple(to_python(value.get([place])) for place in spans[0])
        rows, columns = spans
        return tuple(tuple(to_python(value.get([r, c])) for c in columns) for r in rows)
    assert not isinstance(value, VBAObject), "Python must never get one of Excel's objects"
    if isinstance(value, VBADate):
        return value.to_datetime().replace(tzinfo=UTC)
    if isinstance(value, VBACurrency):
        return Decimal(value)
    return int(value) if isinstance(value, VBAInt) else value


def to_vba(value):
    if isinstance(value, list):
        assert not any(isinstance(item, list | tuple) for item in value)
        return VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    if type(value) is int:
        return VBAInt(value, "Long")
    assert type(value) in (float, str, bool), f"COM would mangle {value!r}"
    return value
