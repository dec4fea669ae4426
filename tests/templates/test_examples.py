import io
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from lxml import etree

from tests.support.sheets import Saved, parts_of
from xl_uncert.formulas.values import ErrorValue
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.templates.examples import EXAMPLES

FOLDER = Path(__file__).resolve().parents[2] / "workbooks" / "examples"

# What the articles print, with their digits, in the order of each sheet's rows.
_ENERGY = "26.24 2.50 21.24 31.24 58.32 4.86"
PRINTED = {
    "prediction-interval": {
        "Calibration": "0.184 1.22 0.01890326 0.2315167 0.96930829 0.2988868 94.7462687 8.464 "
        "0.268 3.18244631 250 2.63461433 3.48538567 2.01802217 4.10197783",
        "Five series": "0.184 1.22 0.176 1.30 0.184 1.22 0.204 1.02 0.244 0.62",
    },
    "combined-uncertainty": {
        "Product": "6000 600 300 200 205 600 300 200 205 205 6000 205 1.95 400 5600 6400"
    },
    "propagation-and-calibration": {
        "Steps": "375 30 30 78.5 5.41",
        "Square": "3025 31.75 0.0105",
        "Kinetic energy": f"{_ENERGY} {_ENERGY}",
        "Voltmeters": "100.7 2.49 -0.7 90.45 1.17 9.55",
        "Weight": "10.025 22.5 8.95 14.4 28.17",
        "Radon": "44.36 0.45 44.36 0.45 2.71 0.16",
    },
    "method-validation": {
        "6.1": "0.01273 0.0073 0.00107 2.156 2.262 no",
        "6.2": "0.77 1.59 8.3508 0.5868 14.23 5.44E-05 3.06 yes",
        "6.3": "0.0711 0.114 4.462E-02 5.060E-03 8.82 0.001108 3.24 yes",
        "6.4": "0.988 0.0319 1.190 0.965 1.011 no",
        "6.5": "-0.3750 0.9750 0.0456 7.63 2.68E-03 no yes yes",
        "6.6": "6.790 1.480 0.99 1.97 1.025 -1.740 yes",
        "6.7": "-3.6754 -1.700 -2.718 -0.682 1.006 1.531 yes 1.5961 1.0035 2.897 1.926 no no yes",
        "6.8": "0.0396 2.12E-03 0.0493 2.71E-03",
        "6.9": "0.073 2.34E-03 0.124 4.69E-03",
    },
}
# The article's figure, and the right one that we show beside it.
MISPRINTS = {
    "propagation-and-calibration": {
        (30, 13.4),
        (2.5, 0.632),
        (21.24, 25.0),
        (21.24, 21.2),  # 21.246, as the article rounds u first
        (31.24, 27.5),
        (28.17, 28.2),
        (44.36, 44.3),
        (0.45, 0.324),
    },
    "method-validation": {(0.0073, 0.00073)},
}


def content(name):
    return (FOLDER / f"{name}.xlsx").read_bytes()


def comparisons(name):
    """For each figure in a column Article: its sheet, our result, and the figure as it is shown."""
    for sheet in openpyxl.load_workbook(io.BytesIO(content(name)), data_only=True):
        for ours, printed in sheet.iter_rows(min_col=2, max_col=3):
            if printed.style == "Quoted figure" and printed.value is not None:
                digits, _, exponent = printed.number_format.partition("E")
                form = f".{len(digits.partition('.')[2])}{'E' if exponent else 'f'}"
                is_word = isinstance(printed.value, str)
                yield sheet.title, ours.value, format(printed.value, "" if is_word else form)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_column_article_holds_only_what_the_article_prints(name):
    shown = {}
    for sheet, _, printed in comparisons(name):
        shown.setdefault(sheet, []).append(printed)
    headlines = shown.pop("Summary")
    assert {sheet: " ".join(figures) for sheet, figures in shown.items()} == PRINTED[name]
    assert set(headlines) <= set(" ".join(PRINTED[name].values()).split())


@pytest.mark.parametrize("name", EXAMPLES)
def test_our_results_are_the_articles_but_for_its_misprints(name):
    # The memo's own simulation has 50,000 trials.
    slack = 0.005 if name == "combined-uncertainty" else 0

    def agree(ours, printed):
        if isinstance(ours, str):
            return ours == printed
        half_unit = 0.5 * 10.0 ** Decimal(printed).as_tuple().exponent
        return abs(ours - float(printed)) <= half_unit + slack * abs(ours)

    different = {
        (float(printed), float(f"{ours:.3g}"))
        for _, ours, printed in comparisons(name)
        if not agree(ours, printed)
    }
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
