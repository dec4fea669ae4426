"""Budgets read by their headings, units, further distributions, and the limits of Monte Carlo."""

from xl_uncert.formulas.values import NA, VALUE
from xl_uncert.functions.data_sets import MADE_UP, DataSet

_WEIGHT = DataSet(
    "EA-4/02 S2, a weight of 10 kg (second-hand)",
    {
        "inputs": (
            ("Quantity", "Estimate (g)", "Half-width (mg)", "U (mg, k=2)", "SD (mg)", "n"),
            ("ms", 10000.005, None, 45, None, None),
            ("dD", 0, 15, None, None, None),
            ("dm", 0.02, None, None, 25, 3),
            ("dC", 0, 10, None, None, None),
            ("dB", 0, 10, None, None, None),
        )
    },
    "By hand: √(22.5² + 15²/3 + 25²/3 + 2·10²/3) mg",
)
_WITHOUT_MODEL = DataSet(
    MADE_UP,
    {
        "inputs": (
            ("Source", "Value", "Distribution", "Divisor", "Sensitivity"),
            ("reference", 0.6, "normal", 2, 1),
            ("temperature", 0.3, "rectangular", "√3", 2),
        )
    },
    "By hand: √(0.3² + 0.6²/3)",
)
_SOLUTION = DataSet(
    "Eurachem QUAM A1, a cadmium standard (second-hand)",
    {
        "inputs": (
            ("Name", "Value", "Unit", "u", "Half-width", "Distribution"),
            ("m", 100.28, "mg", 0.05, None, None),
            ("P", 99.99, "%", None, 0.01, None),
            ("V", 100, "mL", None, 0.1, "triangular"),
            ("V", None, "mL", 0.02, None, None),
            ("V", None, "mL", None, 0.084, None),
        )
    },
    "Computed with GTC",
)
_COUNTS = DataSet(MADE_UP, {"inputs": (("x", 4, 2, "gamma"),)}, "scipy's gamma.ppf(0.025, 4)")
_RATIO = DataSet(MADE_UP, {"inputs": (("a", 1, 0.05), ("b", 0.4, 0.1))})

CASES = (
    _WEIGHT.example('GUM_MODEL("ms+dD+dm+dC+dB",{inputs},"u")', 0.029261749776799),
    _WITHOUT_MODEL.example('GUM_MODEL("sum",{inputs},"u")', 0.458257569495584),
    _SOLUTION.example('GUM_MODEL("m*P/V",{inputs},"u",,,,,"mg/L")', 0.83519922676844),
    _SOLUTION.refusal('GUM_MODEL("m*P/V",{inputs},"u",,,,,"mg")', VALUE),
    _COUNTS.example('MC_MODEL("x",{inputs},"lower")', 1.0898653736263, 0.01),
    _RATIO.refusal('MC_MODEL("a/b",{inputs},"u")', NA),
    *_RATIO.items(
        'MC_MODEL("a+b",{inputs},{item})',
        "By hand: a sum has a value in every trial",
        {"failed": 0, "warning": ""},
    ),
)
