"""formulon's WebAssembly as machine code, compiled once a machine and kept in the user's cache."""

import contextlib
import hashlib
import platform
import zlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import platformdirs

from xl_uncert import atomic

if TYPE_CHECKING:
    import wasmtime

_CHECKSUM_BYTES = 4


def is_compiled() -> bool:
    return _cache_file().exists()


def load_module(engine: "wasmtime.Engine") -> "wasmtime.Module":
    import wasmtime

    # wasmtime itself refuses code from another of its versions or for another processor.
    with contextlib.suppress(OSError, wasmtime.WasmtimeError):
        kept = _cache_file().read_bytes()
        code = kept[_CHECKSUM_BYTES:]
        if kept[:_CHECKSUM_BYTES] == _checksum(code):
            return wasmtime.Module.deserialize(engine, code)
    module = wasmtime.Module(engine, _webassembly())
    _keep(bytes(module.serialize()))
    return module


def _webassembly() -> bytes:
    # Found without importing formulon, whose Python layer takes longer to load than we may.
    spec = find_spec("formulon")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("formulon is not installed; run the xl-uncert installer again")
    return (Path(spec.origin).parent / "_wasm" / "formulon_capi.wasm").read_bytes()


@cache
def _cache_file() -> Path:
    version = hashlib.sha256(_webassembly()).hexdigest()[:16]
    folder = platformdirs.user_cache_path("xl-uncert", appauthor=False)
    return folder / f"engine-{version}-{platform.machine()}.bin"


def _checksum(code: bytes) -> bytes:
    """Damaged machine code could compute anything, so it is never run."""
    return zlib.crc32(code).to_bytes(_CHECKSUM_BYTES)


def _keep(code: bytes) -> None:
    target = _cache_file()
    # Without a cache every start is slower, and nothing else changes.
    with contextlib.suppress(OSError):
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        atomic.write(target, _checksum(code) + code)
