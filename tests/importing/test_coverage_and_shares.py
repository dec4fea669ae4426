"""Coverage factors and shares that a file gives in its headings or in columns of their own."""

import pytest

from tests.support.data_files import read, refusal

TOP_DOWN, CERTIFICATE = "top-down-uncertainty", "instrument-calibration"
FIRST_THREE = ["1", "2", "3"]


def rounds(heading, unit=""):
    return f"Result{unit};Certified{unit};{heading}\n83;81;3\n75;73;1.5\n269;264;7.5\n"


def points(headings, *cells):
    rows = [f"{x},{x}.1,{each}\n" for x, each in zip((10, 50, 100), cells, strict=True)]
    return f"Reference,Reading,{headings}\n" + "".join(rows)


def labs(headings, *factors):
    rows = [
        f"{lab},10.{at},0.4,10.2,0.3,{k}\n"
        for at, (lab, k) in enumerate(zip("ABC", factors, strict=True))
    ]
    return f"Lab,Result,U,Reference,{headings}\n" + "".join(rows)


@pytest.mark.parametrize(
    ("heading", "unit", "first"),
    [
        ("U (k=2)", None, 1.5),
        ("U95", None, 1.5),
        ("u (k=1)", None, 3),
        ("u(Cref)", None, 3),
        ("Uncertainty", None, 3),
        ("U (µg/L, k=3)", "mg/L", 0.001),
    ],
)
def test_top_down_divides_by_the_k_of_a_heading(heading, unit, first):
    data = read(TOP_DOWN, rounds(heading, f" ({unit})" if unit else ""), columns=FIRST_THREE)
    assert data.columns["U_references"][0] == pytest.approx(first)
    assert data.fields.get("Unit") == unit
    assert not any(note.startswith("Left out") for note in data.notes)


@pytest.mark.parametrize(
    "heading", ["U", "Expanded uncertainty", "Tolerance", "u (%)", "u rel", "U (%, k=2)"]
)
def test_top_down_refuses_what_gives_no_standard_uncertainty(heading):
    assert "standard uncertainty" in refusal(TOP_DOWN, rounds(heading), columns=FIRST_THREE)


@pytest.mark.parametrize(
    ("content", "figures", "k"),
    [
        (points("U ref,k", *["0.6,3"] * 3), [0.6] * 3, 3),
        (points("U ref,kref", *["0.6,3"] * 3), [0.6] * 3, 3),
        (points("U ref,k", "0.6,2", "0.6,3", ","), [0.3, 0.2, None], 1),
        (points("U ref,k,U,k", *["0.6,3,0.9,2"] * 3), [0.6] * 3, 3),
        (points("U ref,U,k", *["0.6,0.9,3"] * 3), [0.6] * 3, 2),
        (points("u ref,k", *["0.6,3"] * 3), [0.6] * 3, 1),
    ],
)
def test_a_certificate_takes_the_references_k_from_its_column(content, figures, k):
    data = read(CERTIFICATE, content)
    assert data.columns["Reference_uncertainties"] == pytest.approx(figures)
    assert data.fields["Reference_k"] == k


@pytest.mark.parametrize(
    ("template", "content", "cause"),
    [
        (CERTIFICATE, points("U ref,k", "0.6,2", "0.6,3", "0.6,"), "needs a coverage factor"),
        (CERTIFICATE, points("U ref (k=2),k", *["0.6,3"] * 3), "says k = 2"),
        (CERTIFICATE, points("U,U ref,k", *["0.9,0.6,3"] * 3), "Head it k ref"),
        ("comparison", labs("U_ref,k_ref", 2, 3, 2), "changes from row to row"),
        ("comparison", labs("U_ref (k=2),k_ref", 3, 3, 3), "says k = 2"),
        ("comparison", labs("U_ref,k_ref", 0, 0, 0), "needs a coverage factor"),
    ],
)
def test_a_k_that_cannot_be_used_is_not_replaced_by_2(template, content, cause):
    assert cause in refusal(template, content)


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("Tolerance (% of range)", "share of the range"),
        ("Tolerance (ppm of span)", "share of the range"),
        ("Tolerance FS (%)", "share of the range"),
        ("Tolerance (% of reading + 2 digits)", 'it is in "% of reading + 2 digits"'),
    ],
)
def test_a_share_of_something_else_than_the_value_is_refused_as_that(heading, cause):
    assert cause in refusal(CERTIFICATE, points(heading, 0.5, 0.5, 0.5))
