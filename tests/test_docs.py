"""The manual says what the product does."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from tests.support.sheets import recalculated, value_of
from xl_uncert.cli import app
from xl_uncert.functions.reference import markdown_page

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
DATA_FILES = {
    "readings.csv": "Pressure;Signal\n0;1,0\n5;2,5\n10;3,1\n15;3,7\n20;5,0\n",
    "gauge.csv": "Reference;Reading 1;Reading 2\n0;0,001;0,002\n5;5,003;5,001\n10;9,998;9,997\n",
    "zinc.csv": "Zinc\n" + "60,1\n59,4\n61,2\n60,5\n58,9\n" * 7,
    "lead.csv": "Laboratory;Result;U\nA;2,95;0,08\nB;3,01;0,1\nC;3,04;0,07\n",
}


def text_of(page):
    return page.read_text(encoding="utf-8")


def pages_with(text):
    return [pytest.param(page, id=page.name) for page in PAGES if text in text_of(page)]


@pytest.mark.parametrize("page", pages_with("```pycon"))
def test_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", text_of(page), re.S))
    test = doctest.DocTestParser().get_doctest(examples, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(test).failed == 0


def as_array(cells):
    """`a, 1 | b, 2`, as the manual writes a range, becomes {"a",1;"b",2}."""
    rows = (re.sub(r"(?:^|(?<=, ))([^\d-][^,]*)", r'"\1"', row) for row in cells.split(" | "))
    return "{" + ";".join(rows).replace(", ", ",") + "}"


# The reference's examples are cases of the self-test.
@pytest.mark.parametrize("page", [p for p in pages_with("   gives ") if p.id != "functions.md"])
def test_formula_examples(page):
    for block in re.findall(r"```text\n(.*?)```", text_of(page), re.S):
        ranges = re.findall(r"^(\w+): (.*)", block, re.M)
        for formula, printed in re.findall(r"^(=.*)   gives (.*)", block, re.M):
            for name, cells in ranges:
                formula = re.sub(rf"\b{name}\b", as_array(cells), formula)
            found, places = value_of(formula), len(printed.partition(".")[2])
            assert (found if isinstance(found, str) else f"{found:.{places}f}") == printed, formula


@pytest.mark.parametrize("page", pages_with("```sh\nxl-uncert"))
def test_commands(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in DATA_FILES.items():
        Path(name).write_text(text)
    shutil.copy(ROOT / "docs" / "tutorial" / "nitrate.csv", tmp_path)
    record = recalculated(
        {"A1": 10, "Result!C7": "=U_RECT(reference)"}, {"reference": "Sheet1!$A$1"}
    )
    Path("archive").mkdir()
    Path("archive/a.xlsx").write_bytes(record.content)
    if "xl-uncert new" not in text_of(page):
        Path("sensor-17.xlsx").write_bytes(record.content)
    lines = "".join(re.findall(r"```sh\n(.*?)```", text_of(page), re.S))
    # Installing is tested in a profile of its own.
    commands = re.findall(r"^xl-uncert (?!install)(.*)", lines, re.M)
    assert commands
    for command in commands:
        result = CliRunner().invoke(app, shlex.split(command, comments=True))
        assert result.exit_code == 0, (command, result.output)


def test_the_readmes_formulas():
    limit, statement, precision = re.findall(r"^\| `(=.*?)` \|", text_of(PAGES[0]), re.M)
    sensor = {"A2": [0, 5, 10, 15, 20], "B2": [1, 2.5, 3.1, 3.7, 5]}
    # By hand: 3.52 − t(3)·s·√(1 + 1/5 + 2.5²/250), with s² = 0.268/3.
    assert value_of(limit, sensor) == pytest.approx(3.52 - 3.182446 * (0.268 / 3 * 1.225) ** 0.5)
    assert statement.replace(" ", "") in text_of(ROOT / "docs" / "budget-guide.md")
    assert value_of(precision, {"A2": [[value] * 5 for value in (1, 2, 3)]}) == pytest.approx(1)


@pytest.mark.parametrize("page", pages_with("]("))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target).lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]


def test_the_function_reference_is_up_to_date():
    remedy = "run: xl-uncert functions --markdown > docs/functions.md"
    assert text_of(ROOT / "docs" / "functions.md") == markdown_page(), remedy
