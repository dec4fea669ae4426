"""Lookups by a name or by a reading. a = 2 ± 0.01 is the reading; numpy is the oracle."""

import numpy as np
import pytest

from tests.support.traced import item, refusal, slopes

KEYS, CORRECTIONS = [1.9, 1.94, 1.995, 2.01, 2.1], [0, 1, 3, 4, 9]
NEAR = {
    "J1": [["key", "correction"], *map(list, zip(KEYS, CORRECTIONS, strict=True))],
    "J10": [KEYS, CORRECTIONS],
    "M1": "=MATCH(B1,J2:J6)",
}
FAR = {**NEAR, "J2": [0, 1, 1.5, 2.5, 4], "J10": [[0, 1, 1.5, 2.5, 4], CORRECTIONS]}
READINGS = np.random.default_rng(0).normal(2, 0.01, 400_000)

BY_BAND = [
    "VLOOKUP(B1,J2:K6,2)",
    "VLOOKUP(B1,J:K,2,TRUE)",
    "HLOOKUP(B1,J10:N11,2)",
    "LOOKUP(B1,J2:J6,K2:K6)",
    "LOOKUP(B1,J10:N11)",
    "_xlfn.XLOOKUP(B1,J2:J6,K2:K6,,-1)",
    "_xlfn.XLOOKUP(B1,J10:N10,J11:N11,0,-1,2)",
    "INDEX(K2:K6,M1)",
    "INDEX(J11:N11,M1)",
    "INDEX({0,1,3,4,9},M1)",
    "INDEX(J1:K6,M1+1,2)",
    "INDEX(INDEX(J2:K6,M1,0),2)",
    "OFFSET(K1,M1,0)",
    "OFFSET(I11,0,M1)",
    "OFFSET(INDEX(J2:J6,M1),0,1)",
    "INDEX(K2:K6,SUMPRODUCT(--(J2:J6<=B1)))",
    'INDEX(K2:K6,COUNTIF(J1:J9,"<="&B1))',
    'SUMIFS(K2:K5,J2:J5,"<="&B1,J3:J6,">"&B1)',
    "CHOOSE(M1,0,1,3,4,9)",
    "LOOKUP(2,1/(J2:J6<=B1),K2:K6)",
]
INTERPOLATED = [
    "FORECAST(B1,OFFSET(K2,M1-1,0,2),OFFSET(J2,M1-1,0,2))",
    "TREND(OFFSET(K2:K3,M1-1,0),OFFSET(J2:J3,M1-1,0),B1)",
    "FORECAST(B1,INDEX(K2:K6,M1):INDEX(K2:K6,M1+1),INDEX(J2:J6,M1):INDEX(J2:J6,M1+1))",
    "FORECAST(B1,_xlfn.XLOOKUP(B1,J2:J6,K2:K6,,-1):_xlfn.XLOOKUP(B1,J2:J6,K2:K6,,1),"
    "INDEX(J2:J6,M1+1):INDEX(J2:J6,M1))",
    "INDEX(K2:K6,M1)+(B1-LOOKUP(B1,J2:J6))*(INDEX(K2:K6,M1+1)-INDEX(K2:K6,M1))"
    "/(INDEX(J2:J6,M1+1)-INDEX(J2:J6,M1))",
]


def simulated(formula, cells=NEAR):
    return pytest.approx([item("MC_MODEL", key, formula, cells) for key in ("mean", "u")], rel=0.01)


@pytest.mark.parametrize("lookup", BY_BAND)
def test_a_lookup_has_the_slope_of_its_band_and_is_made_in_each_trial(lookup):
    formula = f"=B1+0*B2*B3+{lookup}"
    assert slopes(formula, FAR) == [1, 0, 0]
    assert item("GUM_MODEL", "warning", formula, FAR) == ""
    assert "use Monte Carlo" in item("GUM_MODEL", "warning", formula, NEAR)
    results = READINGS + np.take(CORRECTIONS, np.searchsorted(KEYS, READINGS) - 1)
    assert [results.mean(), results.std()] == simulated(formula)


@pytest.mark.parametrize("formula", INTERPOLATED)
def test_interpolation(formula):
    assert slopes(f"={formula}", FAR) == [1, 0, 0]
    assert slopes(f"={formula}", NEAR) == [1 / 0.015, 0, 0]
    results = np.interp(READINGS, KEYS, CORRECTIONS)
    assert [results.mean(), results.std()] == simulated(f"={formula}")
    assert "passes the edge of a band" in item("GUM_MODEL", "warning", f"={formula}", NEAR)


@pytest.mark.parametrize(
    ("formula", "cells", "expected"),
    [
        ('=VLOOKUP("b",A1:C3,2,FALSE)', {}, [0, 1, 0]),
        ('=VLOOKUP("B",A:B,2,)', {}, [0, 1, 0]),
        ('=_xlfn.XLOOKUP("c",A1:A3,B1:B3)*2', {}, [0, 0, 2]),
        ('=_xlfn.XLOOKUP("z",A1:A3,B1:B3,B1)', {}, [1, 0, 0]),
        ('=SUM(_xlfn.XLOOKUP({"a","c"},A1:A3,B1:B3))', {}, [1, 0, 1]),
        ('=HLOOKUP("y",J1:K2,2,FALSE)', {"J1": [["x", "y"], ["=B1", "=B2^2"]]}, [0, 6, 0]),
        ('=_xlfn.IFNA(VLOOKUP("z",A1:B3,2,FALSE),B3)', {}, [0, 0, 1]),
        ("=_xlfn.IFNA(VLOOKUP(B1,F1:F3,1),B3)", {}, [0, 0, 1]),
        ("=IF(ISNA(MATCH(B1,F1:F3)),B2,B3)", {}, [0, 1, 0]),
        ("=VLOOKUP(B3*5,J1:K2,2)", {"J1": [[10, "=B1"], [20, "=B2"]]}, [0, 1, 0]),
        ("=INDEX(B1:B3,MATCH(MAX(B1:B3),B1:B3,0))", {}, [0, 0, 1]),
        ("=LOOKUP(4,B1:B3)", {}, [0, 1, 0]),
        (
            '=B2*VLOOKUP(IF(B1>1,"Two","one"),J1:K2,2,0)',
            {"J1": [["one", 4], ["two", 7]]},
            [0, 7, 0],
        ),
        ("=B2*VLOOKUP(ROUND(B1*1.05,1),J1:K2,2,0)", {"J1": [[2, 4], [2.1, 7]]}, [0, 7, 0]),
        ("=INDEX(A1:B3,MATCH(B3*5,F1:F3),MATCH(B1,{0,1}))", {}, [0, 1, 0]),
        ('=INDEX(B1:B3,COUNTIF(F1:F3,"<"&B3*5))', {}, [0, 1, 0]),
        ('=INDIRECT("B"&MATCH(B3*5,F1:F3))', {}, [0, 1, 0]),
        ("=SUM(B1:INDEX(B1:B3,MATCH(B3*5,F1:F3)))", {}, [1, 1, 0]),
        ("=SUM(OFFSET(B1,0,0,MATCH(B3*5,F1:F3)))", {}, [1, 1, 0]),
    ],
)
def test_sensitivities(formula, cells, expected):
    assert slopes(formula, cells) == expected


def test_a_reading_outside_the_table_is_not_available_in_that_trial():
    cells = {"J1": [[1.99, 1], [3, 1]]}
    assert "no value in 15." in refusal("=B1*VLOOKUP(B1,J1:K2,2)", cells, function="MC_MODEL")
    caught = "=_xlfn.IFNA(SQRT(VLOOKUP(B1,J1:K2,2)),0)"
    assert item("MC_MODEL", "mean", caught, cells) == pytest.approx(0.841345, abs=0.002)
    other_error = "=_xlfn.IFNA(SQRT(B1-1.99)*VLOOKUP(B2,J1:K2,2),0)"
    assert "no value in 15." in refusal(other_error, cells, function="MC_MODEL")


def test_an_exact_match_of_an_uncertain_reading_is_not_lost_in_silence():
    cells = {"J1": [[1, 4], [2, 7]]}
    nominal = "=B1*VLOOKUP(B1,J1:K2,2,FALSE)"
    assert item("MC_MODEL", "u", nominal, cells) == pytest.approx(0.07, rel=0.01)
    assert "exact value of a" in item("GUM_MODEL", "warning", nominal, cells)
    lost = "=IFERROR(B2*VLOOKUP(B1,J1:K2,2,FALSE),0)"
    assert "uncertainty of a does not reach" in item("GUM_MODEL", "warning", lost, cells)
    assert "uncertainty of a does not reach" in refusal(lost, cells, function="MC_MODEL")


@pytest.mark.parametrize(
    "formula",
    [
        "=B2*SUM(K2:INDEX(K2:K6,M1))",
        "=B2*SUM(OFFSET(K2,0,0,M1))",
        "=B2*INDEX(K2:K6,ROUND(PERCENTRANK(J2:J6,B1)*4+0.5,0))",
        '=B2*INDIRECT("K"&M1+1)',
        "=IFERROR(B2*INDEX(P2:P6,M1),0)",
    ],
)
def test_near_an_edge_that_trials_cannot_follow_monte_carlo_refuses(formula):
    cells = {**NEAR, "P4": 1}
    assert "u leaves that out" in item("GUM_MODEL", "warning", formula, cells)
    assert "Sheet1!E20" in refusal(formula, cells, function="MC_MODEL")
    assert item("MC_MODEL", "u", formula, {**FAR, "P4": 1}) > 0
