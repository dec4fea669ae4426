"""A Windows of our own under Wine, with no Python in it. Made for Debian 12's Wine 8."""

import os
import shutil
import struct
import subprocess
from contextlib import contextmanager
from pathlib import PureWindowsPath
from threading import Thread

_SETTINGS = {
    "WINEDEBUG": "-all",
    "LC_ALL": "C.UTF-8",
    # Our copy of the C library goes first, and nothing may open a window or ask to be installed.
    "WINEDLLOVERRIDES": "ucrtbase=n,b;winedbg.exe,winemenubuilder.exe,mscoree,mshtml=d",
}


class Wine:
    def __init__(self, prefix):
        self.drive = prefix / "drive_c"
        kept = {name: os.environ[name] for name in ("PATH", "HOME") if name in os.environ}
        self._environment = kept | _SETTINGS | {"WINEPREFIX": str(prefix)}

    def run(self, *command, seconds=1200):
        """The exit status, and all output. Windows' Python needs that to go into a pipe."""
        process = subprocess.Popen(
            ["wine", *map(str, command)],
            env=self._environment,
            cwd=self.drive,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        # A process of Wine's may inherit the pipe and outlive the command, and so keep it open.
        pieces = []
        reading = Thread(target=_drain, args=[process.stdout, pieces], daemon=True)
        reading.start()
        try:
            process.wait(seconds)
        except subprocess.TimeoutExpired:
            process.kill()
            pieces.append(b"\nIt did not end in time.")
        reading.join(5)
        said = b"".join(pieces).decode("utf-8", "replace").replace("\r\n", "\n")
        # Debian's wine starts with advice about 32-bit programs.
        return process.wait(), said.rpartition('wine32:i386"\n')[2]

    def start(self, *command):
        """Starts a program of Linux's for this prefix, with no pipe that it could hold open."""
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        return subprocess.Popen(command, env=self._environment, **streams)

    def file(self, path):
        """The file that Windows knows by this path on C:."""
        return self.drive.joinpath(*PureWindowsPath(path).parts[1:])

    def variable(self, name):
        return PureWindowsPath(self.run("cmd", "/c", f"echo %{name}%")[1].strip())


def _drain(pipe, pieces):
    with pipe:
        while piece := os.read(pipe.fileno(), 65536):
            pieces.append(piece)


@contextmanager
def running_wine(prefix):
    """A prefix that exists already is used as it is. All its programs end with the block."""
    wine = Wine(prefix)
    try:
        if not wine.drive.exists():
            wine.start("wine", "winecfg", "-v", "win10").wait()
            wine.start("wineserver", "--wait").wait()
            _fill_gaps(wine.drive / "windows" / "system32")
        wine.start("wineserver", "--persistent").wait()
        # Wine's services and its desktop would inherit the pipe of the first program that needs
        # them, and hold it open. So they start here. The key makes the installer find an Excel.
        wine.start("wine", "reg", "add", r"HKCR\Excel.Application\CLSID", "/d", "x", "/f").wait()
        desktop = wine.start("wine", "explorer", "/desktop")
        yield wine
    finally:
        wine.start("wineserver", "--kill").wait()
        wine.start("wineserver", "--wait").wait()
    desktop.wait()


def is_installed():
    return all(map(shutil.which, ("wine", "wineserver")))


def _fill_gaps(system):
    """Wine 8 lacks two things that Windows has, and that wasmtime and numpy need."""
    forwarder = _forwarding_dll("bcryptprimitives.dll", "ProcessPrng", "advapi32.SystemFunction036")
    (system / "bcryptprimitives.dll").write_bytes(forwarder)
    library = _with_complex_parts((system / "ucrtbase.dll").read_bytes())
    (system / "ucrtbase.dll").unlink()
    (system / "ucrtbase.dll").write_bytes(library)


def _forwarding_dll(file_name, function, target):
    """A DLL without code, whose one function is another DLL's."""
    page, block = 0x1000, 0x200
    texts = [f"{text}\0".encode() for text in (function, file_name, target)]
    # The export directory, then its three tables of one entry each, then the texts.
    addresses, names, ordinals, function_at = (page + offset for offset in (40, 44, 48, 50))
    file_at = function_at + len(texts[0])
    target_at = file_at + len(texts[1])
    exports = struct.pack("<12x7I", file_at, 1, 1, 1, addresses, names, ordinals)
    exports += struct.pack("<2IH", target_at, function_at, 0) + b"".join(texts)
    headers = [
        b"MZ".ljust(60, b"\0") + struct.pack("<I", 64),
        # For x64, with one section and 240 bytes of optional header; a DLL.
        struct.pack("<4sHH12xHH", b"PE", 0x8664, 1, 240, 0x2022),
        # 64 bits; where it loads; its alignments; for Windows 6.0 and later.
        struct.pack("<H22xQII6H", 0x20B, 0x190000000, page, block, 6, 0, 0, 0, 6, 0),
        # Its size and the headers'; for a console; stack and heap; 16 directories.
        struct.pack("<4xII4xHH4Q4xI", 2 * page, block, 3, 0x140, *[page] * 4, 16),
        struct.pack("<II120x", page, len(exports)),
        struct.pack("<8s4I12xI", b".edata", len(exports), page, block, block, 0x40000040),
    ]
    return b"".join(headers).ljust(block, b"\0") + exports.ljust(block, b"\0")


_COMPLEX_PARTS = {
    b"crealf": "660f6ec1 c3",  # movd xmm0, ecx; ret
    b"cimagf": "48c1e920 660f6ec1 c3",  # shr rcx, 32; movd xmm0, ecx; ret
    b"creall": "f20f1001 c3",  # movsd xmm0, [rcx]; ret
    b"cimag": "f20f104108 c3",  # movsd xmm0, [rcx+8]; ret
    b"cimagl": "f20f104108 c3",
}


def _with_complex_parts(library):
    """Wine's C library, with code in the stubs that should give the parts of a complex number."""

    def number(at, kind="I"):
        return struct.unpack_from(f"<{kind}", library, at)[0]

    header = number(0x3C)
    first_section = header + 24 + number(header + 20, "H")
    sections = [
        struct.unpack_from("<8x4I", library, first_section + 40 * place)
        for place in range(number(header + 6, "H"))
    ]

    def pointed_to(at):
        """The place in the file of the address that is stored at `at`."""
        address = number(at)
        return next(address - a + raw for size, a, _, raw in sections if a <= address < a + size)

    exports = pointed_to(header + 136)
    functions, names, ordinals = (pointed_to(exports + offset) for offset in (28, 32, 36))
    patched = bytearray(library)
    for place in range(number(exports + 24)):
        name_at = pointed_to(names + 4 * place)
        name = library[name_at : library.index(0, name_at)]
        if code := bytes.fromhex(_COMPLEX_PARTS.get(name, "")):
            start = pointed_to(functions + 4 * number(ordinals + 2 * place, "H"))
            patched[start : start + len(code)] = code
    # With this mark Wine would load its own library in the place of the copy.
    return patched.replace(b"Wine builtin DLL", b"patched copy DLL", 1)
