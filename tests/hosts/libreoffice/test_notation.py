import pytest

from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.hosts.libreoffice.notation import area_of, as_excel, with_bare_calls


@pytest.mark.parametrize(
    ("calc", "excel"),
    [
        ("=IF(A1>1.5;$B$2;.5E-3)", "IF(A1>1.5,$B$2,.5E-3)"),
        ("{=A1:A3*{1;2|3;4}}", "A1:A3*{1,2;3,4}"),
        ('="a;b|c~d!e ""$S.A1"""', '"a;b|c~d!e ""$S.A1"""'),
        ("=$Data.A1+Data.$B$2:C3", "Data!A1+Data!$B$2:C3"),
        ("=SUM($Data.A1:$Data.B2;$Data.A:A;$Data.$1:$2)", "SUM(Data!A1:B2,Data!A:A,Data!$1:$2)"),
        ("=$'Prüf''s 1.a'.A1", "'Prüf''s 1.a'!A1"),
        ("=$'2024'.A1", "'2024'!A1"),
        ("=SUM($Data.Z1:$Last.Z2)", "SUM('Data:Last'!Z1:Z2)"),
        ("=SUM((A1~A2);A1:A2!A2:A3)", "SUM((A1,A2),A1:A2 A2:A3)"),
        ("=$#REF!.A1+$Data.#REF!1+#DIV/0!", "#REF!+#REF!+#DIV/0!"),
        ("='file:///a.xlsx'#$Data.A1", "'[1]Data'!A1"),
        ("=Data.Tare+'My data'.Tare+mass.net", "Data!Tare+'My data'!Tare+mass.net"),
        ("=SUM(T[a;b|c];T[[#This Row];[u]])", "SUM(T[a;b|c],T[[#This Row],[u]])"),
        ("=T.INV.2T(0.05;3)+VAR.S(A1:A3)", "T.INV.2T(0.05,3)+VAR.S(A1:A3)"),
        ("=com.sun.star.sheet.addin.Analysis.getMround(7;2)", "MROUND(7,2)"),
        ("=CEILING.XCL(A1;1)-CEILING(A1;1)", "CEILING(A1,1)-CALC.CEILING(A1,1)"),
    ],
)
def test_calcs_notation_becomes_excels(calc, excel):
    assert as_excel(calc, ["Data", "My data"]) == excel


def test_an_address_is_an_area():
    assert area_of("$'a''b.c'.$B$2:$C$9") == Area("a'b.c", 2, 2, 9, 3)
    assert area_of("$Größe.$A$1") == Area("Größe", 1, 1, 1, 1)
    with pytest.raises(ValueError, match=r"not within an \.xlsx sheet"):
        area_of("$Data.$A$2000000")


@pytest.mark.parametrize(
    ("written", "bare"),
    [
        ("=2*[1]!U_RECT(_xll.u_rect(A1))", "=2*U_RECT(U_RECT(A1))"),
        (r"='c:\o''b (x)\x.xlam'!u_rect(1)", "=U_RECT(1)"),
        ("""="[1]!U_RECT("&[1]!OTHER($'_xll.U_RECT('.A1)""", None),
    ],
)
def test_only_our_calls_lose_their_prefix(written, bare):
    assert with_bare_calls(written, ["U_RECT"]) == (bare or written)
