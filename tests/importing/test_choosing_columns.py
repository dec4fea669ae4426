"""Which columns each template takes."""

import pytest

from tests.support.data_files import read, refusal

TWO_GROUPS = [("A", 1.5), ("A", 2.5), ("B", 3.5), ("B", 4.5)]
LAYOUTS = {
    "a column a group": "A,B\n1.5,3.5\n2.5,4.5\n",
    "dashes for no unit": "A,B\n-,-\n1.5,3.5\n2.5,4.5\n",
    "uneven columns": "A (g),B (g)\n1.5,\n2.5,3.5\n,4.5\n",
    "numbered replicates": "Replicate,A,B\n1,1.5,3.5\n2,2.5,4.5\n",
    "means beside and below": "No.,A,B,Mean\n1,1.5,3.5,2.5\n2,2.5,4.5,3.5\nMean,2,4,3\n",
    "labels": "Who,Value\nA,1.5\nA,2.5\nB,3.5\nB,4.5\n",
    "labels without headings": "A;1,5\nA;2,5\nB;3,5\nB;4,5\n",
    "labels among other columns": "Analyst,Rep,Result,Flow\nA,1,1.5,9\nA,2,2.5,9\n"
    "B,1,3.5,9\nB,2,4.5,9\n",
    "a row a group": "Who,Rep 1,Rep 2\nA,1.5,2.5\nB,3.5,4.5\n",
    "settings above labels": "Temperature,23.1\nWho,Value\nA,1.5\nA,2.5\nB,3.5\nB,4.5\n",
}


def pairs(content, **options):
    return list(zip(*read("precision", content, **options).columns.values(), strict=True))


@pytest.mark.parametrize("content", LAYOUTS.values(), ids=LAYOUTS)
def test_groups_in_any_layout(content):
    assert pairs(content) == TWO_GROUPS


@pytest.mark.parametrize(
    ("content", "groups"),
    [
        ("Day,Result\n3,1.5\n3,2.5\n7,3.5\n", ["3", "3", "7"]),
        ("Serie,Wert\n1,1.5\n1,2.5\n2,3.5\n", ["1", "1", "2"]),
        ("Run,Day 1,Day 2\n1,1.5,2.5\n", ["Day 1", "Day 2"]),
        ("Who,Value\nSD,1.5\nKM,2.5\nSD,3.5\n", ["SD", "KM", "SD"]),
        ("Result,result\n1.5,2.5\n", ["Column 1 Result", "Column 2 result"]),
        ("Day 1\tDay 2\n1.5\t2.5\n1.6\t\n", ["Day 1", "Day 1", "Day 2"]),
        ("Run 7\nDay 1   Day 2\n1.5     2.5\n1.6     2.6\n", ["Day 1"] * 2 + ["Day 2"] * 2),
        ("1.5,2.5\n", ["Column 1", "Column 2"]),
    ],
)
def test_the_names_of_groups(content, groups):
    assert [name for name, _ in pairs(content)] == groups


@pytest.mark.parametrize(
    ("template", "content", "message"),
    [
        ("precision", "Who,P,Q\nA,1.5,2.5\nB,3.5,4.5\n", "not clear what the groups are"),
        ("precision", "Serie,Wert\n101,1.5\n101,2.5\n102,3.5\n", "not clear what the groups are"),
        ("bias", "Result\n10.1\n10.2\n10.6\n\n10.3\n", "line 6 may be the mean of"),
        ("bias", "Result\nBLQ\n10.1\n", 'line 2, column 1 "Result": "BLQ"'),
        ("prediction-interval", "Signal generator,DMM\n0,0.01\n", "It is not clear which"),
        ("prediction-interval", "Added,Concentration found\n0,0.01\n", "It is not clear which"),
        ("precision", "Rep 1,Rep 2\n1.5,2.5\n3.5,4.5\n", "not clear what the groups are"),
        ("precision", "1,2,3\n1.5,2.5,3.5\n2.5,3.5,4.5\n", "line 1 may number the groups"),
        ("precision", "Day,Result\nA,1.5\n,2.5\n", 'line 3, column 1 "Day": the group is missing'),
        ("precision", "30,5\n29,2\n", 'line 1: "30,5" may be one number or two'),
        ("bias", "30,5\n29,2\n", 'line 1: "30,5" may be one number or two'),
        ("bias", "Result, mg/L\n30,5\n29,2\n", "may be one number or two"),
        ("bias", "1,30.5\n2,29.2\n", "It is not clear which"),
        ("bias", "Result\n30.5\nerror\n29.2\n", "line 3 is text between numbers"),
        ("method-comparison", "A (mg/L),B (mmol/L)\n1,2\n", "different units"),
        ("recovery", "1,2.5,7.5\n2,2.6,7.4\n", "It is not clear which"),
    ],
)
def test_it_does_not_guess(template, content, message):
    assert message in refusal(template, content)


@pytest.mark.parametrize(
    "content",
    [
        "Result\n30,5\n29\n",
        "30,5\n29\n",
        "30.5\n29\n",
        "Reading;Value\n1;30,5\n2;29\n",
        "Sample,Result,Temperature\nS1,30.5,21\nS2,29,22\n",
        "Reference,0.5\nResult\n30.5\n29\n",
    ],
)
def test_one_column(content):
    assert read("bias", content).columns == {"Results": [30.5, 29]}


def test_recovery_goes_by_its_headings():
    data = read("recovery", "Added (mg/l),Spiked (mg/L),Non-spiked (mg/L)\n5,7.5,2.5\n")
    assert data.columns == {"Unspiked": [2.5], "Spiked": [7.5], "Additions": [5]}
    assert data.fields["Unit"].lower() == "mg/l"


def test_blanks_are_a_list_of_their_own():
    data = read("detection-limits", "Conc,Signal,Blank\n1,10,0.1\n2,20,\n,,0.3\n")
    assert data.columns == {"X_values": [1, 2], "Y_values": [10, 20], "Blanks": [0.1, 0.3]}


def test_a_budget_takes_no_foreign_model():
    data = read("uncertainty-budget", "Name,Unit,Value,u,dof\nl,mm,5,0.1,inf\nt,s,2,0.5,9\n")
    assert data.columns == {
        "Input_names": ["l", "t"],
        "Input_values": [5, 2],
        "Input_figures": [0.1, 0.5],
        "Input_divisors": [1, 1],
        "Input_distributions": ["normal", "normal"],
        "Input_dofs": [None, 9],
        "Input_units": ["mm", "s"],
    }
    assert "Model" not in data.fields


def test_a_budget_needs_no_headings():
    data = read("uncertainty-budget", "m;0,45;0,01;Normal\nv;10,8;0,05;rectangular\n")
    assert data.columns["Input_distributions"] == ["normal", "rectangular"]
    assert data.fields == {"Model": "0.5*m*v^2"}
    assert "0.5*m*v^2" in data.notes[-1]


@pytest.mark.parametrize("columns", [["1"], ["1", "1"], ["1", "2", "3", "2"], ["1", "D"]])
def test_chosen_columns_must_fit(columns):
    assert "--columns" in refusal("prediction-interval", "A,B,C\n1,2,3\n", columns=columns)


@pytest.mark.parametrize("heading", ["Refractive index", "Acid number", "NO"])
def test_a_quantity_with_decimals_is_no_row_number(heading):
    pairs = f"Conc;{heading}\n0;1,3330\n10;1,3478\n"
    assert read("prediction-interval", pairs).columns["Y_values"] == [1.333, 1.3478]
    beside_another = f"Conc;{heading};Temperature\n0;1,3330;20,1\n10;1,3478;20,2\n"
    assert "It is not clear which" in refusal("prediction-interval", beside_another)
