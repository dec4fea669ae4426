"""The walk through a formula's tree, which gives each part to the rule for its kind."""

from functools import partial

from xl_uncert.formulas.engine.corrections import is_reliable
from xl_uncert.formulas.operands import (
    SKIPPED,
    Closure,
    Constant,
    Operand,
    Scope,
    UncomputableError,
    enclosed,
)
from xl_uncert.formulas.resolution import branching, information, lambdas, locating, references
from xl_uncert.formulas.resolution.arguments import resolve_arguments
from xl_uncert.formulas.resolution.resolver import Resolver
from xl_uncert.formulas.syntax.calls import function_name, variable_name
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.syntax.tree import (
    Application,
    ArrayLiteral,
    Call,
    Chain,
    Literal,
    Node,
    Reference,
    Unary,
)

FORMS = {**branching.FORMS, **information.FORMS, **lambdas.FORMS, **locating.FORMS}


def resolve(resolver: Resolver, node: Node, scope: Scope) -> Operand:
    if isinstance(node, Reference):
        text = node.text if scope.moved == (0, 0) else shift(node.text, *scope.moved)
        return references.reference(resolver, text, scope)
    if isinstance(node, Literal):
        return SKIPPED if node.value is None else Constant(node.value)
    if isinstance(node, Call):
        return _call(resolver, node, scope)
    if isinstance(node, Chain):
        return _chain(resolver, node, scope)
    if isinstance(node, Unary):
        return _unary(resolver, node, scope)
    if isinstance(node, ArrayLiteral):
        return Constant([list(row) for row in node.rows])
    assert isinstance(node, Application)
    return lambdas.call(resolver, resolver.resolve(node.function, scope), node.arguments, scope)


def _chain(resolver: Resolver, node: Chain, scope: Scope) -> Operand:
    if node.operators[0] in references.OPERATORS:
        operands = [resolver.resolve(operand, scope) for operand in node.operands]
        sign = node.operators[0]
        return resolver.locate(sign, partial(references.combine, sign), operands)
    result = resolver.as_value(node.operands[0], scope)
    for sign, operand in zip(node.operators, node.operands[1:], strict=True):
        result = resolver.operator(sign, [result, resolver.as_value(operand, scope)])
    return result


def _unary(resolver: Resolver, node: Unary, scope: Scope) -> Operand:
    if node.operator == "()":
        return enclosed(resolver.resolve(node.operand, scope))
    if node.operator in "@#":
        form = FORMS["SINGLE" if node.operator == "@" else "ANCHORARRAY"]
        return form(resolver, (node.operand,), scope)
    return resolver.operator(node.operator, [resolver.as_value(node.operand, scope)])


def _call(resolver: Resolver, node: Call, scope: Scope) -> Operand:
    variable = scope.variables and scope.variables.get(variable_name(node.written))
    if isinstance(variable, Closure):
        return lambdas.call(resolver, variable, node.arguments, scope)
    name = function_name(node.written)
    if form := FORMS.get(name):
        return form(resolver, node.arguments, scope)
    if is_reliable(name) and "!" not in node.written:
        return resolver.function(name, resolve_arguments(resolver, name, node.arguments, scope))
    definition = resolver.sheets.definition(node.written, scope.cell)
    if definition and "LAMBDA" in definition.upper():
        named = references.reference(resolver, node.written, scope)
        return lambdas.call(resolver, named, node.arguments, scope)
    if not resolver.in_add_in(node.written):
        raise UncomputableError(f"uses {name}, a function that xl-uncert cannot compute")
    inner = scope.in_array()
    return resolver.add_in_function(name, [resolver.resolve(n, inner) for n in node.arguments])
