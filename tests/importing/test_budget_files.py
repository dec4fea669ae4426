"""A budget file fills the form with what GUM_MODEL reads from the same table."""

import math

import pytest

from tests.support.data_files import choices, read, refusal
from tests.support.sheets import build, content_of
from xl_uncert.importing.data import Data
from xl_uncert.templates.filling import fill
from xl_uncert.templates.forms import TEMPLATES

BUDGET = "uncertainty-budget"
ROOT_3 = math.sqrt(3)
# Each has the model a+b or sum, and its combined uncertainty by hand.
LAYOUTS = {
    "half-widths": ("Name,Value,Half-width\na,10,0.3\nb,2,0.4\n", 0.5 / ROOT_3),
    "German, with a title and a result": (
        "Messunsicherheit;Waage 2\n\n#;Größe;Wert;Halbbreite;Verteilung;Divisor\n"
        "1;a;10,0;±0,6;normal;2\nEinflüsse\n2;b;2,0;0,4;Rechteck;√3\n"
        ";Kombinierte Unsicherheit;;0,38\n\nGeprüft;KM\n",
        math.hypot(0.3, 0.4 / ROOT_3),
    ),
    "units of their own": ("Name,Value (g),u (mg)\na,10,3\nb,2,4\n", 0.005),
    "relative and expanded": ('Name,Value,"U (%, k=2)"\na,10,6\nb,2,40\n', 0.5),
    "s with n, and two components": ("Name,Value,s,n\na,10,0.6,4\n,,1.2,9\nb,2,0,2\n", 0.5),
    "no model": (
        "Source,Value,Divisor,ci\nCertificate,0.6,2,1\nDrift,0.2,1,2\nTotal,0.5\n",
        0.5,
    ),
}


def combined(data: Data):
    settings = {"Trials": 10_000.0} | ({} if "Model" in data.fields else {"Model": "a+b"})
    return fill(TEMPLATES[BUDGET], data, settings).results["U_combined"]


@pytest.mark.parametrize(("content", "expected"), LAYOUTS.values(), ids=LAYOUTS)
def test_the_form_gives_the_budgets_uncertainty(content, expected):
    assert combined(read(BUDGET, content)) == pytest.approx(expected)


def test_a_cell_shown_as_a_percentage_is_divided_once():
    book = build({"A1": [["Name", "Value", "u (%)"], ["a", 10, 0.03], ["b", 2, 20]]})
    book.active["C2"].number_format = "0.0%"
    assert combined(read(BUDGET, content_of(book))) == pytest.approx(0.5)


def test_the_figures_stay_as_the_lab_wrote_them():
    content = "Name,Value,Unit,Limit,Unit of uncertainty,Distribution\na,10,g,3,mg,R\n"
    columns = read(BUDGET, content).columns
    stated = [columns[f"Input_{name}"] for name in ("figures", "uncertainty_units", "divisors")]
    assert stated == [[3], ["mg"], ["√3"]]


def test_columns_do_not_turn_an_expanded_uncertainty_into_a_standard_one():
    data = read(BUDGET, "p,q,Expanded uncertainty\na,10,0.6\n", columns=["1", "2", "3"])
    assert (data.columns["Input_figures"], data.columns["Input_divisors"]) == ([0.6], [2])


def test_a_model_decides_whether_sensitivities_count():
    content = "Name,Value,u,Sensitivity\na,10,0.1,2\nb,2,0.1,10\n"
    assert "Input_sensitivities" not in read(BUDGET, content, fields={"Model": "a*b"}).columns
    assumed = read(BUDGET, content)
    assert assumed.fields["Model"] == "sum"
    assert "gives no model" in assumed.warnings[0]


def test_an_unknown_heading_is_named_in_the_verdict():
    assert '"shaka"' in read(BUDGET, "jina,thamani,shaka\na,10,0.1\n").warnings[0]


def test_a_refusal_names_the_line_of_the_file():
    content = "Balance 2\n\nName,Value,u\na,10,0.1\nb,2,tbd\nc,1,0.1\n"
    assert refusal(BUDGET, content).startswith('line 5, column 3 "u" is "tbd"')


def test_inputs_below_a_total_are_not_lost():
    content = "Source,u\nScale,0.1\nTotal runout,0.2\nDrift,0.3\n"
    assert choices(BUDGET, content)[0]["skip"] == {3}
