"""The self-test's cases: every function's own, then those of how a spreadsheet hands over cells."""

from xl_uncert.formulas.values import DIV0, NA, VALUE, ErrorValue
from xl_uncert.functions.cases import all_cases
from xl_uncert.functions.examples import Example
from xl_uncert.functions.registry import all_functions

CELLS = "Reading cells"

# The readings 1, 2 and 6 have a variance of 7, so their mean has an uncertainty of √(7/3).
_U_OF_MEAN = 1.5275252316519468
_CELL_CASES = (
    Example(
        "U_TYPEA({values})",
        _U_OF_MEAN,
        "By hand: a header and an empty cell are skipped",
        {"values": ["Reading", 1, None, 2, 6]},
    ),
    Example(
        "U_TYPEA(A:A)",
        _U_OF_MEAN,
        'By hand: a whole column, with a formula that gives ""',
        cells={"A1": 1, "A2": '=""', "A3": 2, "A9": 6},
    ),
    Example(
        "U_TYPEA({values})",
        _U_OF_MEAN / 10,
        "By hand: numbers stored as text, with a decimal comma",
        {"values": ["0,1", "0,2", "0,6"]},
    ),
    Example(
        "U_TYPEA(A1:A4)",
        ErrorValue(DIV0),
        "The rules: an error is passed on, and not taken for an empty cell",
        cells={"A1": 1, "A2": "=1/0", "A3": 2, "A4": 6},
    ),
    Example(
        "U_TYPEA({values})",
        ErrorValue(VALUE),
        "The rules: TRUE is not the number 1",
        {"values": [6, True, 2]},
    ),
    Example(
        "CAL_Y(1,{ys},{xs})",
        ErrorValue(NA),
        "The rules: paired ranges are equal in size",
        {"ys": [1, 2, 6], "xs": [1, 2, 3, 4]},
    ),
    Example(
        'CONFORMANCE(1,1,,2,"probability")',
        0.8413447460685429,
        "scipy's normal distribution at 1: a skipped limit is no limit, and not 0",
    ),
    Example('U_CERTIFICATE(5,"")', 2.5, 'By hand: "" takes the default, k = 2'),
    Example(
        'GUM_FORMAT(4.7,0.12,2,"µΩ",",")',
        "(4,70 ± 0,12) µΩ",
        "By hand: text beyond ASCII goes there and back",
    ),
)


def selftest_cases() -> list[tuple[str, Example]]:
    """Each case with its subject, which is a function's name or CELLS."""
    by_function = {name: list(function.examples) for name, function in all_functions().items()}
    for case in all_cases():
        own = by_function[case.formula.removeprefix("INDEX(").partition("(")[0]]
        # A function's example may be one of its items' cases too.
        if not any((case.formula, case.data) == (each.formula, each.data) for each in own):
            own.append(case)
    by_function[CELLS] = list(_CELL_CASES)
    return [(name, example) for name, examples in by_function.items() for example in examples]
