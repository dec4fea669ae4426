"""Nonlinear curves, standards read back, and standard additions."""

from xl_uncert.functions.data_sets import CADMIUM, DataSet

DNASE = DataSet(
    "R, the data set DNase, run 2: an ELISA",
    {
        "xs": [
            0.04882812,
            0.04882812,
            0.1953125,
            0.1953125,
            0.390625,
            0.390625,
            0.78125,
            0.78125,
            1.5625,
            1.5625,
            3.125,
            3.125,
            6.25,
            6.25,
            12.5,
            12.5,
        ],
        "ys": [
            0.045,
            0.05,
            0.137,
            0.123,
            0.225,
            0.207,
            0.401,
            0.383,
            0.672,
            0.681,
            1.116,
            1.078,
            1.554,
            1.526,
            1.932,
            1.914,
        ],
    },
)
DECAY = DataSet(
    "Neter et al. 1996, recovery index (second-hand)",
    {
        "xs": [2, 5, 7, 10, 14, 19, 26, 31, 34, 38, 45, 52, 53, 60, 65],
        "ys": [54, 50, 45, 37, 35, 25, 20, 16, 18, 13, 8, 11, 8, 4, 6],
    },
)
DANWOOD = DataSet(
    "NIST StRD, DanWood",
    {
        "xs": [1.309, 1.471, 1.49, 1.565, 1.611, 1.68],
        "ys": [2.138, 3.421, 3.597, 4.34, 4.882, 5.66],
    },
)
ADDITIONS = DataSet(
    "Harvey's Analytical Chemistry, problem 5.9 (second-hand)",
    {"added": [0, 60, 120, 180], "ys": [0.595, 1.1781, 1.7628, 2.3426]},
)

CASES = (
    *DNASE.items(
        'CAL_FIT({ys},{xs},{item},,"4pl","1/y^2")',
        "scipy 1.17: least_squares, with first-order limits",
        {
            "n": 16,
            "dof": 12,
            "s_residual": 0.0428250188,
            "ss_residual": 0.0220077868,
            "r2": 0.997838498,
            "t_crit": 2.17881283,
            "a": 0.0210136852,
            "se_a": 0.00349428279,
            "a_lower": 0.013400297,
            "a_upper": 0.0286270734,
            "b": 1.00626237,
            "se_b": 0.0389705623,
            "b_lower": 0.92135281,
            "b_upper": 1.09117193,
            "c": 4.6740983,
            "se_c": 0.681148432,
            "c_lower": 3.19000336,
            "c_upper": 6.15819324,
            "d": 2.65762165,
            "se_d": 0.186060809,
            "d_lower": 2.25222997,
            "d_upper": 3.06301333,
        },
        1e-6,
    ),
    *DNASE.items(
        'CAL_FIT({ys},{xs},{item},,"5pl")',
        "scipy 1.17: least_squares, with first-order limits",
        {"c": 4.9856288, "g": 1.2412063, "se_g": 0.90665305},
        1e-5,
    ),
    *DNASE.items(
        'CAL_FIT({ys},{xs},{item},,"5pl-mirror")',
        "scipy 1.17: least_squares, with first-order limits",
        {"c": 4.5470037, "g": 0.8685273, "se_g": 0.24463799},
        1e-5,
    ),
    *DECAY.items(
        'CAL_FIT({ys},{xs},{item},,"exponential")',
        "scipy 1.17: least_squares, with first-order limits",
        {"a": 58.6065663, "b": -0.0395864528, "se_b": 0.001711294},
        1e-6,
    ),
    *DNASE.items(
        'CAL_X(0.9,{ys},{xs},{item},,"4pl","1/y^2")',
        "scipy 1.17: least_squares, with first-order limits",
        {
            "x": 2.34761811,
            "u": 0.167941181,
            "fieller_lower": 2.03038562,
            "fieller_upper": 2.7785709,
        },
        1e-6,
    ),
    *DANWOOD.items(
        'CAL_FIT({ys},{xs},{item},,"power")',
        "NIST StRD, certified",
        {"b": 3.8604055871, "se_a": 1.8281973860e-2},
        1e-8,
    ),
    *DANWOOD.items(
        'CAL_FIT({ys},{xs},{item},,"a*x^b; a=1; b=5")',
        "NIST StRD, certified",
        {"b": 3.8604055871, "se_a": 1.8281973860e-2},
        1e-8,
    ),
    DNASE.refusal('CAL_X(9,{ys},{xs},"x",,"4pl")', "#NUM!"),
    *CADMIUM.items(
        'CAL_FIT({ys},{xs},{item},,"line")',
        "scipy 1.17: the standards read back from linregress",
        {"rse": 0.0885643305771},
    ),
    *ADDITIONS.items(
        "STANDARD_ADDITION({ys},{added},{item})",
        "scipy 1.17: linregress, and the formula for u",
        {
            "n": 4,
            "x": 61.3127413127,
            "u": 0.19749492256,
            "dof": 2,
            "lower": 60.4629892451,
            "upper": 62.1624933804,
            "slope": 0.0097125,
            "intercept": 0.5955,
        },
    ),
)
