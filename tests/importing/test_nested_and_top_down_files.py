"""Data files for nested precision and for top-down uncertainty."""

import pytest

from tests.support.data_files import choices, read, refusal
from tests.support.sheets import build, content_of

NESTED, TOP_DOWN = "nested-precision", "top-down-uncertainty"
RESULTS = [242, 246, 245, 247, 243, 241, 238, 239, 250, 240, 244, 248]
ENTRIES = [(1 + at // 4, 1 + at // 2 % 2, 1 + at % 2, value) for at, value in enumerate(RESULTS)]
RUNS = [(day, run, *RESULTS[2 * at : 2 * at + 2]) for at, (day, run, *_) in enumerate(ENTRIES[::2])]
DAYS = [(1 + at, *RESULTS[4 * at : 4 * at + 4]) for at in range(3)]


def lines(heading, pattern, rows):
    return heading + "\n" + "".join(pattern.format(*row) + "\n" for row in rows)


def design(data):
    """The results of each run of each day, whatever these are called."""
    days = {}
    for day, run, result in zip(
        *(data.columns[n] for n in ("Groups", "Subgroups", "Results")), strict=True
    ):
        days.setdefault(day, {}).setdefault(run, []).append(result)
    return [[*runs.values()] for runs in days.values()]


FILES = {
    "a row for each result": lines("Day,Run,Glucose", "{0},{1},{3}", ENTRIES),
    "numbered replicates": lines("Day,Run,Rep,Glucose", "{},{},{},{}", ENTRIES),
    "the run first": lines("Run;Day;Result", "{1};{0};{3},0", ENTRIES),
    "no headings": lines("", "{0},{1},{3}", ENTRIES),
    "unknown headings": lines("Päivä,Ajo,Tulos", "{0},{1},{3}", ENTRIES),
    "day and date": lines("Day,Date,Run,Result", "{0},2026-03-0{0},{1},{3}", ENTRIES),
    "a run named for its day": lines("Plate,Lot,Result", "P{0}{1},L{0},{3}", ENTRIES),
    "laboratories after days": lines("Day,Lab,Result", "{1},Lab {0},{3}", ENTRIES),
    "replicates across": lines("Day,Run,Rep 1,Rep 2", "{},{},{},{}", RUNS),
    "with their mean": lines("Day,Run,Rep 1,Rep 2,Mean", "{},{},{},{},244", RUNS),
    "a day beside its first run": lines(
        "Day,Run,Rep 1,Rep 2",
        "{},{},{},{}",
        [(d if r == 1 else "", r, *rest) for d, r, *rest in RUNS],
    ),
    "runs and replicates across": lines(
        "Day,Run 1 Rep 1,Run 1 Rep 2,Run 2 Rep 1,Run 2 Rep 2", "{},{},{},{},{}", DAYS
    ),
    "runs above the headings": lines(
        ",Run 1,,Run 2,\nDay,Rep 1,Rep 2,Rep 1,Rep 2", "{},{},{},{},{}", DAYS
    ),
    "runs across": lines("Day,Replicate,Run 1,Run 2", "{0},1,{1},{3}\n{0},2,{2},{4}", DAYS),
}


@pytest.mark.parametrize("content", FILES.values(), ids=FILES)
def test_every_layout_gives_the_same_design(content):
    data = read(NESTED, content)
    assert design(data) == [[[*day[1:3]], [*day[3:]]] for day in DAYS]
    assert not data.warnings


def test_days_of_unequal_size_are_filled_down_unless_a_name_is_missing():
    content = "Day,Run,A1,A2\n1,1,5.1,5.2\n,2,5.3,5.1\n,3,5.2,5.4\n{},1,5.0,5.3\n,2,5.1,5.2\n"
    assert [len(day) for day in design(read(NESTED, content.format(2)))] == [3, 2]
    assert "may be missing" in refusal(NESTED, content.format("") + "3,1,5.2,5.5\n")


def test_three_labels_or_one_are_asked_about():
    three = "Lab,Day,Run,Result\n" + "".join(
        lines("", lab + ",{0},{1},{3}", ENTRIES)[1:] for lab in "AB"
    )
    assert ["Day", "Run", "Result"] in [[*each["columns"]] for each in choices(NESTED, three)]
    assert "use precision" in refusal(NESTED, lines("Day,Rep 1,Rep 2", "{0},{2},{3}", RUNS))


def test_proficiency_rounds_with_controls_and_duplicates_beside_them():
    data = read(
        TOP_DOWN,
        "Round;Assigned value (mg/L);Standard uncertainty (µg/L);Our result (mg/L);"
        "Control (mg/L);Duplicate 1 (mg/L);Duplicate 2 (mg/L)\n"
        "2025-1;81;1500;83;20,1;7,4;7,2\n2025-2;73;900;75;19,7;;\n;;;;20,4;;\n",
    )
    assert data.columns == {
        "Reference_names": ["2025-1", "2025-2"],
        "Results": [83, 75],
        "References": [81, 73],
        "U_references": pytest.approx([1.5, 0.9]),
        "Controls": [20.1, 19.7, 20.4],
        "Duplicates_1": [7.4],
        "Duplicates_2": [7.2],
    }
    assert (data.fields["Unit"], data.fields["Bias_method"]) == ("mg/L", "rms")


@pytest.mark.parametrize(
    "heading", ["U", "U (k=2)", "Expanded uncertainty", "u (%)", "Uncertainty"]
)
def test_only_a_standard_uncertainty_is_taken_for_one(heading):
    data = read(TOP_DOWN, f"Result,Certified,{heading}\n83,81,3.1\n75,73,1.7\n269,264,7.5\n")
    assert "U_references" not in data.columns
    assert any(note.startswith("Left out") and heading in note for note in data.notes)


def test_an_uncertainty_shown_as_a_percentage_is_taken_only_beside_percentages():
    book = build({"A1": [["Result", "Certified", "u"], [0.83, 0.81, 0.02], [0.75, 0.73, 0.015]]})
    for cell in book.active["C"]:
        cell.number_format = "0.0%"
    assert "shown as percentages" in refusal(TOP_DOWN, content_of(book))
    for cell in (*book.active["A"], *book.active["B"]):
        cell.number_format = "0.0%"
    assert read(TOP_DOWN, content_of(book)).columns["U_references"] == [0.02, 0.015]


def test_one_list_of_results_leaves_the_method_open():
    data = read(TOP_DOWN, "BOD (mg/L)\n217\n213.5\n215.5\n")
    assert (data.columns, data.fields) == (
        {"Results": [217, 213.5, 215.5]},
        {"Unit": "mg/L", "Quantity": "BOD"},
    )
