"""The items of decisions, comparisons, drift and control charts."""

from xl_uncert.functions.data_sets import MADE_UP, DataSet

_NO_TABLE = DataSet(MADE_UP, {})
_RESISTORS = DataSet("JCGM 106 9.5.3, resistors (second-hand)", {})
_MERCURY = DataSet("ISO 13528:2022 E.4, mercury (second-hand)", {})
_ATRAZINE = DataSet(
    "ISO 13528:2022 E.3, atrazine (second-hand)",
    {
        "values": [
            *(0.04, 0.055, 0.178, 0.202, 0.206, 0.227, 0.228, 0.23, 0.23, 0.235, 0.236, 0.237),
            *(0.243, 0.244, 0.245, 0.2555, 0.26, 0.264, 0.267, 0.27, 0.273, 0.274, 0.274),
            *(0.278, 0.2811, 0.287, 0.287, 0.288, 0.289, 0.295, 0.296, 0.311, 0.331, 0.4246),
        ]
    },
)
_NINE_LABS = DataSet(
    "Kacker 2004, table 1 (second-hand)",
    {
        "values": [61, 61.4, 62.21, 62.3, 62.34, 62.6, 62.7, 62.84, 65.9],
        "us": [0.45, 1.1, 0.3, 0.45, 0.62, 0.75, 0.26, 0.15, 1.35],
    },
)
_GAUGE = DataSet(
    "suncal's example of a drifting pressure gauge (second-hand)",
    {"ys": [180.1, 181.5, 182.2, 183, 184], "dates": [40853, 41554, 42217, 42574, 43231]},
)
_FLOW = DataSet(
    "NIST/SEMATECH e-Handbook 6.3.2.2 (second-hand)",
    {"values": [49.6, 47.6, 49.9, 51.3, 47.8, 51.2, 52.6, 52.4, 53.6, 52.1]},
)

CASES = (
    *_NO_TABLE.items(
        "CONFORMANCE(10.7,0.2,9,11,{item},,1)",
        "Computed with scipy",
        {
            "probability": 0.933192798731,
            "accept_lower": 9.4,
            "accept_upper": 10.6,
            "decision": False,
            "guard_band": 0.4,
            "tur": 2.5,
            "statement": "conditional pass",
        },
    ),
    *_RESISTORS.items(
        "DECISION_RISK(0.04,1499.8,1500.2,{item},0.02,,1500,0.12)",
        "Integrated with mpmath",
        {
            "false_accept": 0.00987829152177,
            "false_reject": 0.0690265104615,
            "false_accept_conditional": 0.0116865367765,
            "in_tolerance": 0.904419295454,
            "accepted": 0.845271076515,
        },
    ),
    *_NO_TABLE.items(
        "DECISION_RISK(0.25,-1,1,{item},,,0,0.6,,0.01)",
        "Computed with scipy's bivariate normal distribution",
        {"target_guard_band": 0.149419269081},
    ),
    *_MERCURY.items(
        "PT_SCORE(0.0135,0.044,{item},0.00108,0.0082,0.0066,1.732)",
        "Computed with numpy, from the definitions",
        {
            "difference": -0.0305,
            "percent": -69.3181818182,
            "en": -3.68766508642,
            "zeta": -7.35445471635,
            "z": -4.62121212121,
            "z_prime": -3.92544820554,
            "en_ok": False,
            "z_ok": False,
            "z_action": True,
        },
    ),
    *_ATRAZINE.items(
        "ROBUST_STATS({values},{item})",
        "Computed with scipy",
        {
            "n": 34,
            "median": 0.262,
            "made": 0.038558,
            "niqr": 0.0402340575,
            "mean": 0.257011039281,
            "sd": 0.0395199072266,
            "u": 0.0084720102179,
        },
    ),
    *_NINE_LABS.items(
        'CONSENSUS_VALUE({values},{us},{item},,"dl")',
        "Computed with statsmodels",
        {
            "n": 9,
            "value": 62.3901386045,
            "u": 0.24574966804,
            "tau": 0.536702195798,
            "chi2": 24.8018977419,
            "p": 0.00167935146371,
            "birge": 1.76074905019,
            "consistent": False,
        },
    ),
    *_GAUGE.items(
        "DRIFT_FIT(43647,{ys},{dates},{item},,175,185,0.05)",
        "Computed with statsmodels and GTC",
        {
            "value": 184.667942169,
            "u": 0.226829508771,
            "u_line": 0.153297286691,
            "dof": 3.31424964685,
            "expanded": 0.721872732119,
            "rate": 0.586744733003,
            "se_rate": 0.0317435550354,
            "limit_date": 43854,
            "due_date": 43427,
        },
    ),
    *_FLOW.items(
        "CONTROL_LIMITS({values},{item})",
        "Computed with numpy, from the definitions",
        {
            "n": 10,
            "center": 50.81,
            "sd": 2.03385239276,
            "warning_lower": 46.7422952145,
            "warning_upper": 54.8777047855,
            "action_lower": 44.7084428217,
            "action_upper": 56.9115571783,
            "mr_mean": 1.87777777778,
            "mr_upper": 6.1347,
        },
    ),
)
