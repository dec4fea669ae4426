"""The sheet of docs/budget-guide.md is built from its tables, and shows what they say."""

import math
import re
from pathlib import Path

import GTC
import numpy as np
import pytest

from tests.support.sheets import recalculated
from xl_uncert.core.uncertainty.models.maths import FUNCTIONS
from xl_uncert.formulas.tracing import translator
from xl_uncert.functions import cell_models

DOCS = Path(__file__).parents[3] / "docs"
DIAMETERS = [20.02, 19.98, 20.01, 19.97, 20.02]


@pytest.fixture(scope="module")
def guide():
    cells, shown = {}, {}
    for line in (DOCS / "budget-guide.md").read_text("utf-8").splitlines():
        first, *others = [part.strip(" `") for part in line.strip("|").split("|")]
        if re.fullmatch(r"[A-Z]\d+", first):
            cells[first] = others[0]
            if others[0].startswith("="):
                shown[first] = others[1]
        elif first.isdigit():
            cells |= {
                f"{at}{first}": each for at, each in zip("ABCDE", others, strict=True) if each
            }
    typed = {at: float(each) if each[0].isdigit() else each for at, each in cells.items()}
    return recalculated(typed), shown


def test_the_sheet_shows_what_the_guide_says(guide):
    done, shown = guide
    assert len(shown) > 10
    for at, text in shown.items():
        value = done[at]
        if isinstance(value, float):
            assert f"{value:.{len(text.partition('.')[2])}f}" == text, at
        else:
            assert (str(value).upper() if isinstance(value, bool) else value) == text, at


def test_the_guides_numbers_are_right(guide):
    done, _ = guide
    mass, height = GTC.ureal(42.315, 0.002), GTC.ureal(49.9, 0.05 / math.sqrt(3))
    diameter = GTC.type_a.estimate(DIAMETERS)
    density = 4000 * mass / (math.pi * diameter**2 * height)
    assert (done["B15"], done["B16"]) == pytest.approx((density.u, density.df))
    draw, trials = np.random.default_rng(0), 10**6
    diameters = diameter.x + diameter.u * draw.standard_t(4, trials)
    volumes = math.pi * diameters**2 * draw.uniform(49.85, 49.95, trials) / 4000
    lower, upper = np.quantile(draw.normal(42.315, 0.002, trials) / volumes, [0.025, 0.975])
    assert (done["B24"], done["B25"]) == pytest.approx((lower, upper), abs=1e-4)
    assert (upper - lower) / 2 / done["B17"] == pytest.approx(1.06, abs=0.01)


def test_the_manual_lists_the_functions_that_can_be_traced():
    table = (DOCS / "tracing.md").read_text("utf-8").split("| Maths |")[1].split("\n\n")[0]
    listed = set(" ".join(re.findall("`(.*?)`", table)).split())
    assert listed == {*FUNCTIONS, *translator.RULES, *cell_models.RULES, "OFFSET", "INDIRECT"}
