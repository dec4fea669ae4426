"""Real LibreOffice while a user types, opens several files, and loses the server."""

import sys

import pytest

from tests.support.libreoffice import acted_out, copy_of_profile, in_calc
from tests.support.sheets import build
from xl_uncert.formulas.values import VALUE, ErrorValue
from xl_uncert.hosts.libreoffice.launch import interpreter

MODEL = {"A1": [["x", 2, 0.1]], "B3": "=B1*F1", "B4": '=GUM_MODEL(B3,A1:C1,"u")'}
GERMAN = {
    "/org.openoffice.Setup/L10N/ooSetupSystemLocale": "de-DE",
    "/org.openoffice.Setup/L10N/DecimalSeparatorAsLocale": "true",
}
# Stands in for the launcher, to count its runs and to note the id of the server that it starts.
_SPY = """#!{python}
import pathlib, subprocess, sys
from xl_uncert.hosts.libreoffice import launch

class Noted(subprocess.Popen):
    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        pathlib.Path("{folder}/server").write_text(str(self.pid))

subprocess.Popen = Noted
with open("{folder}/starts", "a") as starts:
    starts.write("x")
launch.path_of(sys.argv[-1]).write_text(launch.start_server())
"""


def test_typing_with_a_decimal_comma_in_one_of_two_documents(tmp_path):
    said = acted_out(
        tmp_path,
        """
        one = Book("one")
        two = Book("two")
        At(one, "F1").setValue(5)
        Say At(one, "B4").getString() & " " & At(two, "B4").getString()
        TypeIn(one, "B3", "=MAX(B1*1,5;0,25)")
        Say At(one, "B4").getString()
        TypeIn(one, "H1", "=ROUND(conformance(B1;1;;3;Q);4)")
        Say At(one, "H1").getString()
        TypeIn(one, "H1", "=ROUND(conformance(B1;1;0;3;Q);4)")
        Say At(one, "H1").getString()
        TypeIn(two, "H1", "=ROUND(conformance(B1;1;;3;Q);4)")
        Say At(two, "H1").getString()
        one.setModified(False)
        one.calculateAll()
        Say At(one, "H1").getString() & " " & one.isModified()
        """.replace("Q", '""probability""'),
        GERMAN,
        one={**MODEL, "F1": 3},
        two={**MODEL, "B3": "=B1^3"},
    )
    # Φ(1) = 0.8413, and Φ(1) − Φ(−2) = 0.8186.
    assert said == ["0,5 1,2", "0,15", "0,8413", "0,8186", "0,8413", "0,8186 False"]


@pytest.mark.skipif(sys.platform == "win32", reason="uses a script as the interpreter")
def test_one_server_serves_until_it_dies_and_is_then_replaced(tmp_path):
    (tmp_path / "end-server.sh").write_text(f'kill -9 "$(cat {tmp_path}/server)"; sleep 0.2')
    spy = tmp_path / "python, Prüf's copy"
    spy.write_text(_SPY.format(python=interpreter(), folder=tmp_path))
    spy.chmod(0o755)
    said = acted_out(
        tmp_path,
        f"""
        book1 = Book("book1")
        TypeIn(book1, "B1", "=U_CERTIFICATE(A1)")
        TypeIn(book1, "B2", "=U_CERTIFICATE(B1)")
        Say At(book1, "B2").getString() & " " & FileLen("{tmp_path}/starts")
        Shell("/bin/sh", 0, "{tmp_path}/end-server.sh", True)
        At(book1, "A1").setValue(20)
        Say At(book1, "B2").getString() & " " & FileLen("{tmp_path}/starts")
        """,
        python=spy,
        book1={"A1": 8},
    )
    assert said == ["2 1", "5 2"]


def test_without_its_python_every_cell_is_an_error_and_uncert_why_says_so(tmp_path):
    profile = copy_of_profile(tmp_path, python=tmp_path / "gone")
    cells = {"A1": ["=U_RECT(1)", "=IFERROR(U_RECT(1),7)", "=UNCERT_WHY(A1)"]}
    (shown,) = in_calc([cells], profile=profile)
    assert shown["A1:A2"] == [[ErrorValue(VALUE)], [7]]
    assert shown["A3"] == (
        f"xl-uncert is not running (there is no {tmp_path / 'gone'}). Run: xl-uncert doctor"
    )


def test_a_protected_sheet_and_a_name_that_hides_a_function_are_reported(tmp_path):
    cells = {"A1": ["=_xll.U_RECT(3)", "=U_RESOLUTION(1)", "=u_typeA"], "Lot!A1": "=_xll.U_RECT(3)"}
    workbook = build(cells, {"u_resolution": "Sheet1!$C$1", "u_typeA": "1/0"})
    workbook["Lot"].protection.sheet = True
    said = acted_out(
        tmp_path,
        """
        Dim changed As Boolean, notice As String
        one = Book("one")
        XlUncertRepair(one, changed, notice)
        Say At(one, "A1").getFormula() & " " & changed
        Say notice
        """,
        one=workbook,
    )
    assert said[0] == "=U_RECT(3) False"
    assert said[1].startswith("The sheet Lot is protected")
    assert "u_resolution hides the function of that name, which Sheet1.A2 calls" in said[2]
    assert not any(said[3:])
