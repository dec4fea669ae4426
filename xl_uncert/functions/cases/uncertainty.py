"""The items of the GUM and of Monte Carlo."""

from xl_uncert.functions.data_sets import MADE_UP, DataSet

_POWER = DataSet(MADE_UP, {"inputs": (("U", 12, 0.03, "normal", 9), ("I", 2, 0.004, "normal", 4))})
_SUM = DataSet(MADE_UP, {"inputs": (("A", 1, 0.3), ("B", 2, 0.4))})

CASES = (
    *_POWER.items(
        'GUM_MODEL("U*I",{inputs},{item})',
        "Computed with GTC and scipy",
        {
            "value": 24,
            "u": 0.0768374908492,
            "u_relative": 0.00320156211872,
            "dof": 12.5970024979,
            "k": 2.17881282967,
            "expanded": 0.167414510862,
            "lower": 23.8325854891,
            "upper": 24.1674145109,
            "u_second_order": 0.0768375845534,
        },
    ),
    *_SUM.items(
        'MC_MODEL("A+B",{inputs},{item})',
        "The exact normal distribution of the sum, by scipy",
        {
            "mean": 3,
            "u": 0.5,
            "lower": 2.02001800773,
            "upper": 3.97998199227,
            "shortest_lower": 2.02001800773,
            "shortest_upper": 3.97998199227,
            "k": 1.95996398454,
            "expanded": 0.97998199227,
        },
        0.015,
    ),
    *_POWER.items(
        'GUM_MODEL("U*I",{inputs},{item})',
        "By hand, from the figures above",
        {"statement": "24.00 ± 0.17 (k = 2.18, 95 % coverage)", "warning": ""},
    ),
    *_SUM.items(
        'MC_MODEL("A+B",{inputs},{item},,,1000000,7)',
        "By hand: as given, and the GUM is exact for this sum",
        {"trials": 1000000, "seed": 7, "gum_valid": True},
    ),
)
