"""Excel's functions for which the engine needs help, or is known to be wrong."""

from collections.abc import Callable

from xl_uncert.formulas.engine import accuracy, arrays, criteria, lists, text
from xl_uncert.formulas.engine.book import is_native
from xl_uncert.formulas.engine.session import EngineSession
from xl_uncert.formulas.operands import SKIPPED, Constant, Operand
from xl_uncert.formulas.values import Value, each_element, first_value

Correction = Callable[[EngineSession, str, list[Operand]], Operand]

# The engine has these, but not what they read, or not Excel's unpublished method.
_BEYOND_THE_ENGINE = ("GETPIVOTDATA", "PHONETIC", "FORECAST.ETS")

# Known without starting the engine, which the trace of an ordinary model never needs.
COMMON = frozenset(
    """ABS AND ACOS ASIN ATAN AVERAGE COS COUNT DEGREES EXP IF IFERROR ISBLANK ISERROR ISNUMBER LN
    LOG LOG10 MAX MIN NOT OR PI POWER PRODUCT RADIANS ROUND SIN SQRT STDEV STDEV.S SUM SUMPRODUCT
    SUMSQ TAN""".split()  # noqa: SIM905
)

# Given an array at one of these positions, Excel calculates for each element and the engine does
# not. They were found by giving each of its functions an array in place of each single value.
_FOR_EACH_ELEMENT = {
    (0,): """CODE LENB LOOKUP NPV SUBTOTAL XNPV ACCRINTM COUPDAYBS COUPDAYS COUPDAYSNC COUPNCD
        COUPNUM COUPPCD DISC DURATION INTRATE MDURATION PRICEDISC RECEIVED TBILLEQ TBILLPRICE
        TBILLYIELD YIELDDISC""",
    (0, 1): "AGGREGATE",
    (0, 1, 2): "SERIESSUM",
    (0, 2): "RANK RANK.AVG RANK.EQ",
    (1,): "LARGE SMALL TRIMMEAN PERCENTILE PERCENTILE.EXC PERCENTILE.INC QUARTILE QUARTILE.EXC "
    "QUARTILE.INC",
    (1, 2): "Z.TEST ZTEST REGEXTEST",
    (1, 2, 3, 4): "REGEXREPLACE",
    (2,): "MATCH",
    (2, 3): "HLOOKUP VLOOKUP T.TEST TTEST",
}
_POSITIONS = {name: at for at, names in _FOR_EACH_ELEMENT.items() for name in names.split()}

# The engine takes a skipped argument of these for 0. None stands for an argument without default.
_DEFAULTS: dict[str, tuple[Value, ...]] = {
    "SEQUENCE": (1.0, 1.0, 1.0, 1.0),
    "RANDARRAY": (1.0, 1.0, 0.0, 1.0, False),
    "ADDRESS": (None, None, 1.0, True),
    **dict.fromkeys(("TEXTBEFORE", "TEXTAFTER"), (None, None, 1.0, 0.0, 0.0)),
}

CORRECTIONS: dict[str, Correction] = {
    **accuracy.CORRECTIONS,
    **arrays.CORRECTIONS,
    **criteria.CORRECTIONS,
    **lists.CORRECTIONS,
    **text.CORRECTIONS,
}


def is_reliable(name: str) -> bool:
    """Whether the engine, with our corrections, gives Excel's result for this function."""
    return name in COMMON or (is_native(name) and not name.startswith(_BEYOND_THE_ENGINE))


def corrected_call(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    for at, default in enumerate(_DEFAULTS.get(name, ())[: len(operands)]):
        if operands[at] is SKIPPED and default is not None:
            operands[at] = Constant(default)
    positions = [at for at in _POSITIONS.get(name, ()) if at < len(operands)]
    if spread := [at for at in positions if session.is_array(operands[at])]:
        return _for_each_element(session, name, operands, spread)
    return _call(session, name, operands)


def _call(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    correction = CORRECTIONS.get(name)
    return correction(session, name, operands) if correction else session.call(name, operands)


def _for_each_element(
    session: EngineSession, name: str, operands: list[Operand], spread: list[int]
) -> Operand:
    fixed = [session.settle(operand) for operand in operands]
    # A lookup's keys are spread too, or each element would be an array itself.
    if name in ("MATCH", "HLOOKUP", "VLOOKUP"):
        spread = [0, *spread]
    for at, operand in enumerate(fixed):
        if at not in spread and isinstance(operand, Constant) and isinstance(operand.value, list):
            fixed[at] = session.code(operand)

    def element(*values: Value) -> Value:
        given = list(fixed)
        for at, value in zip(spread, values, strict=True):
            given[at] = Constant(value)
        with session.temporary_cells():
            return first_value(session.value(_call(session, name, given)))

    return Constant(each_element(element, [session.value(fixed[at]) for at in spread]))
