"""The tutorial, followed step by step. `python -m tests.test_tutorial` makes its pictures anew."""

import re
import subprocess
import tempfile
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import openpyxl
import pytest
import statsmodels.api as sm
from scipy import stats

from tests.support.sheets import recalculated
from xl_uncert.soffice import Converter
from xl_uncert.templates.creating import create

FOLDER = Path(__file__).parents[1] / "docs" / "tutorial"
PAGE = FOLDER.with_suffix(".md").read_text("utf-8")
DATA = FOLDER / "nitrate.csv"
TYPED = {
    "Data!C11": 0.404,
    "Record_number": "2026-117",
    "Laboratory": "Water laboratory",
    "Instrument": "Photometer 2",
    "Remarks": re.search("`(Point 6.*?)`", PAGE)[1],
    "Max_error": 0.05,
}


class Followed(NamedTuple):
    notes: list
    first_verdict: str
    as_made: bytes
    finished: object


def follow(folder):
    (record,) = create("calibration-curve", folder / "nitrate.xlsx", DATA).records
    made = record.path.read_bytes()
    return Followed(record.notes, record.verdict, made, recalculated(made, settings=TYPED))


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    return follow(tmp_path_factory.mktemp("tutorial"))


def named(followed, name):
    names = openpyxl.load_workbook(BytesIO(followed.as_made), read_only=True).defined_names
    return followed.finished[names[name].attr_text.replace("$", "")]


def test_the_file_and_the_messages_are_as_quoted(followed):
    beginning, message, _ = re.findall(r"```text\n(.*?)```", PAGE, re.S)
    assert DATA.read_text("utf-8").startswith(beginning)
    assert message.splitlines() == list(followed.notes)
    verdicts = [followed.first_verdict, named(followed, "Verdict")]
    assert re.findall("^> (.*)", PAGE, re.M) == verdicts
    assert [named(followed, name) for name in ("Status", "Data_changed")] == ["ok", "yes"]


def test_the_results_are_those_of_the_form_and_of_statsmodels(followed):
    rows = [line.replace(",", ".").split(";") for line in DATA.read_text("utf-8").splitlines()[1:]]
    xs, ys = [float(row[2]) for row in rows[:10]], [float(row[3]) for row in rows]
    ys[5] = 0.404
    line = sm.OLS(ys[:10], sm.add_constant(xs)).fit()
    printed = re.findall(r"^\| Well . \| (.*) \| (.*) \|", PAGE, re.M)
    results = named(followed, "Sample_results")
    for readings, figures, result in zip((ys[10:12], ys[12:]), printed, results[:2], strict=True):
        x = (sum(readings) / 2 - line.params[0]) / line.params[1]
        u = (line.scale / 2 + line.get_prediction([1, x]).se_mean[0] ** 2) ** 0.5 / line.params[1]
        assert figures == (f"{x:.4f}", f"{stats.t.ppf(0.975, 8) * u:.4f}")
        assert result[:2] == pytest.approx([x, u])


def test_the_formula_gives_what_the_page_says(followed):
    formula = re.search("^=CAL_X.*", PAGE, re.M)[0]
    cells = {
        "B6": [row[0] for row in followed.finished["Data!B6:B15"]],
        "C6": [row[0] for row in followed.finished["Data!C6:C15"]],
        "O6": followed.finished["Samples!C6:D6"][0],
    }
    done = recalculated({**cells, "Z1": formula, "Z2": formula.replace('"x"', '"u"')})
    assert f"shows {done['Z1']:.3f}," in PAGE
    assert f"uncertainty, {done['Z2']:.4f}." in PAGE


def write_pictures():
    with tempfile.TemporaryDirectory() as folder, Converter() as converter:
        followed = follow(Path(folder))
        books = [followed.as_made, followed.finished.content]
        as_made, finished = converter.convert(books, ".xlsx", "pdf")
    for name, pdf, crop in (
        ("outlier", as_made, "-f 2 -r 120 -x 60 -y 40 -W 880 -H 380"),
        ("record", finished, "-f 1 -r 100 -x 45 -y 30 -W 750 -H 1040"),
    ):
        command = ["pdftoppm", "-png", "-singlefile", *crop.split(), "-", FOLDER / name]
        subprocess.run(command, input=pdf, check=True)


if __name__ == "__main__":
    write_pictures()
