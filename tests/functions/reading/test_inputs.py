"""Budgets as labs lay them out. The expected values are worked out by hand."""

import math
import re
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.reports import items, refusal
from tests.support.sheets import build, recalculated
from xl_uncert import call

_ = None
ROOT3 = math.sqrt(3)


def table(headings, *rows):
    return [headings.split("|"), *map(list, rows)]


def gum(model, rows, *more):
    return items("GUM_MODEL", model, rows, _, *more)


KEYS = (
    *("name", "value", "u", "limit", "expanded", "s", "n", "divisor", "distribution", "dof"),
    *("unit", "own_unit", "note"),
)
LANGUAGES = [
    dict(zip(KEYS, line.split("|"), strict=True))
    for line in (
        "Quantity|Estimate|Standard uncertainty|Half-width|Expanded uncertainty|Standard deviation"
        "|n|Divisor|Distribution|Degrees of freedom|Unit|Uncertainty unit|Note",
        "Größe|Schätzwert|Standardunsicherheit|Halbbreite|Erweiterte Messunsicherheit"
        "|Standardabweichung|Anzahl|Teiler|Verteilung|Freiheitsgrade|Einheit"
        "|Einheit der Unsicherheit|Bemerkung",
        "Grandeur|Valeur|Incertitude-type|Demi-largeur|Incertitude élargie|Écart-type"
        "|Nombre de mesures|Diviseur|Loi de probabilité|Degrés de liberté|Unité"
        "|Unité de l'incertitude|Remarque",
        "Magnitud|Estimación|Incertidumbre típica|Semiamplitud|Incertidumbre expandida"
        "|Desviación típica|Número de medidas|Factor de cobertura|Distribución|Grados de libertad"
        "|Unidad|Unidad de la incertidumbre|Nota",
        "Grandezza|Stima|Incertezza tipo|Semiampiezza|Incertezza estesa|Scarto tipo"
        "|Numero di misure|Divisore|Distribuzione|Gradi di libertà|Unità"
        "|Unità dell'incertezza|Note",
        "Grootheid|Waarde|Standaardonzekerheid|Halve breedte|Uitgebreide onzekerheid"
        "|Standaardafwijking|Aantal|Deler|Verdeling|Vrijheidsgraden|Eenheid|Eenheid onzekerheid"
        "|Opmerkingen",
        "Storhet|Värde|Standardosäkerhet|Halvbredd|Utvidgad mätosäkerhet|Standardavvikelse|Antal"
        "|Täckningsfaktor|Fördelning|Frihetsgrader|Enhet|Osäkerhetens enhet|Anmärkning",
        "Størrelse|Verdi|Standardusikkerhet|Halvbredde|Utvidet usikkerhet|Standardavvik|Antall"
        "|Dekningsfaktor|Fordeling|Frihetsgrader|Enhet|Enhet for usikkerhet|Merknad",
        "Størrelse|Værdi|Standardusikkerhed|Grænse|Ekspanderet usikkerhed|Standardafvigelse|Antal"
        "|Dækningsfaktor|Fordeling|Frihedsgrader|Enhed|Usikkerhedsenhed|Bemærkning",
    )
]
WAYS = [
    lambda value, u: {"u": u},
    lambda value, u: {"limit": u * ROOT3},
    lambda value, u: {"limit": f"±{u * 2:.17e}", "divisor": "√4"},
    lambda value, u: {"limit": u * math.sqrt(6), "distribution": "Dreieck", "u": u * 1.05},
    lambda value, u: {"expanded": 2 * u},
    lambda value, u: {"expanded": 3 * u, "distribution": "normal (k=3)"},
    lambda value, u: {"s": 3 * u, "n": 9},
    lambda value, u: {"u": 1000 * u, "own_unit": "mg"},
    lambda value, u: {"expanded": 250 * u / abs(value), "divisor": 2.5, "own_unit": "%"},
    lambda value, u: {"u": 1e6 * u / abs(value), "own_unit": "ppm"},
]


@settings(max_examples=60)
@given(
    st.sampled_from(LANGUAGES),
    st.permutations(KEYS),
    st.lists(st.sampled_from(WAYS), min_size=3, max_size=3),
    st.lists(st.floats(0.001, 0.1), min_size=3, max_size=3),
)
def test_order_language_and_the_way_of_stating_change_no_result(words, order, ways, us):
    plain = [
        [name, value, u, _, dof]
        for name, value, u, dof in zip("abc", (10, -4, 7.5), us, (8, 30, 5), strict=True)
    ]
    rows = [[words[key] for key in order]]
    for (name, value, u, __, dof), way in zip(plain, ways, strict=True):
        cells = {"name": name, "value": value, "unit": "g", "dof": dof, "note": "a remark"}
        rows.append([(cells | way(value, u)).get(key) for key in order])
    found, expected = gum("a*b/c", rows), gum("a*b/c", plain)
    for key in ("value", "u", "dof", "expanded", "u_second_order"):
        assert found[key] == pytest.approx(expected[key], rel=1e-11)
    assert found["warning"] == expected["warning"]


@pytest.mark.parametrize(
    ("headings", "cells", "u", "distribution", "dof"),
    [
        ("Uncertainty", [0.2], 0.2, "normal", "inf"),
        ("Uncertainty|Divisor", [0.2, 2], 0.1, "normal", "inf"),
        ("Uncertainty|Divisor", [0.2, "1,732"], 0.2 / 1.732, "rectangular", "inf"),
        ("Uncertainty|Divisor|Distribution", [0.2, _, "U"], 0.2 / 2**0.5, "arcsine", "inf"),
        ("Uncertainty|Distribution", [0.2, "Normal, k=2"], 0.1, "normal", "inf"),
        ("U|k", [0.2, _], 0.1, "normal", "inf"),
        ("U|u", [0.2, 0.1], 0.1, "normal", "inf"),
        ("U (k=2)|Distribution", [0.3, "normal (k=3)"], 0.1, "normal", "inf"),
        ("U (k=2)|Distribution|k", [0.4, "normal (k=3)", 4], 0.1, "normal", "inf"),
        ("U (k=2)|Distribution", [0.2, "R"], 0.1, "rectangular", "inf"),
        ("MPE|Distribution|dof", [0.6, "T", 5], 0.6 / 6**0.5, "triangular", 5),
        ("±|Distribution", [1, "curvilinear(0,5)"], (13 / 36) ** 0.5, "curvilinear(0.5)", "inf"),
        ("±|Distribution", [0, "normal"], 0, "normal", "inf"),
        ("Tolerance", ["±0,5 %"], 0.05 / ROOT3, "rectangular", "inf"),
        ("s|n", [0.2, 4], 0.1, "normal", 3),
        ("s|n|df|u", [0.2, 4, 50, 0.1], 0.1, "normal", 50),
        ("Standard deviation (s)|n|Unit", [0.2, 4, "g"], 0.1, "normal", 3),
        ("Relative uncertainty", [0.02], 0.2, "normal", "inf"),
        ("u (%)|Unit", [0.5, "%"], 0.5, "normal", "inf"),
        ("Relative u (%)|Unit", [0.5, "%"], 0.05, "normal", "inf"),
        ("u|Relative u", [0.2, 0.021], 0.2, "normal", "inf"),
        ("u (mK)|Unit", [50, "°C"], 0.05, "normal", "inf"),
        ("Unit|u|Unit|Sensitivity|Unit", ["kg", 2, "g", 3, "1/kg"], 0.002, "normal", "inf"),
        ("u|Type|n-1", [0.2, "uniform", 4], 0.2, "rectangular", 4),
        ("u|Half-width|Distribution|dof", [0.2, "-", "–", "-"], 0.2, "normal", "inf"),
    ],
)
def test_each_way_to_state_an_uncertainty(headings, cells, u, distribution, dof):
    rows = table(f"Name|Value|{headings}", ["x", -10, *cells])
    assert call("GUM_BUDGET", "x", rows)[1][1:5] == [-10, pytest.approx(u), distribution, dof]
    assert gum("x", rows)["warning"] in (
        "",
        "u is zero: no input contributes, or the contributions cancel.",
    )


@pytest.mark.parametrize(
    ("headings", "cells", "says"),
    [
        ("Name|Value|U", [], 'column 3 ("U") is read as the standard uncertainty'),
        ("Name|Value|SD", [], "standard deviation without n"),
        ("Was|Wieviel|Streuung|Art|Zahl", [_, 4], 'column 5 ("Zahl") as the degrees of freedom'),
        ("Name|Reading|u", [], 'column 2 ("Reading") as the value'),
        ("Name|Value|u|Temperature", [23], 'not read column 4 ("Temperature")'),
        ("Name|Value|u|Yksikkö", ["mg"], 'not read column 4 ("Yksikkö")'),
        ("Name|Value|u|Divisor", [2], "divisor or k is not applied"),
        ("Name|Value|u|n", [4], "not divided by √n"),
        ("Name|Value|u (mg)", [], "has no unit"),
        ("Name|Value|u|Distribution|dof", ["T", 4], "read as Student's t"),
    ],
)
def test_where_a_table_is_ambiguous_its_number_stays_and_warning_speaks(headings, cells, says):
    found = gum("x", table(headings, ["x", 10, 0.2, *cells]))
    assert found["u"] == 0.2
    assert says in found["warning"]


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("Name|Value|u|Quantity", [1, 1, "y"], "#VALUE! inputs has both column 1"),
        ("Name|Value|Mean|u", [1, 1, 1], "#VALUE! inputs has both column 2"),
        ("Name|Value|u|dof|ν", [1, 1, 1, 1], "#VALUE! inputs has both column 4"),
        ("Name|Value|Unit|u|k|Unit", [1, "g", 1, 1, "mg"], "#VALUE! inputs has several columns"),
        ("Name|Value|Unit", [1, "g"], "#VALUE! inputs has no column headed for its uncertainties"),
        ("Name|Value|±|U (k=2)", [1, 1, 1], "#VALUE! inputs at row 2, column 4 is a second"),
        ("Name|Value|u (Type A)|u (Type B)", [1, 1, 1], "#VALUE! inputs at row 2, column 4"),
        ("Name|Value|±|u", [1, 1, 0.65], "#VALUE! inputs at row 2, column 4 is 0.65, but"),
        ("Name|Value|±|u", [1, _, _], "#VALUE! inputs at row 2, column 3 is empty"),
        ("Name|Value|±|Distribution", [1, 1, "N"], "#VALUE! inputs at row 2, column 3 is a ±"),
        ("Name|Value|±|Divisor", [1, 1, 0], "#NUM! inputs at row 2, column 4"),
        ("Name|Value|±|Divisor", [1, 1, "two"], "#VALUE! inputs at row 2, column 4"),
        ("Name|Value|U|k|Divisor", [1, 1, 2, 3], "#VALUE! inputs at row 2, column 5 contradicts"),
        ("Name|Value|s|n", [1, 1, 1], "#NUM! inputs at row 2, column 4 is 1"),
        ("Name|Value|s|n", [1, 1, 2.5], "#NUM! inputs at row 2, column 4"),
        ("Name|Value|u (%)", [0, 1], "#NUM! inputs at row 2, column 3 is relative to a value of 0"),
        ("Name|Value (g)|u (mL)", [1, 1], "#VALUE! inputs at row 2, column 3 is in mL"),
        ("Name|Value (lb)|u (oz)", [1, 1], "#VALUE! inputs at row 2, column 3 is in oz"),
        ("Name|Value (V)|± (% FS)", [1, 1], "#VALUE! inputs at row 2, column 3 is in % FS"),
        ("Name|Value (g)|Unit|u", [1, "kg", 1], '#VALUE! inputs at row 2, column 3 is "kg"'),
        ("Name|Value|±|Distribution", [1, 1, "trapezoidal"], "#VALUE! inputs at row 2, column 4"),
        ("Name|Value|±|Distribution", [1, 1, "trapezoidal(2)"], "#NUM! inputs at row 2, column 4"),
        ("Name|Value|u|Distribution", [-1, 1, "gamma"], "#NUM! inputs at row 2, column 2"),
    ],
)
def test_what_cannot_be_read_is_refused(headings, cells, cause):
    assert refusal("GUM_MODEL", "x", table(headings, ["x", *cells]), "u").startswith(cause)


def test_a_second_row_of_headings_may_hold_symbols_or_units():
    rows = table("Quantity|Estimate|Standard uncertainty", ["Xi", "xi", "u(xi)"], ["x", 1, 3])
    assert gum("x", rows)["u"] == 3
    assert gum("x", [rows[0], [_, "g", "(mg)"], rows[2]])["u"] == pytest.approx(0.003)
    assert refusal("GUM_MODEL", "x", [rows[0], ["y", "tbd", "tbd"], rows[2]]).startswith("#VALUE!")


def test_a_cell_shown_as_a_percentage_is_never_divided_by_100_twice():
    rows = table(
        "Name|Value|Unit|u|Uncertainty unit",
        ["a", 200, "g", 0.005, "%"],
        ["b", 200, "g", 0.5, "%"],
        ["c", 0.98, "%", 0.005, _],
        ["d", 98, "%", 0.005, _],
        ["e", 0.98, "%", 0.5, "%"],
    )
    formulas = [f'=GUM_MODEL("{name}",A1:E6,"u")' for name in "abcde"]
    formulas += [f'=GUM_MODEL("a*{name}",A1:E6,"value",,,,,"g")' for name in "cd"]
    workbook = build({"A1": rows, "G1": formulas})
    for address in ("D2", "B4", "D4", "D5", "B6"):
        workbook.active[address].number_format = "0.0%"
    found = [row[0] for row in recalculated(workbook)["G1:G7"]]
    assert found == pytest.approx([1, 1, 0.005, 0.5, 0.005, 196, 196])


def test_a_figure_typed_as_a_percentage_is_of_its_value():
    rows = table(
        "Name|Value|Unit|U (k=2)",
        ["a", 200, "g", 0.01],
        ["b", 200, _, 0.01],
        ["c", 0.5, _, 0.01],
        ["d", 200, "g", 0.01],
    )
    workbook = build({"A1": rows, "G1": [f'=GUM_MODEL("{name}",A1:D5,"u")' for name in "abcd"]})
    for address in ("D2", "D3", "B4", "D4"):
        workbook.active[address].number_format = "0.0%"
    found = [row[0] for row in recalculated(workbook)["G1:G4"]]
    assert found == pytest.approx([1, 1, 0.005, 0.005])


COMPONENTS = table(
    "Name|Value|Unit|u|Distribution|dof",
    ["V", 100, "mL", 0.3, "normal", 4],
    [_, _, "µL", 400, "rectangular", _],
    ["m", 2, "g", 0.01, _, _],
    ["V", 0.1, "L", 0.0012, "lognormal", 9],
    ["f", 1, _, 0.002, _, _],
)


def test_components_have_their_own_rows_distributions_and_dof():
    rows = call("GUM_BUDGET", "2*V", COMPONENTS)[1:]
    assert [row[0] for row in rows] == ["V", "V", "m", "V", "f"]
    assert [row[5] for row in rows] == pytest.approx([2, 2, 0, 2, 0])
    assert [row[6] for row in rows] == pytest.approx([0.6, 0.8, 0, 2.4, 0])
    found = gum("2*V", COMPONENTS)
    assert (found["value"], found["u"]) == pytest.approx((200, 2.6))
    assert found["dof"] == pytest.approx(1.3**4 / (0.3**4 / 4 + 1.2**4 / 9))
    simulated = items("MC_MODEL", "2*V", COMPONENTS, _, _, _, 50_000)
    assert (simulated["mean"], simulated["u"]) == pytest.approx((200, 2.6), abs=0.04)


def test_a_traced_model_takes_the_value_cell_of_a_quantitys_first_row():
    done = recalculated({"A1": COMPONENTS, "H1": "=B2*B4", "H2": '=GUM_MODEL(H1,A1:F6,"u")'})
    assert done["H2"] == pytest.approx(math.hypot(2.6, 1))


def test_only_a_quantity_with_one_component_can_be_correlated():
    by_quantity = [[1, 0, 0], [0, 1, 1], [0, 1, 1]]
    by_row = [[int(i == j or {i, j} == {2, 4}) for i in range(5)] for j in range(5)]
    for correlations in ([["m", "f", 1]], by_quantity, by_row):
        assert gum("m+f", COMPONENTS, correlations)["u"] == pytest.approx(0.012)
    for correlations in ([["V", "m", 0.5]], [[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]]):
        cause = refusal("GUM_MODEL", "m+V", COMPONENTS, "u", correlations)
        assert cause.startswith("#VALUE! correlations includes V")


@pytest.mark.parametrize(
    "matrix",
    [
        [["c", "a", "b"], [1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]],
        [["c", 1, 0.5, 0], ["a", 0.5, 1, 0], ["b", 0, 0, 1]],
        [["c", "a"], [1, _], [0.5, 1]],
    ],
)
def test_names_along_one_edge_of_a_matrix_give_its_order(matrix):
    rows = [["a", 0, 1], ["b", 0, 2], ["c", 0, 3]]
    assert gum("a+b-c", rows, matrix)["u"] == pytest.approx(math.sqrt(11))


M3003 = table(
    "Symbol|Source of uncertainty|Value|Unit|Distribution|Divisor|ci|ui(y)|vi",
    ["Ws", "certificate", "±30", "mg", "Normal", 2, 1, 15, "∞"],
    ["dt", "temperature", 2, "K", "Rectangular", "√3", -6, 6.9, "∞"],
    [_, "its gradient", 1, "K", "Normal", 1, _, 6, 9],
)


def test_sum_reads_value_beside_a_divisor_as_the_figure():
    found = gum("sum", M3003)
    assert (found["value"], found["warning"]) == (0, "")
    assert found["u"] == pytest.approx(math.sqrt(15**2 + 48 + 36))
    assert "sum" in refusal("GUM_MODEL", "Ws+dt", M3003)


def test_sum_with_values_and_without():
    rows = table("Name|Estimate|u|c", ["a", 10, 0.3, 1], ["b", 4, 0.1, -2], ["b", 4, 0.1, 3])
    assert [gum("SUM", rows)[key] for key in ("value", "u")] == pytest.approx([2, 0.22**0.5])
    assert gum("sum", table("Source|u (%)", ["a", 0.3], ["b", 0.4]))["u"] == pytest.approx(0.5)
    assert gum("sum", [["a", 1, 0.3], ["b", 2, 0.4]])["value"] == 3
    assert gum("sum", [["sum", 1, 0.3], ["b", 2, 0.4]])["value"] == 1


@pytest.mark.parametrize(
    "last",
    [
        ["Total", _, 17, _, _, 1, 1],
        ["uc(y)", "Combined standard uncertainty", _, _, "Normal", _, _, 17],
        [_, "Expanded uncertainty", 34, "mg", "Normal", 2, 1],
    ],
)
def test_sum_refuses_the_row_of_its_own_result(last):
    assert "looks like the result" in refusal("GUM_MODEL", "sum", [*M3003, last])


def test_sum_never_drops_or_mixes_rows_in_silence():
    assert "needs a sensitivity" in refusal("GUM_MODEL", "sum", [*M3003, ["x", _, 1, _, _, 1]])
    assert "no uncertainty for x" in gum("sum", [*M3003, ["x", _, _, _, "Normal", 1]])["warning"]
    unlike = table("Source|u|Unit", ["a", 0.3, "mm"], ["b", 400, "µm"])
    assert "a is in mm and b in µm" in gum("sum", unlike)["warning"]
    assert gum("sum", unlike, _, _, _, _, "mm")["u"] == pytest.approx(0.5)
    with_result = table("Name|Value|u", ["a", 1, 0.3], ["b", 2, 0.4], ["y", 3, 0.5])
    assert "y looks like the result" in gum("sum", with_result)["warning"]


def test_the_manuals_tables_give_what_it_says():
    page = (Path(__file__).parents[3] / "docs" / "budget-tables.md").read_text("utf-8")
    examples = re.findall(
        r'((?:^\|.*\n)+)\n.*`=GUM_MODEL\("(.*?)",.*?` gives ([\d.]*\d)', page, re.M
    )
    assert len(examples) == 2
    for lines, model, printed in examples:
        headings, _, *rows = (line.split("|")[1:-1] for line in lines.splitlines())
        assert f"{call('GUM_MODEL', model, [headings, *rows], 'u'):.3g}" == printed


def test_a_real_budget_as_it_stands(shared):
    workbook = openpyxl.load_workbook(shared / "workbooks" / "hall_probe_budget.xlsx")
    workbook.active["J1"] = '=GUM_MODEL("sum",A6:H11,"u")'
    workbook.active["J2"] = '=GUM_MODEL("sum",A6:H1000,"warning")'
    done = recalculated(workbook)
    saved_by_excel = 0.023072349974229616
    assert (done["J1"], done["J2"]) == (pytest.approx(saved_by_excel, rel=1e-14), "")
