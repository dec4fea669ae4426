""".ods and .xls files, which LibreOffice turns into .xlsx for us."""

import io
import zipfile
from pathlib import Path
from typing import NamedTuple

from xl_uncert.recalc.batch.saving import read_workbook
from xl_uncert.recalc.options import Options
from xl_uncert.soffice import Converter, SofficeError, find_soffice
from xl_uncert.xlsx.errors import FileError
from xl_uncert.xlsx.package import OLE_SIGNATURE, check_size

CONVERTED_SUFFIXES = (".ods", ".xls")


class Conversion(NamedTuple):
    original: bytes
    xlsx: bytes


def convert_if_needed(source: Path, options: Options, converter: Converter) -> Conversion | None:
    """None for a file that is read as it is. Raises FileError."""
    if source.suffix.lower() not in CONVERTED_SUFFIXES:
        return None
    original = read_workbook(source)
    if (suffix := _true_suffix(original)) is None:
        return None
    if options.in_place:
        raise FileError(
            f"An {suffix} file cannot be recalculated in place. Use --out for an .xlsx copy."
        )
    if find_soffice() is None:
        raise FileError(
            f"An {suffix} file needs LibreOffice, which is not installed. Install it, or open "
            "the file and save it as .xlsx."
        )
    try:
        return Conversion(original, *converter.convert([original], suffix, "xlsx", options.timeout))
    except SofficeError as fault:
        raise FileError(str(fault)) from None


def _true_suffix(content: bytes) -> str | None:
    """Instruments also give the name .xls to text, to web pages and to .xlsx files."""
    if content.startswith(OLE_SIGNATURE):
        return ".xls"
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as package:
            check_size(sum(entry.file_size for entry in package.infolist()))
            return ".ods" if "mimetype" in package.namelist() else None
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return None
