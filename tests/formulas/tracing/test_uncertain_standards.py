"""Fits through standards that are inputs. The sensitivities are numpy's, by differences."""

import numpy as np
import pytest
from scipy import stats

from tests.support.traced import slopes

XS, YS = np.array([10.0, 20, 30]), np.array([2.0, 3, 5])


def read_back(ys, weights):
    slope, intercept = np.polyfit(XS, ys, 1, w=np.sqrt(weights))
    return (4 - intercept) / slope


@pytest.mark.parametrize(
    ("formula", "peer"),
    [
        ('CAL_X(4,B1:B3,F1:F3,"x",,,"1/x")', lambda ys: read_back(ys, 1 / XS)),
        ('CAL_X(4,B1:B3,F1:F3,"x",,"line","1/y^2")', lambda ys: read_back(ys, ys**-2)),
        ('CAL_Y(7,B1:B3,F1:F3,"origin","1/x^2")', lambda ys: 7 * np.mean(ys / XS)),
        ('CAL_FIT(F1:F3,B1:B3,"slope")', lambda xs: np.polyfit(xs, XS, 1)[0]),
        ('CAL_FIT(B1:B3,F1:F3,"intercept")', lambda ys: np.polyfit(XS, ys, 1)[1]),
        ("INDEX(LOGEST(B1:B3,F1:F3),2)", lambda ys: np.exp(np.polyfit(XS, np.log(ys), 1)[1])),
        ("HARMEAN(B1:B3)", stats.hmean),
    ],
)
def test_the_sensitivities_are_the_peers(formula, peer):
    steps = np.eye(3) * 1e-5
    expected = [(peer(YS + step) - peer(YS - step)) / 2e-5 for step in steps]
    assert slopes(f"={formula}").expected == pytest.approx(expected, rel=1e-6)
