"""Sensitivities beside central differences of the sheet itself, which the engine calculates."""

import pytest

from tests.support.sheets import recalculated
from tests.support.traced import CONSTANTS, INPUTS, item, slopes

CELLS = {
    "J1": [["=B1", 1, 2.1], ["=B2", "=B1", 3.9], ["=B3", 4, 8.3], [6.5, 5, 9.6], [9, 7, 14.9]],
    "J7": [["=B1", "=B2", "=B3", 6.5], [1, 2, 4, 5], [3, 1, 2, 7]],
    "N1": [[1, 1.2], [2, 1.9], [4, 3.4], [8, 5.3], [16, 7.2], [32, 8.4], [64, 9.1]],
}
FORMULAS = [
    *(
        f"INDEX(LINEST(J1:J5,{xs},{intercept},TRUE),{row},{column})"
        for xs, intercept in (("K1:K5", ""), ("K1:K5^{1,2}", "TRUE"), ("K1:L5", "FALSE"))
        for row, column in ((1, 1), (1, 2), (2, 1), (3, 1), (3, 2), (4, 1), (5, 1), (5, 2))
    ),
    "INDEX(LINEST(J1:J5,K1:K5,,TRUE),2,2)",
    "INDEX(LINEST(J1:J5,K1:K5^{1,2},,TRUE),2,3)",
    "INDEX(LINEST(J7:M7,J8:M9),3)",
    "LINEST(J1:J5)",
    "TREND(J1:J5,K1:K5,B3)",
    "TREND(L1:L5,K1:K5^{1,2},B2^{1,2})",
    "TREND(J7:M7,J8:M9,{2;3},FALSE)",
    "SUMPRODUCT(TREND(J1:J5,K1:K5)^2)",
    *(f"{name}(J1:J6,K1:K6)" for name in ("STEYX", "RSQ", "CORREL", "COVAR", "SUMXMY2", "SLOPE")),
    "_xlfn.COVARIANCE.S(J1:J5,K1:K5)",
    "AVEDEV(J1:J5)",
    "GROWTH(J1:J5,K1:K5,B3)",
    "TINV(0.05,B3+0.5)*B1",
    "_xlfn.CONFIDENCE.T(0.05,STDEV(J1:J5),COUNT(J1:J5))",
    "PERCENTILE(J1:J5,0.3)",
    *(f"SUBTOTAL({code},J1:K5)" for code in (1, 5, 6, 7, 108, 10, 11)),
    "CAL_Y(B3,J1:J5,K1:K5)",
    'CAL_Y(B3,J1:J5,K1:K5,"origin")',
    'CAL_X(B3,J1:J5,K1:K5,"x")',
    'CAL_X(B3,J1:J5,K1:K5,"x",,"origin")',
    *(
        call.format(curve)
        for call in ("CAL_Y(B3,O1:O7,N1:N7,{})", 'CAL_X(B1:B3,O1:O7,N1:N7,"X",,{})')
        for curve in ('"line","1/x"', '"cubic"', '"4pl"', '"power"')
    ),
]
STEP = 1e-5


@pytest.fixture(scope="module")
def differences():
    def sheet(position, step):
        values = [row[1] + step * (at == position) for at, row in enumerate(INPUTS)]
        cells = {**CELLS, "B1": values, "Z1": [f"={formula}" for formula in FORMULAS]}
        return [row[0] for row in recalculated({**CONSTANTS, **cells})[f"Z1:Z{len(FORMULAS)}"]]

    columns = [
        [
            (up - down) / (2 * STEP)
            for up, down in zip(sheet(at, STEP), sheet(at, -STEP), strict=True)
        ]
        for at in range(3)
    ]
    return dict(zip(FORMULAS, zip(*columns, strict=True), strict=True))


@pytest.mark.parametrize("formula", FORMULAS)
def test_sensitivities(formula, differences):
    found = slopes(f"={formula}", CELLS).expected
    assert found == pytest.approx(differences[formula], rel=1e-5, abs=1e-7)


def test_trials_read_each_curve_back_by_itself():
    for curve in ('"line"', '"4pl"', '"power"'):
        formula = f'=CAL_X(B3,O1:O7,N1:N7,"x",,{curve})'
        first_order = item("GUM_MODEL", "u", formula, CELLS)
        assert item("GUM_MODEL", "u_second_order", formula, CELLS) == pytest.approx(
            first_order, rel=0.01
        )
        assert item("MC_MODEL", "u", formula, CELLS) == pytest.approx(first_order, rel=0.01)


def test_a_subtotal_passes_over_another():
    assert slopes("=SUBTOTAL(9,J1:J3)", {"J1": ["=B1", "=SUBTOTAL(9,B2:B3)", "=B3"]}) == [1, 0, 1]
