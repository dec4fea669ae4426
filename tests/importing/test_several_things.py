"""Several analytes, levels, units or kinds of sample in one file."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from tests.support.data_files import choices, read, records, refusal
from tests.support.sheets import build, content_of
from xl_uncert.importing.data import Scatter
from xl_uncert.importing.differences import p_of_label

ZINC, COPPER = [5.11, 5.14, 5.09, 5.12], [4.88, 4.91, 4.86, 4.9]


def two(heading, first, second):
    lines = [f"{first},{each}" for each in ZINC] + [f"{second},{each}" for each in COPPER]
    return "\n".join([f"{heading},result", *lines])


ANALYTES = two("analyte", "zinc", "copper")


@pytest.mark.parametrize(
    "content",
    [
        ANALYTES,
        two("Compound name", "A", "B"),
        two("Paramètre", "A", "B"),
        two("kitu", "Zn", "Cu"),
        two("Level", 1, 2),
        two("aina", "Blank", "QC"),
    ],
)
def test_a_column_that_names_what_was_measured_stops(content):
    assert all(flag in refusal("bias", content) for flag in ("--by", "--where", "--pool"))
    each, only, pooled = (records("bias", content, **way) for way in choices("bias", content))
    assert [data.columns["Results"] for data in each.values()] == [ZINC, COPPER]
    assert only[()].columns["Results"] == ZINC
    assert pooled[()].columns["Results"] == ZINC + COPPER
    assert pooled[()].warnings


def test_where_wants_all_columns_and_any_value_of_one():
    content = "Metal;Day;Result\nCo;1,0;1,5\nCO;1;2,5\nCo;2;3,5\nPb;1;4,5\nZn;1;5,5\n"
    data = read("bias", content, where=[("metal", "Co"), ("Day", "1"), ("1", "pb")])
    assert data.columns["Results"] == [1.5, 4.5]
    assert data.source.selection == "Metal = Co, Day = 1, Metal = pb"


def test_rows_that_were_not_picked_may_hold_anything():
    content = ANALYTES + "\nlead,<LOD"
    assert read("bias", content, where=[("analyte", "zinc")]).columns["Results"] == ZINC
    assert refusal("bias", content, by=["analyte"]).startswith("for lead, line 10")


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (ANALYTES, {"where": [("analyte", "tin")]}, 'has no "tin", only "zinc", "copper"'),
        (ANALYTES, {"by": ["metal"]}, '--by names "metal"'),
        (ANALYTES + "\nZinc,5.1", {"where": [("analyte", "zinc")]}, 'both "zinc" and "Zinc"'),
        (ANALYTES + "\n,5.1", {"by": ["analyte"]}, "line 10, column 1"),
        ("a,b\nA,1.5\n,1.6\n,1.7\nB,2.5\n,2.6\n", {"where": [("a", "A")]}, "line 3, column 1"),
    ],
)
def test_a_selection_that_would_lose_rows_is_refused(content, options, message):
    assert message in refusal("bias", content, **options)


def test_a_label_may_stand_only_at_the_top_of_its_block():
    content = "Analyte,Result\nzinc,5.1\n,5.2\n,5.4\ntin,1.1\n,1.2\n"
    assert read("bias", content, where=[("Analyte", "tin")]).columns["Results"] == [1.1, 1.2]


def test_each_analyte_has_its_own_reference_value():
    content = "Analyte,Reference,Result\nZn,5,5.1\nZn,5,5.2\nCu,20,19.8\nCu,20,19.7\n"
    found = records("bias", content, by=["Analyte"])
    assert [data.fields["Reference"] for data in found.values()] == [5, 20]


LINES = "kitu,x,y\n" + "".join(
    f"{name},{x},{y}\n"
    for name, ys in (("A", (102, 199, 503, 998)), ("B", (148, 303, 747, 1504)))
    for x, y in zip((1, 2, 5, 10), ys, strict=True)
)
RUNS = "Day,kitu,Result\n" + "".join(
    f"{day},{run},{mean + step:.1f}\n"
    for day, means in enumerate([(5.1, 5.5), (5.0, 5.5), (5.6, 5.1)], 1)
    for run, mean in enumerate(means, 1)
    for step in (0, 0.1)
)


@pytest.mark.parametrize(
    ("template", "content"),
    [
        ("bias", two("kitu", "A", "B")),
        ("bias", two("kitu", 3, 7)),
        ("calibration-curve", LINES),
        ("method-comparison", LINES),
        ("precision", RUNS),
        ("precision", "kitu,Day 1,Day 2\nA,1.51,1.53\nB,2.52,2.5\nC,3.49,3.52\n"),
        ("recovery", two("kitu,before", "A,1", "B,1").replace("result", "after")),
    ],
)
def test_another_label_whose_groups_differ_is_named(template, content):
    (warning,) = read(template, content).warnings
    assert '"kitu"' in warning


def test_blocks_that_differ_are_named():
    content = "\n".join(map(str, ["Result", *ZINC, "", *COPPER]))
    assert "blocks of lines" in read("bias", content).warnings[0]


def test_the_levels_of_a_bent_calibration_are_no_finding():
    lines = (f"L{x},{x},{x - 0.02 * x * x + e:.3f}\n" for x in range(1, 7) for e in (0, 0.002))
    assert not read("calibration-curve", "Level,x,y\n" + "".join(lines)).warnings


def test_the_test_of_a_label_is_the_analysis_of_variance():
    p = p_of_label(Scatter(ZINC + COPPER), "aaaabbbb")
    assert p == pytest.approx(stats.f_oneway(ZINC, COPPER).pvalue)


def test_the_test_of_lines_is_that_of_nested_models():
    x, group = np.tile([1.0, 2, 4, 6, 8], 2), np.repeat([0, 1], 5)
    y = x * (1 + 0.05 * group) + np.random.default_rng(1).normal(0, 0.05, 10)
    common = np.column_stack([x**0, x, x**2])
    separate = np.column_stack([common, group, group * x])
    expected = max(
        sm.WLS(y, separate, weights).fit().compare_f_test(sm.WLS(y, common, weights).fit())[1]
        for weights in (1, x**-2)
    )
    assert p_of_label(Scatter(y.tolist(), x=x.tolist()), group.tolist()) == pytest.approx(expected)


@pytest.mark.parametrize(
    "content",
    [
        "Result,Unit\n2.4,mg/L\n2500,µg/L\n0.23,mg/dL\n",
        "Result\n2.4 mg/L\n2500 µg/L\n0.0023 g/L\n",
        "Result (mg/L)\n2.4\n2500 ug/l\n2.3\n",
    ],
)
def test_mixed_units_are_converted(content):
    data = read("bias", content)
    assert (data.columns["Results"], data.fields["Unit"]) == ([2.4, 2.5, 2.3], "mg/L")
    assert data.notes[1].startswith("Converted")


@pytest.mark.parametrize("heading", ["Result", "Result (%)"])
def test_a_percentage_beside_the_unit_per_cent_is_what_it_shows(heading):
    book = build({"A1": [[heading, "Unit"], [0.985, "%"], [99.1, "%"]]})
    book.active["A2"].number_format = "0.0%"
    data = read("bias", content_of(book))
    assert (data.columns["Results"], data.fields["Unit"]) == ([98.5, 99.1], "%")


def test_mixed_units_go_to_the_unit_that_was_set():
    data = read("method-comparison", "A (V),B (mV)\n1,1001\n", fields={"Unit": "mV"})
    assert [*data.columns.values()] == [[1000], [1001]]


@pytest.mark.parametrize("units", [("mmol/L", "mg/dL"), ("°C", "K"), ("%", "mg/L"), ("g", "")])
def test_units_that_cannot_be_converted_stop_even_with_pool(units):
    content = "Result,Unit\n2.4,{}\n9.7,{}\n2.5,kg\n".format(*units)
    assert "line 3" in refusal("bias", content, pool=True)


@pytest.mark.parametrize("labels", [("MS", "MH"), ("Mg", "Mg"), ("1/2/2026", "2/2/2026")])
def test_initials_elements_and_dates_are_no_units(labels):
    assert "Unit" not in read("bias", "a,Result\n{},2.4\n{},2.5\n".format(*labels)).fields


@pytest.mark.parametrize(
    "content",
    [
        "Name,Type,x,y\nL1,Cal,1,10\nriver,Sample,,15\nL2,Cal,2,21\nriver,Sample,,16\n",
        "Name,Type,x,y\nL1,Std,1,10\nriver,Unknown,1.45,15\nL2,Std,2,21\nriver,Unknown,0,16\n",
        "jina,x,y\nL1,1,10\nriver,-,15\nriver,?,16\nL2,2,21\n",
    ],
)
def test_unknown_samples_go_to_their_own_sheet(content):
    standards = {"X_values": [1, 2], "Y_values": [10, 21]}
    samples = {"Sample_names": ["river"], "Readings_1": [15], "Readings_2": [16]}
    assert read("calibration-curve", content).columns == standards | samples
    elsewhere = read("prediction-interval", content)
    assert elsewhere.columns == standards
    assert "Left out the unknown samples in lines 3" in elsewhere.notes[1]


def test_samples_without_names_are_not_taken_for_one():
    data = read("calibration-curve", "x,y\n1,10\n2,21\n,15\nunknown,17\n")
    assert data.columns["Sample_names"] == ["Sample (line 4)", "unknown (line 5)"]


@pytest.mark.parametrize(
    "content", ["x,y\n1,10\n,15\n2,21\n", "id,x,y\nL1,1,10\nL2,2,21\nL3,,30\n"]
)
def test_a_standard_without_its_x_is_no_sample(content):
    assert "the x is missing" in refusal("calibration-curve", content)


def test_rows_of_blanks_are_the_blanks_of_a_detection_limit():
    data = read("detection-limits", "Type,x,y\nBlank,,0.4\nBlank,,0.6\nStd,1,10\nStd,2,21\n")
    assert data.columns == {"X_values": [1, 2], "Y_values": [10, 21], "Blanks": [0.4, 0.6]}


def test_row_numbers_stay_row_numbers_in_each_part():
    content = "Probe,Analyt,Gehalt\n1,Pb,5.1\n2,Pb,5.2\n3,Cd,1.1\n4,Cd,1.2\n"
    assert records("bias", content, by=["Analyt"])["Cd",].columns["Results"] == [1.1, 1.2]


def test_a_label_that_is_nearly_the_one_asked_for_is_not_passed_over():
    content, where = ANALYTES + "\nzinc.,5.1", [("analyte", "zinc")]
    (both,) = choices("bias", content, where=where)
    data = read("bias", content, **both)
    assert data.columns["Results"] == [*ZINC, 5.1]
    assert 'Left out 4 rows where column 1 "analyte" is "copper".' in data.notes


def test_a_budget_for_each_range_is_not_one_budget():
    content = "Range,Source,u\nlow,a,0.02\nlow,b,0.01\nhigh,a,0.03\nhigh,b,0.01\n"
    parts = records("uncertainty-budget", content, **choices("uncertainty-budget", content)[0])
    assert parts["high",].columns["Input_figures"] == [0.03, 0.01]


def test_where_does_not_guess_whether_a_mark_groups_thousands():
    content = "L;Result\n1;11\n1;12\n1.000;13\n1.000;14\n5;15\n"

    def taken(value, **options):
        return read("bias", content, where=[("L", value)], **options).columns["Results"]

    for value in ("1", "1.000"):
        offered = choices("bias", content, where=[("L", value)])
        assert [each["decimal"] for each in offered] == [",", "."]
    assert taken("1", decimal=",") == [11, 12]
    assert taken("1000", decimal=",") == [13, 14]
    assert taken("1", decimal=".") == [11, 12, 13, 14]
    assert taken("5") == [15]
