"""What the numbers show counts, in any language. Swahili stands in for one that we do not know."""

import pytest

from tests.support.data_files import choices, read, refusal

RESULTS = [10.1, 10.3, 10.2, 10.4, 10.2]
NUMBERED = "sampuli;tokeo\n" + "".join(f"M{n};{r}\n" for n, r in enumerate(RESULTS, 1))
BARE = "tokeo\n" + "".join(f"{result}\n" for result in RESULTS)


@pytest.mark.parametrize(
    "content",
    [
        NUMBERED + "wastani;10.24\n",
        NUMBERED + "wastani;10.2\n",
        NUMBERED + "wastani;10.24\nmkengeuko;0.11\nidadi;5\nupendeleo;0.24\n",
        NUMBERED + "jumla;51.2\n",
        NUMBERED + "mkengeuko;0.114\n",
        NUMBERED + ";10.24\n",
        NUMBERED + "Mean;10.24\nMin;10.1\nMax;10.4\n",
        NUMBERED.replace("M", "") + "wastani;10.24\n",
        BARE + "10.24\n",
        BARE + "10.2\n0.11\n",
        BARE + "51.2\n",
    ],
)
def test_a_last_row_with_the_mean_the_sum_or_s_is_left_out(content):
    data = read("bias", content)
    assert data.columns["Results"] == RESULTS
    assert any(note.startswith("Left out line 7") for note in data.notes)


@pytest.mark.parametrize("content", [NUMBERED + "M6;10.2\n", BARE + "10.2\n"])
def test_a_result_may_equal_the_mean_by_chance(content):
    assert read("bias", content).columns["Results"] == [*RESULTS, 10.2]


def test_a_doubtful_last_row_is_asked_about():
    content = "tokeo\n10.111\n10.352\n10.203\n10.222\n"
    leave_out, keep = choices("bias", content)
    assert read("bias", content, **leave_out).columns["Results"] == [10.111, 10.352, 10.203]
    assert read("bias", content, **keep).columns["Results"][-1] == 10.222


def test_the_means_of_groups_are_no_group():
    content = "siku,tokeo\nA,1.5\nA,2.5\nwastani,2\nB,3.5\nB,4.7\nwastani,4.1\n"
    assert choices("precision", content)[0]["skip"] == {4, 7}


def test_a_column_of_means_is_no_group():
    content = "Kim,Ann,wastani\n1.5,1.9,1.7\n1.6,2.2,1.9\n1.4,1.7,1.55\n"
    assert set(read("precision", content).columns["Groups"]) == {"Kim", "Ann"}


@pytest.mark.parametrize(
    ("labels", "columns"),
    [
        ((11, 11, 12, 12, 13, 13), []),
        ((7, 9, 7, 9, 7, 9), []),
        ((0.5, 0.5, 1, 1, 2, 2), []),
        ((11, 11, 12, 12, 13, 13), ["awamu", "tokeo"]),
    ],
)
def test_numbers_in_runs_or_turns_are_labels(labels, columns):
    results = [12.1, 12.3, 12.8, 12.6, 11.9, 12.0]
    lines = (f"{n},{r},{g}\n" for n, (g, r) in enumerate(zip(labels, results, strict=True), 1))
    data = read("precision", "#,tokeo,awamu\n" + "".join(lines), columns=columns)
    assert data.columns == {"Groups": [*map(str, labels)], "Results": results}


def test_whole_results_as_large_as_the_labels_are_asked_about():
    content = "awamu,tokeo\n11,12\n11,14\n12,13\n12,17\n"
    offered = [read("precision", content, **each).columns for each in choices("precision", content)]
    assert {len(each["Results"]) for each in offered} == {4, 8}


def test_run_numbers_are_never_pooled_with_results():
    content = "Day,Run,Result\n1,1,5.1\n1,2,5.6\n2,1,5.0\n2,2,5.5\n"
    assert "looks like labels" in refusal("precision", content, columns=["1", "2", "3"])
    assert "not alike" in refusal("bias", content, columns=["Run", "Result"])


def test_row_numbers_are_no_method():
    assert "does not look like" in refusal(
        "method-comparison", "namba,tokeo\n1,50.1\n2,61.3\n3,48.2\n4,70.9\n"
    )


RESPONSE_FIRST = "0.113,1\n0.192,2\n0.415,4\n0.621,6\n0.794,8\n"


def test_round_numbers_are_the_set_values_and_the_verdict_says_so():
    data = read("calibration-curve", "ufyonzaji,ukolezi\n" + RESPONSE_FIRST)
    assert data.columns["X_values"] == [1, 2, 4, 6, 8]
    assert 'column 2 "ukolezi"' in data.warnings[0]


@pytest.mark.parametrize(
    "headings", ["Absorbância,Concentração", "Оптическая плотность,Концентрация"]
)
def test_known_headings_need_no_warning(headings):
    data = read("calibration-curve", f"{headings}\n{RESPONSE_FIRST}")
    assert (data.columns["X_values"], data.warnings) == ([1, 2, 4, 6, 8], [])


@pytest.mark.parametrize(
    "content",
    [
        RESPONSE_FIRST,
        "Concentration,kiasi\n" + RESPONSE_FIRST,
        "kiwango,kipimo\n10.003,10\n20.012,20\n29.994,30\n40.021,40\n",
    ],
)
def test_contents_against_a_heading_or_the_order_stop(content):
    assert len(choices("prediction-interval", content)) == 2


def test_two_clear_headings_outweigh_round_readings():
    content = "Reference,Reading\n10.003,10\n20.012,20\n29.994,30\n40.021,40\n"
    assert read("prediction-interval", content).columns["Y_values"] == [10, 20, 30, 40]


@pytest.mark.parametrize("headings", ["Nominal,Measured", "Added,Found", "imewekwa,imepatikana"])
def test_added_and_found_are_not_unspiked_and_spiked(headings):
    content = f"{headings}\n1,0.98\n2,2.02\n5,4.97\n"
    assert read("recovery", content, **choices("recovery", content)[0]).columns == {
        "Unspiked": [0, 0, 0],
        "Spiked": [0.98, 2.02, 4.97],
        "Additions": [1, 2, 5],
    }


@pytest.mark.parametrize("headings", ["Lot_A,Lot_B", "Mix (A),Mix (V)", "Oven_K,Oven_M"])
def test_a_letter_that_tells_columns_apart_is_no_unit(headings):
    data = read("precision", f"{headings}\n1.5,1.7\n1.6,1.9\n")
    assert (data.fields, data.columns["Groups"][::2]) == ({}, headings.split(","))


@pytest.mark.parametrize("top", ["Well,Dilution,450,600", "Well,Dilution,450 nm,600 nm"])
def test_headings_may_be_numbers(top):
    content = f"{top}\nB1,1,1.62,0.81\nB2,2,0.80,0.41\nB3,4,0.41,0.19\n"
    data = read("calibration-curve", content, columns=["2", "3"])
    assert data.columns == {"X_values": [1, 2, 4], "Y_values": [1.62, 0.8, 0.41]}


def test_numbered_replicates_are_headings():
    content = "Operator,1,2\nA,50.1,50.3\nB,50.6,50.4\nC,49.9,50.0\n"
    data = read("precision", content)
    assert data.columns["Results"] == [50.1, 50.3, 50.6, 50.4, 49.9, 50.0]


def test_headings_that_stand_one_column_early_are_not_trusted():
    content = "x\ty\n1\t0.5\t0.11\n2\t1\t0.19\n3\t2\t0.41\n4\t4\t0.83\n"
    assert "one heading fewer" in refusal("prediction-interval", content)


@pytest.mark.parametrize(
    "content",
    [
        "Conc,1,2,5,10\nArea,102,199,503,998\n",
        ",L1,L2,L3,L4\nArea,102,199,503,998\nConc,1,2,5,10\n",
        "1\t2\t5\t10\n102\t199\t503\t998\n",
    ],
)
def test_data_may_run_across(content):
    columns = read("calibration-curve", content).columns
    assert columns == {"X_values": [1, 2, 5, 10], "Y_values": [102, 199, 503, 998]}


def test_repeated_readings_become_rows():
    stacked = {"X_values": [1, 1, 2, 2, 4], "Y_values": [10.1, 10.3, 19.8, 20.2, 40.5]}
    body = "\n1,10.1,10.3\n2,19.8,20.2\n4,40.5,\n"
    assert read("calibration-curve", "Conc,Rep 1,Rep 2" + body).columns == stacked
    unclear = "Conc,Signal 1,Signal 2" + body
    answer = choices("calibration-curve", unclear)[0]
    assert read("calibration-curve", unclear, **answer).columns == stacked


@pytest.mark.parametrize("content", ["U,    I\n2.5,\t4.5\n3.5,\t4\n", "U, I\n2,5, 4,5\n3,5, 4\n"])
def test_a_comma_before_a_space_separates(content):
    assert [*read("method-comparison", content).columns.values()] == [[2.5, 3.5], [4.5, 4]]


def test_each_of_two_tables_can_be_taken():
    content = "Zinc\nx,y\n1,2.1\n2,4.2\n\nCopper\np,q\n1,3.1\n2,6.2\n"
    answers = choices("prediction-interval", content)
    ys = [read("prediction-interval", content, **each).columns["Y_values"] for each in answers]
    assert ys == [[2.1, 4.2], [3.1, 6.2], [2.1, 4.2, 3.1, 6.2]]


@pytest.mark.parametrize(
    ("template", "content", "message"),
    [
        ("method-comparison", "a,b,c\n1,A,5.1\n1,B,5.2\n2,A,7.1\n2,B,7.3\n", "does not look like"),
        ("precision", "Day,Run,Result\n1,1,\n1,2,\n2,1,\n2,2,\n", "looks like labels"),
        ("bias", "NaN\t12.498\t12.507\t12.501\n", '"NaN" is not a number'),
        ("method-comparison", "U;I\n2,003;4.11\n1,998;4.09\n", "may group thousands"),
    ],
)
def test_what_only_looks_like_results_is_refused(template, content, message):
    assert message in refusal(template, content)


@pytest.mark.parametrize(
    "points",
    [
        [(10, 0.98), (20, 1.99), (30, 3.01), (40, 3.98), (50, 5.0), (30, 2.99)],
        [(1, 100), (2, 200), (3, 300), (6, 600)],
        [(1.02, 0.005), (2.05, 0.02), (4.98, 0.044), (10.1, 0.096), (19.9, 0.197)],
        [(1.93, 2), (3.14, 1), (3.37, 5), (4.82, 5), (7.61, 10), (9.86, 30)],
    ],
    ids=[
        "a closing standard at the mean",
        "a last standard at the sum",
        "weighed standards",
        "coarse responses",
    ],
)
def test_ordinary_calibrations_raise_no_doubt(points):
    data = read("calibration-curve", "p,U\n" + "".join(f"{x},{y}\n" for x, y in points))
    assert ([*zip(*data.columns.values(), strict=True)], data.warnings) == (points, [])
