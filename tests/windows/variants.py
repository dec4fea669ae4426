"""pyopenvba's values as the VARIANTs that VBA would hold, built by hand. For Windows only."""

import ctypes
from ctypes import POINTER, byref, c_double, c_int16, c_int32, c_int64, c_uint16, c_void_p

from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    NULL,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
    VBAInt,
)

automation = ctypes.WinDLL("oleaut32")
automation.SysAllocStringLen.restype = automation.SafeArrayCreate.restype = c_void_p

VT_EMPTY, VT_NULL, VT_I4, VT_R8, VT_CY, VT_DATE, VT_BSTR = 0, 1, 3, 5, 6, 7, 8
VT_ERROR, VT_BOOL, VT_VARIANT, VT_ARRAY, VT_BYREF = 10, 11, 12, 0x2000, 0x4000
_CELL_ERROR, _SKIPPED = 0x800A0000, 0x80020004


class _Content(ctypes.Union):
    _fields_ = (
        ("pointer", c_void_p),
        ("double", c_double),
        ("long", c_int32),
        ("short", c_int16),
        ("currency", c_int64),
        ("record", c_void_p * 2),
    )


class Variant(ctypes.Structure):
    _anonymous_ = ("content",)
    _fields_ = (("kind", c_uint16), ("reserved", c_uint16 * 3), ("content", _Content))

    def clear(self):
        automation.VariantClear(byref(self))


def packed(value, into=None):
    """It refuses one of Excel's objects, which the add-in must never pass."""
    variant = Variant() if into is None else into
    match value:
        case _ if value is EMPTY or value is NULL:
            variant.kind = VT_NULL if value is NULL else VT_EMPTY
        case _ if value is MISSING:
            variant.kind, variant.long = VT_ERROR, _SKIPPED
        case VBAErrorValue():
            variant.kind, variant.long = VT_ERROR, _CELL_ERROR + value.number
        case bool():
            variant.kind, variant.short = VT_BOOL, -value
        case int():
            variant.kind, variant.long = VT_I4, value
        case float():
            variant.kind, variant.double = VT_R8, value
        case VBADate():
            variant.kind, variant.double = VT_DATE, value.serial
        case VBACurrency():
            variant.kind, variant.currency = VT_CY, int(value * 10_000)
        case str():
            units = value.encode("utf-16-le", "surrogatepass")
            variant.kind = VT_BSTR
            variant.pointer = automation.SysAllocStringLen(units, len(units) // 2)
        case VBAArray():
            variant.kind, variant.pointer = VT_ARRAY | VT_VARIANT, _safe_array(value)
        case _:
            raise TypeError(f"{value!r} is no plain value")
    return variant


def unpacked(variant):
    """Only the kinds that the add-in's VBA expects in a reply."""
    if variant.kind == VT_ARRAY | VT_VARIANT:
        return _flat_array(c_void_p(variant.pointer))
    if variant.kind == VT_BSTR:
        return text_at(variant.pointer)
    plain = {
        VT_I4: VBAInt(variant.long, "Long"),
        VT_R8: variant.double,
        VT_BOOL: bool(variant.short),
    }
    return plain[variant.kind]


def text_at(pointer):
    size = 2 * automation.SysStringLen(c_void_p(pointer))
    return ctypes.string_at(pointer, size).decode("utf-16-le", "surrogatepass") if size else ""


def _safe_array(array):
    bounds = [number for low, high in array.bounds for number in (high - low + 1, low)]
    made = automation.SafeArrayCreate(
        VT_VARIANT, len(array.bounds), (c_int32 * len(bounds))(*bounds)
    )
    items = POINTER(Variant)()
    automation.SafeArrayAccessData(c_void_p(made), byref(items))
    # Both keep their items column by column.
    for place, item in enumerate(array.items):
        packed(item, items[place])
    automation.SafeArrayUnaccessData(c_void_p(made))
    return made


def _flat_array(array):
    assert automation.SafeArrayGetDim(array) == 1
    low, high, items = c_int32(), c_int32(), POINTER(Variant)()
    automation.SafeArrayGetLBound(array, 1, byref(low))
    automation.SafeArrayGetUBound(array, 1, byref(high))
    automation.SafeArrayAccessData(array, byref(items))
    values = [unpacked(items[place]) for place in range(high.value - low.value + 1)]
    automation.SafeArrayUnaccessData(array)
    return VBAArray([(low.value, high.value)], items=values)
