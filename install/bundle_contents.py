"""What goes into the download for Windows, and where."""

from __future__ import annotations

import hashlib
import re
import zipfile
from fnmatch import fnmatch
from pathlib import Path
from typing import IO

from environment import PROJECT

# The content of each file, by its path with / between the folders.
Files = dict[str, bytes]

DOWNLOAD = PROJECT / "install" / "download"
_PACKAGES = "python/Lib/site-packages"
# Without `import site`, no package of another Python on the computer can get in.
_SEARCH_PATH = (
    *("python311.zip", ".", r"Lib\site-packages"),
    *(r"Lib\site-packages\win32", r"Lib\site-packages\win32\lib"),
)

# The first two lines are not under a licence that lets us pass them on with the rest.
_LEFT_OUT = """
    xlwings/pro/*  xlwings/xlwingslib*  xlwings/addin/*  xlwings/js/*  xlwings/quickstart*
    adodbapi/*  xlwings-*/LICENSE_PRO.txt
    */tests/*  */test/*  */testsuite/*  */demos/*  */include/*  */includes/*  win32*/libs/*
    *.pyi  *.pxd  *.pyx  *.pxi  *.h  *.lib  *.a  *.chm  *.pth  *.whl
    *.dist-info/RECORD  *.data/scripts/*
    isapi/*  pythonwin/*  win32comext/*  win32/scripts/*  win32/*.exe
    lxml/html/*  lxml/isoschematron/*  lxml/objectify*  numpy/distutils/*
    scipy/cluster/*  scipy/datasets/*  scipy/fftpack/*  scipy/io/*  scipy/odr/*  scipy/signal/*
"""
_LICENCE = re.compile(
    r"(?i)(^|/)(licen[cs]es?/.*|(licen[cs]e|copying|notice|authors)[^/]*)(?<!\.py)$"
)
# xlwings and pywin32 look for these beside python.exe.
_BESIDE_PYTHON = re.compile(r"(?:[^/]+\.data/data|pywin32_system32)/(.+)")


def contents(python: Files, wheels: list[Path], manual: Path) -> Files:
    files = {f"python/{name}": content for name, content in python.items()}
    files["python/python311._pth"] = _for_windows("\n".join(_SEARCH_PATH).encode() + b"\n")
    files["licences/Python/LICENSE.txt"] = python["LICENSE.txt"]
    files["licences/xl-uncert/LICENSE.txt"] = (PROJECT / "LICENSE").read_bytes()
    for wheel in wheels:
        files |= _placed(wheel)
    files["licences/packages.txt"] = _for_windows("".join(map(_line_about, wheels)).encode())
    files |= _folder(PROJECT / "xl_uncert", f"{_PACKAGES}/xl_uncert")
    files |= _folder(PROJECT / "workbooks", "workbooks") | _folder(manual, "manual")
    for name in ("install.py", "environment.py", "embedded.py"):
        files[f"install/{name}"] = (PROJECT / "install" / name).read_bytes()
    for name in ("install.bat", "uninstall.bat", "README.txt"):
        files[name] = _for_windows((DOWNLOAD / name).read_bytes())
    return files


def is_left_out(name: str) -> bool:
    """For a path in a wheel."""
    return any(fnmatch(name.lower(), pattern) for pattern in _LEFT_OUT.lower().split())


def unzipped(archive: Path | IO[bytes]) -> Files:
    with zipfile.ZipFile(archive) as opened:
        return {name: opened.read(name) for name in opened.namelist() if not name.endswith("/")}


def _placed(wheel: Path) -> Files:
    package, files = wheel.name.partition("-")[0], {}
    for name, content in unzipped(wheel).items():
        if is_left_out(name):
            continue
        if _LICENCE.search(name):
            short = re.sub(r"^[^/]+\.dist-info/(licenses/)?", "", name)
            files[f"licences/{package}/{short}"] = content
        elif package == "distlib":
            if name == "distlib/t64.exe":
                files["install/launcher.bin"] = content
        elif beside := _BESIDE_PYTHON.fullmatch(name):
            files[f"python/{beside[1]}"] = content
        else:
            files[f"{_PACKAGES}/{name}"] = content
    if not any(name.startswith("licences/") for name in files):
        raise SystemExit(f"{wheel.name} has no licence file, so it cannot be passed on.")
    return files


def _folder(source: Path, target: str) -> Files:
    """Without what Python and the spreadsheet programs leave behind."""
    return {
        f"{target}/{path.relative_to(source).as_posix()}": path.read_bytes()
        for path in source.rglob("*")
        if path.is_file()
        and not (path.name.startswith((".", "~$")) or {".pyc", ".recalculated"} & {*path.suffixes})
    }


def _line_about(wheel: Path) -> str:
    return f"{hashlib.sha256(wheel.read_bytes()).hexdigest()}  {wheel.name}\n"


def _for_windows(text: bytes) -> bytes:
    """cmd misses labels in a batch file whose lines end as on Unix."""
    return text.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")
