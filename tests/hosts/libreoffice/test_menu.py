"""The menu in real headless Calc. Only its dialogs are stood in for: nobody could click them."""

import math
import re

import openpyxl
import pytest

from tests.support import libreoffice
from tests.support.libreoffice import acted_out, copy_of_profile
from tests.support.sheets import Saved, build
from xl_uncert.hosts.actions.listing import ACTIONS
from xl_uncert.hosts.libreoffice.host import LibreOffice
from xl_uncert.hosts.libreoffice.library import Library
from xl_uncert.hosts.libreoffice.menu import Menu
from xl_uncert.hosts.libreoffice.modules import BRIDGE_MODULE

GERMAN = {"/org.openoffice.Setup/L10N/ooSetupSystemLocale": "de-DE"}

# Each dialog is noted, and one that asks takes the next of the answers that Press was given.
SCRIPTED = """
Global aAnswers, nAnswered
Sub XlUncertShowDialog(aStep, sAnswer As String)
    Say aStep(1) & ": " & Replace(aStep(2), Chr(10), " ")
    If aStep(1) = "say" Or aStep(1) = "warn" Then Exit Sub
    sAnswer = aAnswers(nAnswered)
    nAnswered = nAnswered + 1
End Sub

Function CellOf(oSheet, sCell)
    CellOf = oSheet.getCellRangeByName(sCell)
End Function

Sub Press(oBook, sCell, sAction, aGiven)
    aAnswers = aGiven
    nAnswered = 0
    oBook.getCurrentController().select(At(oBook, sCell))
    StarDesktop.setActiveFrame(oBook.getCurrentController().getFrame())
    XlUncertDispatch(oBook.getCurrentController(), "vnd.sun.star.script:Standard." & _
        "XlUncertBridge.XlUncertMenu" & sAction & "?language=Basic&location=application")
End Sub
"""


@pytest.fixture
def scripted(monkeypatch):
    def profile_with_script(*arguments):
        library = Library(profile := copy_of_profile(*arguments))
        bridge = library.source(BRIDGE_MODULE).replace("Sub XlUncertShowDialog(", "Sub Unused(")
        library.add({BRIDGE_MODULE: bridge, "Script": SCRIPTED})
        return profile

    monkeypatch.setattr(libreoffice, "copy_of_profile", profile_with_script)


def test_a_user_with_a_decimal_comma_works_through_the_menu(tmp_path, scripted):
    book = build(
        {
            "A1": [["Gain", 2], ["Reading", 1, 2, 3], ["Signal (V)", "=B1*AVERAGE(B2:D2)"]],
            "B5": ["=U_RECT(-1)", "=U_CERTIFICATE(B1,4)"],
        }
    )
    book.active.title = "Kim's run, 1"
    book.active["A1"] = "1/2 gain"
    (data := tmp_path / "zinc.csv").write_text("Analyte;Result\nZn;1,1\nZn;1,3\nCu;5,2\nCu;5,6\n")
    said = acted_out(
        tmp_path,
        f"""
        one = Book("one")
        Press(one, "B5", "Why", Array())
        Press(one, "B1", "Budget", Array())
        Press(one, "B3", "Budget", Array())
        s = one.getCurrentController().getActiveSheet()
        Say s.getName() & "|" & s.getCharts().getCount() & "|" & Hex(CellOf(s, "H8").CellBackColor)
        Say CellOf(s, "A8").getString() & "|" & CellOf(s, "J8").getString()
        CellOf(s, "M4").setValue(20000)
        CellOf(s, "H8").setValue(0.5)
        Say CellOf(s, "A2").getString()
        Press(one, "B3", "Budget", Array())
        Say one.NamedRanges.getByName("Budget_u").ReferredCells.getSpreadsheet().getName()
        At(one, "B5").setFormula("")
        Press(one, "B1", "Copy", Array("{tmp_path}/one.xlsx", "{tmp_path}/theirs"))
        Say one.isModified() & "|" & At(one, "B6").getFormula()
        one.protect("")
        Press(one, "B3", "Budget", Array())
        Press(one, "B1", "Data", Array("{data}", "1", "{tmp_path}/record.xlsx", "2"))
        Say StarDesktop.getCurrentComponent().getTitle()
        """,
        GERMAN,
        one=book,
    )
    expected = [
        "say: .*!B5 shows an error.  half_width is -1, but must be 0 or more.",
        "warn: No budget was made.*B1 holds no formula",
        r"Budget\|1\|FFF9CC",
        r"1/2 gain\|2,000E\+00",
        # By hand: u² = 1 + 4/3, with 6.1 degrees of freedom, so U = 2.447·1.528.
        r"Signal = \(4,0 ± 3,7\) V, with k = 2,45",
        "Budget$",
        "pick new file",
        "warn: .*one.xlsx exists",
        "pick new file",
        "say: Wrote .*theirs.xlsx",
        r"True\|=U_CERTIFICATE\(B1;4\)",
        "warn: The structure of this workbook is protected",
        "pick file",
        "choose: Which kind of record",
        "pick new file",
        'choose: .*different things: "Zn", "Cu".  What shall be done',
        'warn: Wrote .*record.xlsx.*Left out 2 rows where column 1 "Analyte" is "Cu"',
        "record.xlsx",
    ]
    assert len(said) == len(expected), said
    for line, pattern in zip(said, expected, strict=True):
        assert re.match(pattern, line)
    assert openpyxl.load_workbook(tmp_path / "one.xlsx").sheetnames == ["Kim's run, 1"]
    copy = openpyxl.load_workbook(tmp_path / "theirs.xlsx")
    assert copy.sheetnames == ["Kim's run, 1", "Budget", "Budget 2"]
    assert [copy.worksheets[0][cell].value for cell in ("B5", "B6")] == [None, 0.5]
    frozen = Saved((tmp_path / "theirs.xlsx").read_bytes())
    assert frozen["Budget!B13"] == pytest.approx(math.sqrt(1 + 4 / 3))

    # LibreOffice has by now written its settings anew, in its own way.
    settings = tmp_path / "profile" / "user" / "registrymodifications.xcu"
    assert all(settings.read_text().count(f">{action.label}<") == 1 for action in ACTIONS)
    LibreOffice(tmp_path / "profile").uninstall()
    assert not re.search("xl-uncert.menu|XlUncert", settings.read_text())
    assert not Menu(tmp_path / "profile").is_there()
