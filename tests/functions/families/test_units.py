"""Text models with `unit`, and the covariance of several results."""

import math
import subprocess
import sys

import numpy as np
import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.reports import items, refusal
from tests.support.sheets import recalculated
from xl_uncert import call
from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.uncertainty.units import conversion_factor, is_unit

_ = None
HEADINGS = ["Name", "Value", "Unit", "u"]
INPUTS = [
    HEADINGS,
    *(["t", 20, "°C", 0.1], ["s", 25, "°C", 0.1], ["T", 300, "K", 0.1], ["d", 5, "mK", 1]),
    *(["al", 10, "ppm/K", 0], ["ac", 0.004, "1/°C", 0], ["L", 10, "mm", 0.1], ["l", 10, "µm", 0.1]),
    *(["a", 30, "°", 0.1], ["e", 2, "%", 0.1], ["h", 50, "%RH", 1], ["w", 3, "stone", 1]),
]


def result(model, unit, rows=INPUTS):
    return items("GUM_MODEL", model, rows, _, _, _, _, _, unit)


def test_each_unit_has_the_size_that_pints_own_registry_gives():
    registry = pint.UnitRegistry()
    symbols = [
        *("m", "g", "s", "A", "K", "mol", "cd", "Hz", "N", "Pa", "J", "W", "C", "V", "F", "Ω"),
        *("ohm", "S", "Wb", "T", "H", "Gy", "Sv", "kat", "L", "l", "bar"),
    ]
    texts = [prefix + symbol for symbol in symbols for prefix in ("", "k", "µ", "n", "M")]
    for text in [*texts, "min", "h", "d", "in", "psi", "%", "ppm", "deg", "arcmin", "arcsec"]:
        base = registry.Quantity(1.0, text).to_base_units()
        target = f"{base.units:~C}"
        assert conversion_factor(text, target) == pytest.approx(base.magnitude, rel=1e-14), text


def test_units_that_pint_reads_otherwise():
    pairs = [
        ("Nm", "J"),
        ("rpm", "1/h"),
        ("ppb", "ppm"),
        ("″", "′"),
        ("m³", "L"),
        ("m s-1", "mm/s"),
    ]
    assert [conversion_factor(*pair) for pair in pairs] == pytest.approx(
        [1, 60, 0.001, 1 / 60, 1000, 1000]
    )
    for pair in [("%RH", "%"), ("dB", ""), ("pH", "H"), ("rpm", "rad/s"), ("°", "%"), ("Mm", "MM")]:
        with pytest.raises(WrongKindError):
            conversion_factor(*pair)
    assert not any(map(is_unit, ["ppt", "ft", "Pas", "kmin", "J/mol·K", "g/100 mL", "(m", "m^"]))


@pytest.mark.parametrize(
    ("model", "unit", "value"),
    [
        ("L + l", "µm", 10010),
        ("(L + 5) + l", "mm", 15.01),
        ("L*(1 + e)", "mm", 10.2),
        ("e", "ppm", 20000),
        ("SQRT(L*l*10)", "mm", 1),
        ("L^2/l", "m", 10),
        ("L*L/L + l", "mm", 10.01),
        ("RADIANS(DEGREES(ATAN(l/L)))", "rad", math.atan(0.001)),
        ("IF(L > 5, MAX(l, L), 0)", "cm", 1),
        ("IF(1, L, l + L)", "cm", 1),
        ("SIN(a)", 1, 0.5),
        ("COS(90 - a)", "%", 50),
        ("SIN(a + RADIANS(60))", "1", 1),
        ("ATAN(l/L)", "°", math.degrees(math.atan(0.001))),
        ("DEGREES(ATAN(l/L))", "°", math.degrees(math.atan(0.001))),
        ("h", "%RH", 50),
        ("t + 273.15", "K", 293.15),
        ("T - 273.15", "°C", 26.85),
        ("T - t - 273.15", "K", 6.85),
        ("d + t", "°C", 20.005),
        ("AVERAGE(t, s)", "°C", 22.5),
        ("-t + s", "mK", 5000),
        ("L/(s - t)", "mm/K", 2),
        ("L*al*(s - 20)", "nm", 500),
        ("l/(L + L*ac*t)", "%", 0.1 / 1.08),
        ("L/(1 + ac*t)", "mm", 10 / 1.08),
    ],
)
def test_values_in_their_units(model, unit, value):
    assert result(model, unit)["value"] == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("model", "unit", "says"),
    [
        ("L", "g", "in mm, which cannot be converted to g"),
        ("L + t", "mm", "adds mm and °C"),
        ("h + e", "%", "adds %RH and %"),
        ("MIN(L, T)", "mm", "mm and K"),
        ("EXP(L)", "1", "mm in EXP"),
        ("2^L", "1", "mm in an exponent"),
        ("L + l + 5", "mm", "a number beside mm and µm"),
        ("5 + L + l", "mm", "a number beside mm and µm"),
        ("L*l + 5", "m²", "a number beside mm and µm"),
        ("SIN(RADIANS(a))", "1", "RADIANS of an angle in °"),
        ("DEGREES(a)", "°", "DEGREES of an angle in °"),
        ("SIN(RADIANS(a + ATAN(l/L)))", "1", "RADIANS of an angle in °"),
        ("SIN(a*pi/180)", "1", "with 180"),
        ("SIN(a/57.29577951308232)", "1", "with 180"),
        ("SIN(pi/2 - a)", "1", "a multiple of pi"),
        ("L/t", "mm/K", "divides by a temperature in °C"),
        ("L*(t + d)^-1", "mm/K", "divides by a temperature in °C"),
        ("al*(L*t)", "mm", "combines a temperature in °C with ppm/K"),
        ("L/(ac*t)", "mm", "divides by a temperature in °C"),
        ("T - t", "K", "subtracts a temperature in °C from one in K"),
        ("AVERAGE(t, s) + d", "K", "gives a temperature in °C, but unit is K"),
        ("IF(t > T, L, l)", "mm", "against one in K"),
        ("T + d", "°C", "gives a result in K, but unit is °C"),
        ("w", "kg", 'The unit of w: "stone"'),
        ("e", "ppt", "per thousand or per trillion"),
    ],
)
def test_a_wrong_conversion_is_refused(model, unit, says):
    cause = refusal("GUM_MODEL", model, INPUTS, "value", _, _, _, _, unit)
    assert cause.startswith("#VALUE!")
    assert says in cause


# Each input in SI units, and the size of each unit in which it may be restated.
RESTATED = {
    "p": (101325, {"Pa": 1, "hPa": 100, "bar": 1e5, "psi": 6894.757293168362, "N/mm²": 1e6}),
    "q": (250, {"Pa": 1, "mbar": 100, "kN·m^-2": 1000}),
    "V": (0.002, {"m³": 1, "L": 1e-3, "µl": 1e-9, "in^3": 0.0254**3}),
    "x": (0.03, {"": 1, "%": 0.01, "ppm": 1e-6, "mg/g": 1e-3}),
    "a": (0.4, {"rad": 1, "°": math.pi / 180, "arcsec": math.pi / 648000}),
    "dt": (90, {"s": 1, "min": 60, "h": 3600, "us": 1e-6}),
}


@settings(max_examples=60)
@given(st.tuples(*(st.sampled_from(list(units)) for _, units in RESTATED.values())))
def test_restating_an_input_in_another_unit_changes_no_result(units):
    model = "(p - q)*V*(1 + x)*COS(a)/dt"
    rows, plain = [HEADINGS], []
    for (name, (value, sizes)), unit in zip(RESTATED.items(), units, strict=True):
        rows.append([name, value / sizes[unit], unit, 0.01 * value / sizes[unit]])
        plain.append([name, value, 0.01 * value])
    found, expected = result(model, "mW", rows), items("GUM_MODEL", model, plain)
    for key in ("value", "u", "u_second_order"):
        assert found[key] == pytest.approx(1000 * expected[key], rel=1e-12)
    upper = call("MC_MODEL", model, rows, "upper", _, _, 200, _, "W")
    assert upper == pytest.approx(call("MC_MODEL", model, plain, "upper", _, _, 200), rel=1e-12)


def test_sensitivities_are_in_unit_per_the_inputs_own():
    rows = [HEADINGS, ["L", 10, "mm", 0.1], ["l", 10, "µm", 0.1]]
    assert [row[5] for row in call("GUM_BUDGET", "L+l", rows, _, _, "µm")[1:]] == [1000, 1]
    assert result("L+l", "mm", rows)["statement"].startswith("(10.01 ± 0.20) mm (k")
    centres = [row[0] for row in call("MC_HISTOGRAM", "L+l", rows, 1, _, 1000, _, "m")]
    assert centres == pytest.approx([0.01], rel=0.01)


def test_warnings_of_factors_and_of_unlike_sums():
    rows = [HEADINGS, ["L", 10, "mm", 0.1], ["l", 10, "µm", 0.1]]
    for model in ("L + l/1000", "L + l*10^-6", "100*(L + l)"):
        assert "converted already" in result(model, "mm", rows)["warning"]
        assert ("adds mm and µm" in result(model, _, rows)["warning"]) == ("100*" in model)
    assert result("L + l", "mm", rows)["warning"] == ""
    assert "adds" not in result("t + T + L*l/L/l*s", _)["warning"]


def test_a_sum_is_unlike_by_the_size_of_its_units_whatever_its_signs():
    for model in ("-L + l", "ABS(L) + l", "ROUND(L, 2) + l"):
        assert "adds mm and µm" in result(model, _)["warning"]
    rows = [HEADINGS, ["a", 10, "mL", 0.1], ["b", 10, "cm³", 0.1]]
    assert result("a + b", _, rows)["warning"] == ""


def test_with_a_model_in_cells_units_are_labels():
    cells = {"A1": [HEADINGS, ["L", 10, "mm", 0.1], ["l", 10, "µm", 0.1]], "F1": "=B2+B3"}
    formulas = [f'=GUM_MODEL(F1,A1:D3,"{item}",,,,,"m")' for item in ("value", "warning")]
    done = recalculated(cells | {"G1": formulas})
    assert done["G1"] == 20
    assert "adds mm and µm" in done["G2"]


def test_pint_is_not_loaded_until_two_units_differ():
    code = (
        "import sys, xl_uncert\n"
        "rows = [['Name', 'Value (g)', 'u (g)', 'u (%)'], ['a', 1, 1, None], ['b', 1, None, 1]]\n"
        "xl_uncert.call('GUM_MODEL', 'a+b', rows)\n"
        "sys.exit('pint' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_covariance_of_means_drops_an_incomplete_row():
    readings = np.random.default_rng(1).normal(1e6, 1, (8, 3))
    rows = [["a", "b", "c", _], *([*row, _] for row in readings.tolist()), [1, _, 3, _]]
    assert call("U_COVARIANCE", rows) == pytest.approx(np.cov(readings.T) / 8, rel=1e-8)
    assert call("U_COVARIANCE", rows, "correlation") == pytest.approx(np.corrcoef(readings.T))
    assert call("U_COVARIANCE", [9, 10, 11]) == [[pytest.approx(1 / 3)]]
    assert refusal("U_COVARIANCE", [[1, 2], [3, _]]).startswith("#NUM!")
    assert refusal("U_COVARIANCE", [[1, 2], [3, 2]], "correlation").startswith("#N/A")


@pytest.mark.parametrize("method", ["exact", "kragten", "mc"])
def test_the_covariance_of_outputs_may_be_singular(method):
    rows = [["a", 1, 0.3], ["b", 2, 0.4, "rectangular"]]
    slopes, inputs = np.array([[1, 0], [1, 1], [0, -2]]), np.array([[0.09, 0.06], [0.06, 0.16]])
    found = call("GUM_COVARIANCE", ["a", "a+b", "-2*b"], rows, 0.5, _, method)
    assert found == pytest.approx(slopes @ inputs @ slopes.T, rel=0.01 if method == "mc" else 1e-9)


def test_a_large_value_costs_a_simulated_covariance_no_digits():
    found = call("GUM_COVARIANCE", ["f", "-f"], [["f", 1e10, 1]], _, _, "mc")
    assert found == pytest.approx(np.array([[1, -1], [-1, 1]]), rel=0.01)


def test_models_in_cells_and_in_text_with_their_units():
    rows = [HEADINGS, ["L", 10, "mm", 0.3], ["l", 10, "µm", 400]]
    cells = {"A1": rows, "F1": ["=2*B2", "L+l"], "G1": ["mm", "µm"]}
    done = recalculated(cells | {"I1:J2": "=GUM_COVARIANCE(F1:F2,A1:D3,,,,G1:G2)"})
    assert done["I1:J2"] == pytest.approx(np.array([[0.36, 180], [180, 250_000]]))


def test_no_covariance_where_a_few_trials_would_set_it():
    cause = refusal("GUM_COVARIANCE", ["b", "1/b"], [["b", 0.4, 0.1]], _, _, "mc")
    assert cause.startswith("#N/A models at position 2 has no variance")
