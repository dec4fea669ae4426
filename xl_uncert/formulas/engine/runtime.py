"""Calls into formulon's C interface, which runs inside a WebAssembly sandbox.

formulon's own Python layer costs about 150 µs a cell, most of it in wasmtime's checked calls.
Here each export is checked once against its declared types, and then called unchecked.
"""

import ctypes
import struct
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from xl_uncert.formulas.engine.compiled import load_module

_SLOT_FORMATS = {"i32": "i12x", "f64": "d8x"}
_OUT_BYTES = 64
_FIRST_TEXT_BYTES = 1 << 16


class EngineError(RuntimeError):
    """The engine failed, as opposed to a formula giving an error value."""


class Runtime:
    """`out` is the address of a small block for arguments and results passed by pointer."""

    def __init__(self) -> None:
        import wasmtime

        engine = wasmtime.Engine()
        self._store = wasmtime.Store(engine)
        # The sandbox gets a clock and random numbers: no files, no network, no console.
        self._store.set_wasi(wasmtime.WasiConfig())
        linker = wasmtime.Linker(engine)
        linker.define_wasi()
        on_growth = wasmtime.FuncType([wasmtime.ValType.i32()], [])
        linker.define_func("env", "emscripten_notify_memory_growth", on_growth, self._map_memory)
        instance = linker.instantiate(self._store, load_module(engine))
        # Asking the instance for its exports wraps all 480 of them, which takes 30 ms.
        linker.define_instance(self._store, "engine", instance)
        self._find: Callable[[str], Any] = partial(linker.get, self._store, "engine")
        self.export = cache(self._export)
        self.broken = False
        self._map_memory()
        self.export("_initialize")()
        self._allocate, self._free = self.export("malloc"), self.export("free")
        self.out = self._allocate(_OUT_BYTES)
        self._text, self._text_room = self._allocate(_FIRST_TEXT_BYTES), _FIRST_TEXT_BYTES

    def _export(self, name: str) -> Callable[..., int]:
        from wasmtime import _bindings

        function = self._find(name)
        parameters = function.type(self._store).params
        pack = struct.Struct("<" + "".join(_SLOT_FORMATS[str(kind)] for kind in parameters))
        count = max(len(parameters), 1)
        slots = (_bindings.wasmtime_val_raw * count)()
        first = ctypes.c_uint32.from_buffer(slots)
        trap = ctypes.POINTER(_bindings.wasm_trap_t)()
        fixed = (
            self._store._context(),
            ctypes.pointer(function._func),
            slots,
            count,
            ctypes.pointer(trap),
        )
        invoke = _bindings._wasmtime_func_call_unchecked

        def call(*arguments: float) -> int:
            pack.pack_into(slots, 0, *arguments)
            if invoke(*fixed) or trap:
                self.broken = True
                raise EngineError("the formula engine stopped, probably for lack of memory")
            return first.value

        return call

    def put_text(self, text: str) -> int:
        """The address of a copy of the text, good until the next one is put."""
        encoded = text.encode("utf-8", "replace") + b"\0"
        if len(encoded) > self._text_room:
            self._free(self._text)
            self._text, self._text_room = self._allocate(len(encoded)), len(encoded)
            if not self._text:
                self.broken = True
                raise EngineError("the formula engine ran out of memory")
        self.memory[self._text : self._text + len(encoded)] = encoded
        return self._text

    def text_at(self, address: int) -> str:
        return ctypes.string_at(self._base + address).decode("utf-8", "replace")

    def _map_memory(self, _index: int = 0) -> None:
        memory = self._find("memory")
        self._base = ctypes.addressof(memory.data_ptr(self._store).contents)
        block = (ctypes.c_ubyte * memory.data_len(self._store)).from_address(self._base)
        self.memory = memoryview(block).cast("B")


@cache
def _shared_runtime() -> Runtime:
    return Runtime()


def runtime() -> Runtime:
    """This process's sandbox; a new one once the last has stopped."""
    if _shared_runtime().broken:
        _shared_runtime.cache_clear()
    return _shared_runtime()
