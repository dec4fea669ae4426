"""Files whose headings and labels no word list knows, or that come in another order."""

import pytest

from tests.support.data_files import choices, read, refusal


def lines(text):
    return text.replace("|", "\n") + "\n"


SHUFFLED = "11,12.1|12,12.8|11,12.3|13,11.9|12,12.6|13,12.0|12,12.9|11,12.2|13,12.2"


def test_run_numbers_in_no_order_are_labels():
    data = read("precision", lines(f"Run,Result|{SHUFFLED}"))
    assert data.columns["Groups"][:4] == ["11", "12", "11", "13"]
    assert len(data.columns["Results"]) == 9


def test_repeated_whole_numbers_under_an_unknown_heading_are_not_taken_for_results():
    offered = choices("precision", lines(f"Uuni,Massa|{SHUFFLED}"))
    assert ["Uuni", "Massa"] in [each["columns"] for each in offered]


def test_each_line_is_offered_as_a_group():
    text = lines("Medida1;Medida2;Medida3|5,1;5,2;5,3|6,4;6,1;6,2")
    (options,) = [each for each in choices("precision", text) if each["across"]]
    data = read("precision", text, **options)
    assert data.columns["Results"] == [5.1, 5.2, 5.3, 6.4, 6.1, 6.2]
    assert len(set(data.columns["Groups"][:3])) == 1 < len(set(data.columns["Groups"]))


def test_two_tables_side_by_side_are_not_one():
    assert "headings repeat" in refusal("precision", lines("P,Q,P,Q|5.1,5.2,6.1,6.3|5.3,5.0,6,6.2"))


@pytest.mark.parametrize(
    ("template", "headings", "unit"),
    [
        ("bias", "Sample_A", None),
        ("precision", "Left_A,Right_B", None),
        ("bias", "Current_A", "A"),
    ],
)
def test_a_letter_is_a_unit_only_where_it_names_nothing(template, headings, unit):
    rows = [",".join([value] * len(headings.split(","))) for value in ("0.51", "0.54", "0.5")]
    assert read(template, lines("|".join([headings, *rows]))).fields.get("Unit") == unit


@pytest.mark.parametrize(
    ("heading", "one", "other"),
    [("Measured substance", "p", "q"), ("Yhdiste", "p", "q"), ("Mitä", "sinkki", "kupari")],
)
def test_analytes_stop_it_even_where_their_results_agree(heading, one, other):
    text = f"{heading};Result|{one};5,1|{one};5,3|{other};5,2|{other};5,1"
    assert "--by" in refusal("bias", lines(text))


def test_degrees_are_units_under_any_heading():
    text = "day,result,dim|1,20.1,°C|1,20.2,°C|2,68.1,°F|2,68.3,°F"
    assert "°F" in refusal("precision", lines(text))


def test_a_level_with_a_unit_is_no_unit():
    text = "level,result|2-mg/L,2.1|2-mg/L,2.2|8-mg/L,8.1|8-mg/L,8.3"
    assert "different things" in refusal("bias", lines(text))


SERIES = "C1;10,1|C2;10,3|C3;10,2|C4;10,4"


def test_the_mean_need_not_be_the_first_of_the_summaries():
    data = read("bias", lines(f"a;b|{SERIES}|Massimo;10,4|Quanti;4|Media;10,25"))
    assert data.columns["Results"] == [10.1, 10.3, 10.2, 10.4]


@pytest.mark.parametrize(
    ("template", "text", "line"),
    [
        ("bias", f"a;b|{SERIES}|Atteso;10,0", 6),
        ("bias", f"a;b|Media;10,25|{SERIES}", 2),
        ("bias", "a;b|M1;10,1|M2;10,3|Media;10,2", 4),
        ("bias", "n;b|1;10,1|2;10,3|3;10,2|4;10,4|5;10,2|;10,2", 7),
        ("precision", "A;B;C|10,1;11,2;9,9|10,5;11,6;9,5|10,0;11,1;9,4|10,2;11,3;9,6", 5),
        ("bias", "1;2;3;4|12,51;12,49;12,57;12,52", 1),
    ],
)
def test_a_row_that_may_be_no_result_is_asked_about(template, text, line):
    offered = choices(template, lines(text))
    assert {line} in [each["keep"] for each in offered]
    assert offered[0]["skip"] == {line}


@pytest.mark.parametrize(
    ("text", "found", "added"),
    [
        ("Teoria;Saatu|1;1,04|2;2,1|5;5,2", "Saatu", "Teoria"),
        ("Saatu;Teoria|0,98;1|1,95;2|4,91;5", "Saatu", "Teoria"),
        ("Nominal;Measured;Recovery|1;0,98;98|2;2,02;101|5;4,97;99,4", "Measured", "Nominal"),
    ],
)
def test_amounts_added_and_found_are_no_spiked_samples(text, found, added):
    assert choices("recovery", lines(text))[0]["columns"] == ["", found, added]


def test_three_round_standards_show_which_is_x():
    data = read("calibration-curve", lines("Vaste;Annos|1012;0,5|1987;1|5043;2,5"))
    assert data.columns["X_values"] == [0.5, 1, 2.5]
    assert data.warnings


def test_a_setting_that_never_changes_is_left_out():
    data = read("calibration-curve", lines("k;l;dl|1;3,33;0,2|2;4,56;0,2|4;6,47;0,2|7;9,51;0,2"))
    assert data.columns["Y_values"] == [3.33, 4.56, 6.47, 9.51]


STANDARDS = "Name,Conc,Area|L1,1,1010|L2,2,1985|L3,5,5040|L4,10,9970"


def test_a_sample_with_an_x_of_zero_is_no_standard():
    data = read("calibration-curve", lines(f"{STANDARDS}|joki,0,1530|kaivo,0,7210"))
    assert data.columns["X_values"] == [1, 2, 5, 10]
    assert data.columns["Sample_names"] == ["joki", "kaivo"]
    assert "lines 6-7" in data.warnings[0]


def test_a_blank_under_an_unknown_name_stays_a_standard():
    data = read("calibration-curve", lines(f"{STANDARDS}|vesi,0,12"))
    assert data.columns["X_values"] == [1, 2, 5, 10, 0]
    assert not data.warnings


def test_a_date_without_a_result_is_named_as_that():
    text = lines("Date,Result|2026-01-05,5.1|2026-01-06,|2026-01-07,5.2|2026-01-08,5.0")
    assert "line 3 has the date" in refusal("control-chart", text)
    assert [each["skip"] for each in choices("control-chart", text)] == [{3}]


def test_dates_that_lost_their_format_are_read():
    data = read("control-chart", lines("Date,Result|46027,5.1|46029,5.3|46030,5.2"))
    assert data.columns["Dates"] == [46027, 46029, 46030]


def test_a_reference_that_no_heading_names_is_to_be_checked():
    data = read("instrument-calibration", lines("Ana;Oku 1;Oku 2|10;10,03;10,01|20;20,04;20,03"))
    assert 'column 1 "Ana"' in data.warnings[0]


def test_reference_values_in_other_languages():
    rows = "Lab;Wynik|A;10,1|B;10,3|C;9,9|D;10,4|Wartość odniesienia;10,05"
    assert read("comparison", lines(rows)).fields["Assigned"] == 10.05
    rounds = "Valeur assignée;Résultat|10,0;10,3|20,0;20,5|15,0;15,2"
    assert read("top-down-uncertainty", lines(rounds)).columns["References"] == [10, 20, 15]


def test_weighed_standards_show_by_their_repeats_which_is_x():
    text = "Vaste,Taso|1012,1.03|1019,1.03|1985,2.07|1992,2.07|5040,5.11|5021,5.11"
    assert read("calibration-curve", lines(text)).columns["X_values"][::2] == [1.03, 2.07, 5.11]


def test_a_word_that_may_mean_the_mean_counts_only_beside_the_mean():
    named = "m;r|río;10,1|pozo;10,3|lago;10,2|mar;10,6"
    assert choices("bias", lines(f"{named}|Media;10,3"))[0]["skip"] == {6}
    assert len(read("bias", lines(f"{named}|Media;10,5")).columns["Results"]) == 5


def test_samples_with_a_calculated_x_under_an_unknown_word_are_named():
    rows = "Eich,1,1010|Eich,2,1985|Mess,1.532,1530|Eich,5,5040|Eich,10,9970|Mess,7.217,7210"
    assert "lines 4,7" in read("calibration-curve", lines(f"Art,Conc,Area|{rows}")).warnings[0]


def test_units_that_nobody_can_convert_stop_it():
    assert "FNU" in refusal("bias", lines("result,Unit|41,NTU|44,NTU|42,FNU|43,FNU"))
