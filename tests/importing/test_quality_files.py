"""Data files for a certificate, a comparison and a control chart."""

import pytest

from tests.support.data_files import choices, read, records, refusal

CERTIFICATE, COMPARISON, CHART = "instrument-calibration", "comparison", "control-chart"
POINTS = (0, 25, 50, 100)


def points(headings, cells):
    return "\n".join([headings, *(cells(x) for x in POINTS)]).strip() + "\n"


def three_readings(x):
    return f"{x},{x}.1,{x}.3,{x}.4"


def labs(headings, more="0.2"):
    rows = zip("ABCD", (10.0, 9.8, 10.4, 10.1), strict=True)
    return "\n".join([headings, *(f"{name},{value},{more}" for name, value in rows)]).strip() + "\n"


def days(headings, cells):
    results = enumerate((10.1, 9.8, 10.4, 10.0, 9.9))
    return "\n".join([headings, *(cells(day, result) for day, result in results)]) + "\n"


def offered(template, content):
    return [",".join(each["columns"]) for each in choices(template, content)]


@pytest.mark.parametrize(
    "headings",
    ["Reference,Reading 1,Reading 2,Reading 3", "Soll,M1,M2,M3", "Zadana,Od 1,Od 2,Od 3", ""],
)
def test_readings_in_several_columns(headings):
    columns = read(CERTIFICATE, points(headings, three_readings)).columns
    assert columns["References"] == list(POINTS)
    assert [columns[f"Readings_{n}"][1] for n in (1, 2, 3)] == [25.1, 25.3, 25.4]


def test_one_reading_a_row_is_gathered_by_reference_and_direction():
    rows = "0;up;0,1\n5;up;5,2\n5;down;5,4\n0;up;0,3\n5;up;5,1\n"
    assert read(CERTIFICATE, f"Reference;Direction;Reading\n{rows}").columns == {
        "References": [0, 5, 5],
        "Point_labels": ["up", "up", "down"],
        "Readings_1": [0.1, 5.2, 5.4],
        "Readings_2": [0.3, 5.1, None],
    }


def test_a_label_in_an_unknown_language_that_parts_the_readings_is_named():
    rows = (f"{x},{d},{x}.{n}{r}\n" for x in POINTS for n, d in enumerate("gd") for r in (1, 2))
    (warning,) = read(CERTIFICATE, "Reference,Kierunek,Reading\n" + "".join(rows)).warnings
    assert "Kierunek" in warning


def test_a_certificate_is_in_the_instruments_unit_and_leaves_out_what_was_calculated():
    headings = "Reading (kPa),Ref (bar),Error,U,Tolerance (%),U ref (k=3) [Pa],Resolution (kPa)"
    data = read(CERTIFICATE, points(headings, lambda x: f"{100 * x + 3},{x},3,4,0.5,200,1"))
    assert {name: values[1] for name, values in data.columns.items()} == {
        "References": 2500,
        "Readings_1": 2503,
        "Reference_uncertainties": 0.2,
        "Resolutions": 1,
        "Tolerances": 12.5,
    }
    assert data.fields == {"Unit": "kPa", "Reference_k": 3}


@pytest.mark.parametrize(
    ("headings", "cells", "among"),
    [
        ("Kolo,Wart", lambda x: f"{x},{x}.1", "Wart,Kolo"),
        ("Reference,As found,As left", lambda x: f"{x},{x}.3,{x}.1", "Reference,As left"),
        ("Reference,Sensor 1,Sensor 2,Sensor 3", three_readings, "Reference,Sensor 2"),
        ("Nominal,Reference,Reading", lambda x: f"{x},{x}.3,{x}.1", "Reference,Reading"),
        ("", lambda x: f"{x},{x}.1,{x}.3,{x}.2", "1,2,3"),
    ],
)
def test_columns_that_may_be_no_repeated_readings_are_asked_about(headings, cells, among):
    assert among in offered(CERTIFICATE, points(headings, cells))


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("Reference,Output", lambda x: f"{x},{4 + x // 7}.01", "use calibration-curve"),
        ("Reference,Reading,Tolerance (% FS)", lambda x: f"{x},{x}.1,0.5", "share of the range"),
        ("Serial,Reference,Reading", lambda x: f"S{x % 2},{x},{x}.1", "different things"),
    ],
)
def test_what_is_no_single_instrument_in_one_unit_is_refused(headings, cells, cause):
    assert cause in refusal(CERTIFICATE, points(headings, cells))


@pytest.mark.parametrize(
    ("heading", "column", "first", "k"),
    [
        ("u", "Standard", 0.2, None),
        ("Standardunsicherheit", "Standard", 0.2, None),
        ("U", "Expanded", 0.2, None),
        ("U (k=3)", "Expanded", 0.2, 3),
        ("U95 (%)", "Expanded", 0.02, 2),
        ("U (µg/kg)", "Expanded", 0.0002, None),
    ],
)
def test_an_uncertainty_is_what_its_heading_says(heading, column, first, k):
    data = read(COMPARISON, labs(f"Lab,Value (mg/kg),{heading}"))
    assert [*data.columns] == ["Participants", "Results", f"{column}_uncertainties"]
    assert (data.columns[f"{column}_uncertainties"][0], data.fields.get("Default_k")) == (first, k)


@pytest.mark.parametrize("heading", ["Uncertainty", "SD", "±", "Niepewność"])
def test_an_uncertainty_of_unknown_kind_is_never_guessed(heading):
    content = labs(f"Lab,Value,{heading}")
    kinds = [
        [*read(COMPARISON, content, columns=each["columns"]).columns][2:]
        for each in choices(COMPARISON, content)
    ]
    assert kinds == [["Expanded_uncertainties"], ["Standard_uncertainties"], []]


def test_an_expanded_uncertainty_in_the_place_of_a_standard_one_is_refused():
    found = refusal(COMPARISON, labs("Lab,Value,U"), columns=["Lab", "Value", "U"])
    assert "its heading says expanded" in found


@pytest.mark.parametrize(
    ("content", "expanded", "k"),
    [
        (labs("Lab,Result,Assigned value,u(x_pt),z", "10.2,0.05,1"), 0.1, None),
        (labs("Lab,Result,Reference,U_ref,k_ref", "10.2,0.3,3"), 0.3, 3),
        (labs("Lab,Result,U (k=3)") + "Reference,10.2,0.15\n", 0.15, 3),
    ],
)
def test_an_assigned_value_in_a_column_or_a_row(content, expanded, k):
    data = read(COMPARISON, content)
    found = [data.fields.get(name) for name in ("Assigned", "Assigned_expanded", "Assigned_k")]
    assert (found, data.columns["Participants"]) == ([10.2, expanded, k], [*"ABCD"])


@pytest.mark.parametrize(
    ("heading", "flags", "expected"),
    [("include", ("TRUE", "FALSE"), ["yes", "no"]), ("Outlier", ("", "x"), [None, "no"])],
)
def test_results_that_are_left_out_of_the_consensus(heading, flags, expected):
    content = f"Lab,Value,u,{heading}\nA,1.1,0.1,{flags[0]}\nB,1.9,0.2,{flags[1]}\n"
    assert read(COMPARISON, content).columns["In_consensus"] == expected


def test_several_items_are_no_single_comparison():
    rows = (
        f"{lab},{item},{n}.{at},0.2\n"
        for n, item in enumerate("xy")
        for at, lab in enumerate("ABC")
    )
    content = "Lab,Item,Value,U\n" + "".join(rows)
    assert "more than once" in refusal(COMPARISON, content)
    assert len(records(COMPARISON, content, by=["Item"])) == 2


@pytest.mark.parametrize("options", [{}, {"columns": ["Zinc"]}])
def test_a_file_with_the_latest_result_first_is_turned(options):
    content = days("Date,Zinc (mg/L)", lambda day, result: f"2026-03-{31 - day},{result}")
    columns = read(CHART, content, **options).columns
    assert (columns["Results"][-2:], columns["Dates"][-1]) == ([9.8, 10.1], 46112)


def test_a_target_and_its_s_become_given_limits():
    data = read(CHART, days("Time,Result,Target,SD", lambda at, x: f"1{at}:00,{x},10,0.2"))
    assert (data.fields["Given_center"], data.fields["Given_sd"]) == (10, 0.2)
    assert [*data.columns] == ["Results"]


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("Date,Result", lambda day, x: f"2026-01-1{3 * day % 5},{x}", "line 4, column 1"),
        ("Date,Result", lambda day, x: f"0{day + 1}/02/2026,{x}", "the day or with the month"),
        ("Result,Target", lambda day, x: f"{x},{10 + day % 2}", "different things"),
        ("Rep 1,Rep 2", lambda day, x: f"{x},{x}5", "not clear"),
    ],
)
def test_what_is_no_single_series_in_time_is_refused(headings, cells, cause):
    assert cause in refusal(CHART, days(headings, cells))
