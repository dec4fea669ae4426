"""What a heading says, in each language."""

import pytest

from xl_uncert.functions.reading import vocabulary
from xl_uncert.functions.reading.divisors import parse_divisor
from xl_uncert.functions.reading.headings import is_total, read_heading
from xl_uncert.functions.reading.inputs.distributions import read_distribution
from xl_uncert.functions.reading.vocabulary import Role


def phrases(listed):
    return [" ".join(phrase.split()) for phrase in listed.split(",")]


@pytest.mark.parametrize("role", vocabulary.HEADINGS, ids=lambda role: role.name)
def test_no_listed_heading_is_taken_for_another(role):
    for rank, listed in enumerate(vocabulary.HEADINGS[role]):
        for phrase in phrases(listed):
            for text in (phrase, phrase.upper(), f" {phrase.lower()}:"):
                heading = read_heading(text)
                assert (heading.role, heading.rank, heading.unit) == (role, rank, ""), text


@pytest.mark.parametrize("kind", vocabulary.DISTRIBUTIONS)
def test_no_listed_distribution_is_taken_for_another(kind):
    number = "(0.5)" if kind in ("trapezoidal", "curvilinear") else ""
    for phrase in phrases(vocabulary.DISTRIBUTIONS[kind]):
        assert read_distribution(phrase + number.replace(".", ",")).name == kind + number, phrase


@pytest.mark.parametrize(
    ("role", "texts"),
    [
        (Role.NAME, "Quantities|Größen|Source of uncertainty|Uncertainty contributor|Quantity Xi"),
        (Role.VALUE, "Estimate xi|Values|Parameter value|Valori|Value (measured)"),
        (
            Role.STANDARD,
            "u|u(xi)|ui|Standard uncertainty u(x)|Incertezze tipo|Uncertainty, standard",
        ),
        (Role.STANDARD, "Standard deviation of the mean|s/√n|U/k|Standard-Messunsicherheit"),
        (Role.UNCERTAINTY, "Uncertainties|Onzekerheden|Type A uncertainty|Value uncertainty"),
        (Role.LIMIT, "±|+/-|Value ±|± value|Limits|half width a"),
        (Role.EXPANDED, "U|U95|u (k=2)|Uncertainty (expanded)|Uncertainty (2σ)|k·u"),
        (Role.COUNT, "n|N|No. of readings|Nombre de mesures"),
        (Role.DOF, "vi or veff|νi|v|n-1|Gradi di libertà|Freiheitsgrade|D.o.F."),
        (
            Role.UNCERTAINTY_UNIT,
            "Uncertainty unit|Unit of uncertainty|Unité de l'incertitude|u unit|Unit (u)|± unit",
        ),
        (
            Role.NOT_READ,
            "No.|N°|Type|ui(y)|ci·u(xi)|u²|Uncertainty contribution|Osäkerhetsbidrag|%",
        ),
        (Role.NOT_READ, "Sensitivity unit|Standard uncertainty contribution|Variance"),
        (None, "Temperature|Streuung|Lower limit"),
    ],
)
def test_roles(role, texts):
    assert {text: read_heading(text).role for text in texts.split("|")} == dict.fromkeys(
        texts.split("|"), role
    )


@pytest.mark.parametrize(
    ("text", "unit", "k", "relative"),
    [
        ("U (%, k=2)", "%", 2, False),
        ("U [mg; k = 2,5]", "mg", 2.5, False),
        ("U (95 %)", "", 2, False),
        ("U 99%", "", pytest.approx(2.5758293), False),
        ("u / mg", "mg", None, False),
        ("u in µg/L", "µg/L", None, False),
        ("u [J/(mol·K)]", "J/(mol·K)", None, False),
        ("u(m) [mg]", "mg", None, False),
        ("% uncertainty", "%", None, False),
        ("Uncertainty in percent", "%", None, False),
        ("Tolerance (% of reading)", "%", None, False),
        ("Tolerance (% FS)", "% FS", None, False),
        ("u_rel", "", None, True),
        ("u(x)/x", "", None, True),
        ("Incertitude-type relative (ppm)", "ppm", None, True),
        ("RSD (%)", "%", None, True),
        ("Uncertainty (Type B)", "", None, False),
    ],
)
def test_units_coverage_factors_and_relative(text, unit, k, relative):
    heading = read_heading(text)
    assert (heading.unit, heading.k, heading.relative) == (unit, k, relative)


def test_divisors():
    for text in ("√3", "sqrt(3)", "SQRT 3", "Wurzel(3)", "3^0,5", "=√(3)"):
        assert parse_divisor(text) == 3**0.5
    assert [parse_divisor(text) for text in ("1,732", "k = 2", "2√4", "log(3)")] == [
        1.732,
        2,
        4,
        None,
    ]


def test_totals():
    for name in ("Combined uncertainty", "TOTAL", "Gesamt", "Sum", "Expanded uncertainty (k=2)"):
        assert is_total(name), name
    for name in ("Expanded uncertainty of the standard", "Drift in total", "U", "Sum of drifts"):
        assert not is_total(name), name


def test_text_without_a_word_before_its_number_is_no_divisor():
    assert parse_divisor("_1") is None
