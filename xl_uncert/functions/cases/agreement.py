"""The bias at a decision level, relative differences, equivalence, normality and tolerance."""

from xl_uncert.functions.data_sets import PEAK_FLOW, DataSet

SLEEP = DataSet(
    "Student's sleep data",
    {
        "first": [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2],
        "second": [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4],
    },
)
NICKEL = DataSet(
    "US EPA 2009, Unified Guidance, example 10-1 (second-hand)",
    {
        "values": [
            58.8,
            1,
            262,
            56,
            8.7,
            19,
            81.5,
            331,
            14,
            64.4,
            39,
            151,
            27,
            21.4,
            578,
            3.1,
            942,
            85.6,
            10,
            637,
        ]
    },
)

CASES = (
    *PEAK_FLOW.items(
        'DEMING_FIT({mini},{wright},{item},,1.5,"relative",300)',
        "numpy: Linnet's formulas, refitted without each point",
        {
            "intercept": 59.13323933,
            "slope": 0.8692458795,
            "se_slope": 0.2406393555,
            "bias": 19.90700317,
            "se_bias": 41.85278377,
            "bias_lower": -69.30009377,
            "bias_upper": 109.1141001,
        },
        1e-7,
    ),
    *PEAK_FLOW.items(
        "PASSING_BABLOK({mini},{wright},{item},,300)",
        "numpy: the rank rule on the data, and on each of the same 2,000 resamples",
        {"bias": -4.86111111111, "bias_lower": -111.975590116, "bias_upper": 47.084239725},
    ),
    *PEAK_FLOW.items(
        'BLAND_ALTMAN({mini},{wright},{item},,,"relative")',
        "scipy 1.17, on the relative differences",
        {
            "sd": 0.120983947165,
            "bias": 0.0115831412839,
            "loa_lower": -0.225541037867,
            "loa_upper": 0.248707320435,
        },
    ),
    *SLEEP.items(
        "EQUIVALENCE_TEST({first},{second},2.4,{item})",
        "statsmodels 0.15 and scipy 1.17",
        {
            "difference": -1.58,
            "se": 0.388958723888,
            "dof": 9,
            "lower": -2.29300526703,
            "upper": -0.866994732971,
            "p": 0.0321290207214,
            "equivalent": True,
        },
    ),
    *SLEEP.items(
        'EQUIVALENCE_TEST({first},{second},2.4,{item},,"welch")',
        "statsmodels 0.15 and scipy 1.17",
        {"dof": 17.7764735162, "p": 0.173565287812, "equivalent": False},
    ),
    *NICKEL.items(
        "NORMALITY_TEST({values},{item})",
        "scipy 1.17: shapiro",
        {"n": 20, "w": 0.678888828, "p": 2.17927033e-05, "normal": False},
        1e-6,
    ),
    *NICKEL.items(
        "TOLERANCE_INTERVAL({values},{item})",
        "scipy 1.17: the exact confidence by quadrature, solved for k",
        {
            "n": 20,
            "mean": 169.525,
            "sd": 259.71747378,
            "k": 2.7603461784,
            "lower": -547.38513621,
            "upper": 886.43513621,
        },
        1e-8,
    ),
)
