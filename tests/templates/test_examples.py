import io
from pathlib import Path

import openpyxl
import pytest
from lxml import etree

from tests.support.sheets import Saved, parts_of
from xl_uncert.formulas.values import ErrorValue
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.templates.examples import EXAMPLES

FOLDER = Path(__file__).resolve().parents[2] / "workbooks" / "examples"

# The article's figure, and the right one that we show beside it.
MISPRINTS = {
    "propagation-and-calibration": {
        (30, 13.4),
        (2.5, 0.632),
        (21.2, 25.0),
        (31.2, 27.5),
        (28.17, 28.2),
        (44.36, 44.3),
        (0.45, 0.324),
    },
    "method-validation": {(0.0073, 0.00073)},
}


def content(name):
    return (FOLDER / f"{name}.xlsx").read_bytes()


def comparisons(name):
    """Ours, the article's figure, and half a unit in that figure's last digit."""
    for sheet in openpyxl.load_workbook(io.BytesIO(content(name)), data_only=True):
        for ours, printed in sheet.iter_rows(min_col=2, max_col=3):
            if printed.style == "Quoted figure":
                decimals = len(printed.number_format.partition(".")[2])
                yield ours.value, printed.value, 0.5 * 10**-decimals


@pytest.mark.parametrize("name", EXAMPLES)
def test_our_results_are_the_articles_but_for_its_misprints(name):
    # The memo's own simulation has 50,000 trials.
    slack = 0.005 if name == "combined-uncertainty" else 0
    compared = list(comparisons(name))
    different = {
        (printed, float(f"{ours:.3g}"))
        for ours, printed, half_unit in compared
        if ours != printed and abs(ours - printed) > half_unit + slack * abs(printed)
    }
    assert len(compared) > 15
    assert different == MISPRINTS.get(name, set())


@pytest.mark.parametrize(
    ("name", "reading", "value"),
    [
        ("prediction-interval", "Calibration!B8", 3.3),
        ("combined-uncertainty", "Product!B5", 11.0),
        ("propagation-and-calibration", "Radon!C10", 550.0),
        ("method-validation", "'6.1'!B5", 0.015),
    ],
)
def test_a_changed_reading_changes_the_headline_and_keeps_the_charts(name, reading, value):
    before = calculate(content(name), get=["Headline"])
    after = calculate(content(name), {reading: value}, get=["Headline"])
    assert (before.findings, before.changes, after.findings) == ((), (), ())
    labels, ours, printed = zip(*before.values["Headline"], strict=True)
    new_labels, new_ours, new_printed = zip(*after.values["Headline"], strict=True)
    assert (new_labels, new_printed) == (labels, printed)
    assert new_ours != ours
    drawn = [
        {part: xml for part, xml in parts_of(each).items() if "chart" in part or "drawing" in part}
        for each in (content(name), after.content)
    ]
    assert drawn[0] == drawn[1] != {}


def test_the_first_sheet_keeps_the_articles_layout():
    saved = Saved(content("prediction-interval"))
    assert saved["Calibration!A6:G6"][0] == pytest.approx(
        [0, 1, 1.22, 0.483210412363, 1.956789587637, 0.01682764166243, 2.423172358338]
    )
    assert saved["Calibration!A11:C11"][0] == pytest.approx([11.5, 62.5, 0.184])
    assert saved["Calibration!B16:C16"][0] == pytest.approx([8.464, 0.268])
    assert saved["Calibration!J6:J10"] == [["yes"]] * 5
    names = calculate(saved.content, get=["tverdi", "SEy", "df", "xm", "SSxx"]).values
    assert list(names.values()) == pytest.approx([3.182446305284, 0.2988868236195, 3, 10, 250])


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_viewer_finds_every_value_and_every_point_of_the_charts(name):
    for sheet in Saved(content(name)).book.sheets.values():
        assert sheet.formulas.keys() <= sheet.values.keys()
        assert not any(isinstance(value, ErrorValue) for value in sheet.values.values())
    charts = [xml for part, xml in parts_of(content(name)).items() if "charts/chart" in part]
    caches = [cache for xml in charts for cache in etree.fromstring(xml).iter("{*}numCache")]
    assert caches
    for cache in caches:
        assert len(cache.findall("{*}pt")) == int(cache.find("{*}ptCount").get("val")) > 0
