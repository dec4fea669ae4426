""".ods and .xls files, through LibreOffice."""

import shutil

import pytest

from tests.support.raw_sheets import cell, raw_workbook
from tests.support.sheets import Saved, packed
from xl_uncert import soffice
from xl_uncert.recalc import Status, recalculate
from xl_uncert.recalc.batch import conversion

needs_libreoffice = pytest.mark.skipif(not soffice.find_soffice(), reason="needs LibreOffice")
NAMESPACES = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}"'
    for prefix, name in [
        *((prefix, f"{prefix}:1.0") for prefix in ("office", "table", "script", "manifest")),
        ("of", "of:1.2"),
    ]
)
SPREADSHEET = "application/vnd.oasis.opendocument.spreadsheet"


def ods(cells, macro=""):
    """One row of (saved number, formula or None). The macro is bound to the file's opening."""
    row = "".join(
        f'<table:table-cell office:value-type="float" office:value="{value}"'
        + (f' table:formula="of:={formula}"/>' if formula else "/>")
        for value, formula in cells
    )
    parts = {
        "content.xml": f'<office:document-content {NAMESPACES} office:version="1.2" '
        'xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:dom="http://www.w3.org/2001/xml-events" '
        'xmlns:ooo="http://openoffice.org/2004/office"><office:scripts><office:event-listeners>'
        '<script:event-listener script:language="ooo:script" script:event-name="dom:load" '
        'xlink:href="vnd.sun.star.script:Standard.M.Mark?language=Basic&amp;location=document"/>'
        "</office:event-listeners></office:scripts><office:body><office:spreadsheet>"
        f'<table:table table:name="Sheet1"><table:table-row>{row}</table:table-row></table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
        "Basic/script-lc.xml": '<l:libraries xmlns:l="http://openoffice.org/2000/library">'
        '<l:library l:name="Standard" l:link="false"/></l:libraries>',
        "Basic/Standard/script-lb.xml": '<l:library xmlns:l="http://openoffice.org/2000/library" '
        'l:name="Standard"><l:element l:name="M"/></l:library>',
        "Basic/Standard/M.xml": '<s:module xmlns:s="http://openoffice.org/2000/script" s:name="M" '
        f's:language="StarBasic">Function Mark()\n{macro}\nEnd Function</s:module>',
    }
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{path}" manifest:media-type="{kind}"/>'
        for path, kind in {"/": SPREADSHEET, **dict.fromkeys(parts, "text/xml")}.items()
    )
    manifest = f"<manifest:manifest {NAMESPACES}>{entries}</manifest:manifest>"
    return packed({"mimetype": SPREADSHEET, **parts, "META-INF/manifest.xml": manifest})


@needs_libreoffice
def test_an_ods_is_checked_against_its_own_values_with_no_macro_run_or_link_read(tmp_path):
    mark, linked, path = tmp_path / "mark", tmp_path / "linked.csv", tmp_path / "a.ods"
    linked.write_text("777\n")
    link = f"['{linked.as_uri()}'#$linked.A1]"
    cells = [(3, None), (7, "2*[.A1]"), (1.5, "U_CERTIFICATE([.A1])"), (4, "MARK()"), (5, link)]
    path.write_bytes(original := ods(cells, f'MkDir "{mark}"'))
    (result,) = recalculate(path, out=tmp_path / "out").files
    assert [(change.cell, change.old, change.new) for change in result.changes] == [
        ("Sheet1!B1", 7, 6)
    ]
    assert [(each.kind, each.cell) for each in result.findings] == [
        ("kept", "Sheet1!D1"),
        ("kept", "Sheet1!E1"),
    ]
    copy = Saved((tmp_path / "out/a.xlsx").read_bytes())
    assert copy["A1:E1"] == [[3, 6, 1.5, 4, 5]]
    assert (mark.exists(), path.read_bytes()) == (False, original)


@needs_libreoffice
def test_namesakes_keep_their_copies_and_a_change_by_conversion_is_said(tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    cells = {"A1": 1 / 3, "B1": cell(1, "3*A1"), "C1": cell("x", '"x"'), "D1": cell(True, "A1>0")}
    (folder / "a.xlsx").write_bytes(raw_workbook(cells))
    arguments = ("--convert-to", "xls", "--outdir", folder, folder / "a.xlsx")
    soffice.run_headless(soffice.find_soffice(), tmp_path / "profile", *arguments)
    # Calc's TRUE is the number 1, and Excel's is not.
    (folder / "b.ods").write_bytes(ods([(3, None), (5, "IF(([.A1]>0)=1;5;6)")]))
    xls, xlsx, other = recalculate(folder, out=tmp_path, settings={"A1": 2}, get="B1").files
    assert [file.target.name for file in (xls, xlsx, other)] == ["a.xls.xlsx", "a.xlsx", "b.xlsx"]
    assert (xls.status, xls.converted, xls.values, len(xls.changes)) == (0, True, {"B1": 6}, 1)
    assert "The original has 5.0, but the converted formula gives 6" in other.findings[0].message


def test_in_place_and_a_missing_libreoffice_are_refused(tmp_path, stale, monkeypatch):
    path = tmp_path / "a.ods"
    path.write_bytes(ods([(1, None)]))
    assert "Use --out" in recalculate(path, in_place=True).files[0].failure
    monkeypatch.setattr(conversion, "find_soffice", lambda: None)
    misnamed = shutil.move(stale(), tmp_path / "b.xls")
    refused, read = recalculate([path, misnamed]).files
    assert "needs LibreOffice" in refused.failure
    assert read.status is Status.OK
