"""Real headless LibreOffice with the add-in, in a profile that lasts for one test process."""

import atexit
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

import pytest
from lxml import etree

from tests.support.sheets import Saved, content_of, packed, parts_of
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.functions.registry import all_functions
from xl_uncert.hosts.libreoffice.host import LibreOffice
from xl_uncert.hosts.libreoffice.library import Library
from xl_uncert.hosts.libreoffice.modules import basic_modules
from xl_uncert.soffice import find_soffice, run_headless

# Calc saves 15 digits, and its own functions differ from Excel's in the last few.
_TOLERANCE = 1e-10


def soffice():
    """The program. Skips the test where there is none, or fails it if one is required."""
    found = find_soffice()
    if found is None and os.environ.get("XL_UNCERT_REQUIRE_LIBREOFFICE"):
        pytest.fail("XL_UNCERT_REQUIRE_LIBREOFFICE is set, but LibreOffice is not installed")
    return found or pytest.skip("LibreOffice is not installed")


def _scratch():
    folder = Path(tempfile.mkdtemp(prefix="xl-uncert-test-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


@cache
def add_in_profile():
    soffice()
    profile = _scratch()
    LibreOffice(profile).install()
    return profile


def without_saved_values(content):
    """The file with no results in it, so that Calc can only show what it has calculated."""
    parts = parts_of(content)
    for name, sheet in Saved(content).book.sheets.items():
        results = {
            cell.a1
            for (row, column), formula in sheet.formulas.items()
            for cell in (formula.extent or Cell(name, row, column).area).cells()
        }
        root = etree.fromstring(parts[sheet.part])
        for cell in root.iterfind("{*}sheetData/{*}row/{*}c"):
            if cell.get("r") in results:
                cell.attrib.pop("t", None)
                cell[:] = cell.findall("{*}f")
        parts[sheet.part] = etree.tostring(root, xml_declaration=True, encoding="UTF-8")
    return packed(parts)


def converted(workbooks, to="xlsx", profile=None, keep_values=False):
    """The bytes that Calc saves for each workbook, in one run: `to` is `xlsx`, `pdf` and so on."""
    profile = profile or add_in_profile()
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"book{number}.xlsx") for number in range(len(workbooks))]
        for file, workbook in zip(files, workbooks, strict=True):
            content = workbook.read_bytes() if isinstance(workbook, Path) else content_of(workbook)
            file.write_bytes(content if keep_values else without_saved_values(content))
        saved = Path(folder, "saved")
        run_headless(soffice(), profile, "--convert-to", to, "--outdir", saved, *files)
        return [(saved / f"{file.stem}.{to}").read_bytes() for file in files]


def in_calc(workbooks, **options):
    """Each workbook as Calc calculates it. Takes paths, bytes, openpyxl workbooks and dicts."""
    return [Saved(content) for content in converted(workbooks, **options)]


def differences(from_calc, from_recalc):
    """The cells in which two Saved differ, each with both values."""
    found = []
    for name, sheet in from_recalc.book.sheets.items():
        theirs = from_calc.book.sheets[name].values
        for place in sorted(sheet.values.keys() | theirs.keys()):
            if not _same(theirs.get(place), sheet.values.get(place)):
                found.append((str(Cell(name, *place)), theirs.get(place), sheet.values.get(place)))
    return found


def _same(in_calc, in_recalc):
    """In Calc a boolean is a number with a format, which the cells of an array lack."""
    if isinstance(in_recalc, float) and isinstance(in_calc, float):
        return in_calc == pytest.approx(in_recalc, rel=_TOLERANCE, abs=0)
    return in_calc == in_recalc or {in_calc, in_recalc} == {"", None}


_SCRIPT = """
Sub Main
    Open {report} For Output As #1
    On Error GoTo Failed
{body}
    GoTo Done
Failed:
    Print #1, "Basic failed: " & Error$ & " in line " & Erl
Done:
    Close #1
    Do While StarDesktop.getComponents().hasElements()
        StarDesktop.getComponents().createEnumeration().nextElement().close(True)
    Loop
    StarDesktop.terminate()
End Sub

Sub Say(vWhat)
    Print #1, CStr(vWhat)
End Sub

Function Book(sName)
    Book = StarDesktop.loadComponentFromURL({folder} & "/" & sName & ".xlsx", "_blank", 0, Array())
End Function

Function At(oBook, sAddress)
    At = oBook.getSheets().getByIndex(0).getCellRangeByName(sAddress)
End Function

Sub TypeIn(oBook, sAddress, sText)
    Dim aText As New com.sun.star.beans.PropertyValue
    aText.Name = "StringName"
    aText.Value = sText
    oBook.getCurrentController().select(At(oBook, sAddress))
    CreateUnoService("com.sun.star.frame.DispatchHelper").executeDispatch( _
        oBook.getCurrentController().getFrame(), ".uno:EnterString", "", 0, Array(aText))
End Sub
"""


def copy_of_profile(folder, settings=None, python=None):
    """The add-in's profile in `folder`, with settings given as {"/path/of/group/name": value}."""
    profile = shutil.copytree(add_in_profile(), folder / "profile")
    if python:
        Library(profile).add(basic_modules(all_functions().values(), python))
    file = profile / "user" / "registrymodifications.xcu"
    items = "".join(
        f'<item oor:path="{key.rpartition("/")[0]}"><prop oor:name="{key.rpartition("/")[2]}" '
        f'oor:op="fuse"><value>{value}</value></prop></item>'
        for key, value in (settings or {}).items()
    )
    file.write_bytes(file.read_bytes().replace(b"</oor:items>", items.encode() + b"</oor:items>"))
    return profile


def acted_out(folder, body, settings=None, python=None, **workbooks):
    """Runs Basic statements in Calc, as a user at work, and gives the lines that they `Say`.

    `Book("name")` opens one of `workbooks`; `At` and `TypeIn` reach its first sheet.
    """
    profile, report = copy_of_profile(folder, settings, python), folder / "report.txt"
    for name, workbook in workbooks.items():
        (folder / f"{name}.xlsx").write_bytes(content_of(workbook))
    script = _SCRIPT.format(body=body, report=f'"{report.as_uri()}"', folder=f'"{folder.as_uri()}"')
    Library(profile).add({"User": script})
    run_headless(soffice(), profile, "--norestore", "macro:///Standard.User.Main")
    return report.read_text(encoding="utf-8").splitlines()
