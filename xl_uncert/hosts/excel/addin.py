"""The file xl_uncert.xlam, built and read without Excel."""

import io
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from openpyxl.packaging.core import DocumentProperties
from openpyxl.xml.functions import tostring
from pyopenvba import ExcelFile
from pyopenvba.exceptions import PyOpenVBAError
from pyopenvba.vba import VBAModuleKind

from xl_uncert._version import __version__
from xl_uncert.functions.registry import WorksheetFunction
from xl_uncert.hosts.excel.function_help import with_help
from xl_uncert.hosts.excel.ribbon import add_ribbon

_KINDS = {"bas": VBAModuleKind.standard, "cls": VBAModuleKind.other}


def build_addin(modules: Mapping[str, str], functions: Sequence[WorksheetFunction] = ()) -> bytes:
    """`modules` are named as `vba_modules` names them. The help of `functions` is stored too."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "addin.xlam")
        with ExcelFile.create_new(path) as addin:
            project = addin.vba_project()
            project.delete_module("Module1")
            for file_name, source in modules.items():
                name, _, suffix = file_name.partition(".")
                if name in project.module_names():
                    addin.set_module(name, source.replace("\n", "\r\n"))
                else:
                    project.add_module(
                        name, source.replace("\n", "\r\n"), kind=_KINDS[suffix or "bas"]
                    )
            addin.save()
        with zipfile.ZipFile(path) as package:
            parts = {name: package.read(name) for name in package.namelist()}
    parts["docProps/core.xml"] = _properties()
    parts["xl/workbook.xml"] = with_help(parts["xl/workbook.xml"], functions)
    add_ribbon(parts)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as package:
        for name, part in parts.items():
            package.writestr(name, part)
    return content.getvalue()


def read_modules(path: Path) -> dict[str, str] | None:
    """The modules that hold code, as `build_addin` takes them; None for a damaged file."""
    suffixes = {kind: suffix for suffix, kind in _KINDS.items()}
    try:
        with ExcelFile(path) as addin:
            modules = addin.vba_project().modules
            bodies = {f"{each.name}.{suffixes[each.kind]}": _body(each.source) for each in modules}
    except (PyOpenVBAError, zipfile.BadZipFile, zlib.error):
        return None
    return {name: body for name, body in bodies.items() if body.strip()}


def _body(source: str) -> str:
    """Without the attributes of the module itself."""
    lines = source.splitlines()
    return "".join(f"{line}\n" for line in lines if not line.startswith("Attribute VB_"))


def _properties() -> Any:
    """Excel's list of add-ins shows these, and the blank file names its own author."""
    properties = DocumentProperties(
        creator="xl-uncert",
        title="xl-uncert",
        description=f"Calibration, uncertainty and method validation. Version {__version__}.",
    )
    return tostring(properties.to_tree())
