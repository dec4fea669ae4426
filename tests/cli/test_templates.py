import re
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from xl_uncert.cli import app
from xl_uncert.templates.forms import TEMPLATES


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    return CliRunner().invoke(app, [*map(str, arguments)])


def named(file, name):
    book = openpyxl.load_workbook(file, data_only=True)
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address]


def test_templates_lists_all_with_their_columns():
    result = run("templates")
    assert result.exit_code == 0
    assert all(
        each.name in result.stdout and each.layout.takes in result.stdout
        for each in TEMPLATES.values()
    )


def test_new_names_the_file_after_the_template_and_never_overwrites():
    first = run("new", "bias")
    assert (first.exit_code, first.stdout.splitlines()[0]) == (
        0,
        "Wrote bias.xlsx, with sample data.",
    )
    content = Path("bias.xlsx").read_bytes()
    second = run("new", "recovery", "bias")
    assert second.exit_code == 2
    assert "bias.xlsx exists" in second.stderr
    assert Path("bias.xlsx").read_bytes() == content


@pytest.mark.parametrize("level", ["99", "0,99", "99%"])
def test_forms_of_a_level(level):
    assert run("new", "bias", "--set", f"Level={level}").exit_code == 0
    assert named("bias.xlsx", "Level").value == 0.99


def test_data_replace_all_of_the_sample_and_set_fills_in_the_rest():
    Path("mass.csv").write_text("Mass (g)\n10,02\n10,04\n10,03\n")
    unfinished = run("new", "bias", "a.xlsx", "--data", "mass.csv")
    assert unfinished.exit_code == 1
    assert "Fill in the field “Reference value”" in unfinished.stdout
    assert named("a.xlsx", "Remarks").value is None
    result = run("new", "bias", "in/b.xlsx", "--data", "mass.csv", "--set", "Reference=10")
    assert result.exit_code == 0
    assert 'result from column 1 "Mass (g)"' in result.stdout
    assert "The bias of 0.03 g is significant" in result.stdout
    assert named("in/b.xlsx", "Count").value == 3


def test_imported_text_never_becomes_a_formula():
    labels = ["=1+1", "+A1", "@SUM(1)", "_x0041_"]
    lines = (f"{label};{value}\n" for label in labels for value in ("1,5", "2,5"))
    Path("odd.csv").write_text("Group;=HYPERLINK(A1) (=2+2)\n" + "".join(lines))
    assert run("new", "precision", "--data", "odd.csv", "--set", "Operator==3+3").exit_code == 0
    formulas = openpyxl.load_workbook("precision.xlsx")
    cells = [row[0] for row in named("precision.xlsx", "Groups")[:6:2]]
    cells += [named("precision.xlsx", name) for name in ("Quantity", "Unit", "Operator")]
    assert [cell.value for cell in cells] == [*labels[:3], "=HYPERLINK(A1)", "=2+2", "=3+3"]
    assert {formulas[cell.parent.title][cell.coordinate].data_type for cell in cells} == {"s"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["presicion"], "Did you mean precision?"),
        (["bias", "readings.csv"], "a data file goes after --data"),
        (["bias", "--data", "absent.csv"], "Nothing was made from absent.csv: it cannot be read"),
        (["bias", "--data", "."], "it cannot be read"),
        (["bias", "--columns", "2"], "need --data"),
        (["bias", "--decimal", "x"], "comma or point"),
        (["bias", "--set", "Referense=1"], "Referense"),
        (["bias", "--set", "Bias=0"], "holds a formula"),
    ],
)
def test_wrong_usage_makes_nothing(arguments, message):
    result = run("new", *arguments)
    assert (result.exit_code, list(Path().iterdir())) == (2, [])
    assert message in result.stderr


@pytest.mark.parametrize(
    ("template", "name", "expected"),
    [
        ("prediction-interval", "Slope", 0.184),
        ("precision", "Repeatability", (2.7825 / 9) ** 0.5),
        ("uncertainty-budget", "U_combined", 0.6318),
    ],
)
def test_the_reference_samples(shared, template, name, expected):
    assert run("new", template, "--data", shared / "samples" / f"{template}.csv").exit_code == 0
    assert named(f"{template}.xlsx", name).value == pytest.approx(expected)


def test_the_manual_names_only_what_the_forms_have():
    root = Path(__file__).resolve().parents[2]
    section = (root / "docs" / "templates.md").read_text("utf-8").split("| Main results |")[1]
    rows = [re.findall(r"`([\w-]+)`", line) for line in section.split("\n\n")[0].splitlines()[2:]]
    assert sorted(row[0] for row in rows) == sorted(TEMPLATES)
    for template, *names in rows:
        file = root / "workbooks" / "templates" / f"{template}.xlsx"
        assert set(names) <= set(openpyxl.load_workbook(file, read_only=True).defined_names)
