"""Functions that choose. As in Excel, the branch not taken is never looked at."""

from collections.abc import Sequence
from functools import partial

from xl_uncert.formulas.operands import SKIPPED, Constant, Operand, Scope, enclosed, error
from xl_uncert.formulas.resolution.resolver import Form, Resolver
from xl_uncert.formulas.syntax.tree import ArrayLiteral, Node
from xl_uncert.formulas.values import NA, VALUE, ErrorValue, Result


def _choose(name: str, resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    """IF and CHOOSE, whose first argument picks one of the others."""
    if len(nodes) < 2 or (name == "IF" and len(nodes) > 3):
        return error(VALUE)
    # VLOOKUP(x, CHOOSE({1,2}, B:B, A:A), 2) needs no array formula.
    if isinstance(nodes[0], ArrayLiteral):
        scope = scope.in_array()
    failures = len(resolver.failures)
    decider = resolver.as_value(nodes[0], scope)
    if not resolver.is_one_value(decider, scope):
        del resolver.failures[failures:]
        return resolver.function(name, [decider, *(resolver.branch(n, scope) for n in nodes[1:])])
    position = _position(name, resolver, decider, 2 if name == "IF" else len(nodes) - 1)
    if not isinstance(position, float):
        return Constant(position)
    del resolver.failures[failures:]
    if position == len(nodes):
        return Constant(False)
    operand = resolver.resolve(nodes[int(position)], scope)
    return Constant(0.0) if operand is SKIPPED else enclosed(operand)


def _position(name: str, resolver: Resolver, decider: Operand, count: int) -> Result:
    """Which branch is taken, counted from 1, or an error."""
    if name == "IF" and isinstance(decider, Constant) and isinstance(decider.value, bool):
        return 2.0 - decider.value
    places = ",".join(map(str, range(1, count + 1)))
    return resolver.sheets.engine.evaluate(f"{name}({resolver.session.code(decider)},{places})")


def _if_error(name: str, resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    if len(nodes) != 2:
        return error(VALUE)
    failures = len(resolver.failures)
    tried = resolver.as_value(nodes[0], scope)
    if not resolver.is_one_value(tried, scope):
        return resolver.function(name, [tried, resolver.branch(nodes[1], scope)])
    value = resolver.value(tried)
    if isinstance(value, ErrorValue) and (name == "IFERROR" or value.code == NA):
        del resolver.failures[failures:]
    elif value is not None and not isinstance(value, list):
        return Constant(value)
    return resolver.function(name, [Constant(value), resolver.as_value(nodes[1], scope)])


FORMS: dict[str, Form] = {
    **{name: partial(_choose, name) for name in ("IF", "CHOOSE")},
    **{name: partial(_if_error, name) for name in ("IFERROR", "IFNA")},
}
