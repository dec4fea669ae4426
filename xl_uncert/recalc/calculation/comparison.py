"""Whether a recalculated value differs from the saved one."""

import math
from collections.abc import Callable

from xl_uncert.formulas.operands import UncomputableError
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.syntax.tree import Call, Chain, Node, Unary, parse
from xl_uncert.formulas.values import Result, Value

# LibreOffice saves 15 digits, and libraries differ in the last ones. There is no absolute
# tolerance, since a picoampere is as real a value as a megahertz.
_RELATIVE_TOLERANCE = 1e-12
# What saving 15 digits can do to a sum, as a part of its largest term.
_ROUNDING = 2e-14
# Functions in which large terms may cancel, and those that pass one of their arguments on.
_ADDING = ("SUM", "AVERAGE", "STDEV", "STDEV.S", "STDEV.P", "STDEVP", "AVEDEV")
_PASSING_ON = ("ABS", "IF", "IFERROR", "MAX", "MIN")


def identical(first: Value, second: Value) -> bool:
    return type(first) is type(second) and first == second


def agree(first: Value, second: Value, tolerance: float = _RELATIVE_TOLERANCE) -> bool:
    if type(first) is float and type(second) is float:
        return math.isclose(first, second, rel_tol=tolerance)
    return identical(first, second)


def within_rounding(
    saved: Value, value: Value, formula: str, evaluate: Callable[[Node], Result]
) -> bool:
    """Whether the last digits of the formula's terms explain a difference.

    After Goal Seek, `C36-100` is what is left of two numbers that agree to eight digits.
    """
    if type(saved) is not float or type(value) is not float:
        return False
    return abs(saved - value) <= _ROUNDING * _scale(parse(formula), evaluate)


def _scale(node: Node, evaluate: Callable[[Node], Result]) -> float:
    """How large this part would be if none of its terms cancelled."""
    size, name = _size(node, evaluate), function_name(getattr(node, "written", ""))
    match node:
        case Unary(operator="()" | "+" | "-"):
            return _scale(node.operand, evaluate)
        case Chain(operators=["+" | "-", *_]):
            return max(_scale(term, evaluate) for term in node.operands)
        case Chain(operators=["*" | "/" | "^", *_]) if size:
            # A product is as uncertain, relatively, as its most uncertain factor.
            sizes = ((_scale(part, evaluate), _size(part, evaluate)) for part in node.operands)
            return size * max((scale / own for scale, own in sizes if own), default=1.0)
        case Chain(operators=["*" | "/", *_]):
            scales = [_scale(part, evaluate) for part in node.operands]
            signed = zip(("*", *node.operators), scales, strict=True)
            return math.prod(
                1 / scale if sign == "/" and scale else scale for sign, scale in signed
            )
        case Call() if name in _ADDING or name in _PASSING_ON:
            parts = [at for at in node.arguments if name in _ADDING or _size(at, evaluate) == size]
            return max([size, *(_scale(part, evaluate) for part in parts)])
    return size


def _size(node: Node, evaluate: Callable[[Node], Result]) -> float:
    """The largest number in a part, which may be a range."""
    sizes = []
    for name in ("MAX", "MIN"):
        try:
            extreme = evaluate(Call(node.text, 0, name, (node,)))
        except UncomputableError:
            return 0.0
        sizes.append(abs(extreme) if type(extreme) is float else 0.0)
    return max(sizes)
