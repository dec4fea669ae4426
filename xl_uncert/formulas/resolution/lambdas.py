"""LET, LAMBDA and the functions that apply one. They run here, since they may call the add-in."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from xl_uncert.core.limits import ARGUMENT_CELLS
from xl_uncert.formulas.engine import is_native
from xl_uncert.formulas.operands import (
    SKIPPED,
    Closure,
    Constant,
    Operand,
    Scope,
    UncomputableError,
    enclosed,
    error,
)
from xl_uncert.formulas.resolution.references import FUNCTION_AS_LAMBDA
from xl_uncert.formulas.resolution.resolver import Form, Resolver
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.syntax.calls import function_name, variable_name
from xl_uncert.formulas.syntax.tree import Node, Reference, parse
from xl_uncert.formulas.values import CALC, VALUE, ErrorValue, as_rows


def call(resolver: Resolver, function: Operand, nodes: Sequence[Node], scope: Scope) -> Operand:
    """Each argument is worked out once, however often the LAMBDA uses it."""
    operands = [resolver.session.settle(resolver.resolve(node, scope.in_array())) for node in nodes]
    return _apply(resolver, function, operands)


def _apply(resolver: Resolver, function: Operand, operands: Sequence[Operand]) -> Operand:
    if not isinstance(function, Closure):
        raise UncomputableError("calls something that is not a LAMBDA")
    required = [name for name in function.parameters if not name.startswith(("_xlop.", "["))]
    if not len(required) <= len(operands) <= len(function.parameters):
        return error(VALUE)
    given = [*operands, *[SKIPPED] * (len(function.parameters) - len(operands))]
    variables = dict(zip(map(variable_name, function.parameters), given, strict=True))
    scope = function.scope._replace(variables={**function.scope.variables, **variables})
    return enclosed(resolver.resolve(function.body, scope))


def _let(resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    if len(nodes) % 2 == 0:
        return error(VALUE)
    scope = scope.in_array()
    for name, node in zip(nodes[:-1:2], nodes[1::2], strict=True):
        operand = resolver.session.settle(resolver.resolve(node, scope))
        scope = scope._replace(variables={**scope.variables, variable_name(name.text): operand})
    return enclosed(resolver.resolve(nodes[-1], scope))


def _lambda(_: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    if not nodes:
        return error(VALUE)
    return Closure(tuple(node.text for node in nodes[:-1]), nodes[-1], scope.in_array())


def _is_omitted(_: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    return Constant(any(scope.variables.get(variable_name(node.text)) is SKIPPED for node in nodes))


def _function(resolver: Resolver, node: Node, count: int, scope: Scope) -> Operand:
    """A LAMBDA, or a function passed by name, as in BYROW(A1:C9, SUM)."""
    name = function_name(node.text.removeprefix(FUNCTION_AS_LAMBDA))
    if isinstance(node, Reference) and node.text.startswith(FUNCTION_AS_LAMBDA) and is_native(name):
        parameters = tuple(f"_xlpm.p_{number}" for number in range(count))
        return Closure(parameters, parse(f"{name}({','.join(parameters)})"), scope.in_array())
    return resolver.resolve(node, scope)


def _grid(resolver: Resolver, node: Node, scope: Scope) -> list[list[Operand]]:
    """Each element of an argument; those of a range stay references."""
    operand = resolver.resolve(node, scope.in_array())
    if isinstance(operand, Area) and operand.size <= ARGUMENT_CELLS.most:
        cells = [cell.area for cell in operand.cells()]
        return [[*cells[at : at + operand.width]] for at in range(0, len(cells), operand.width)]
    return [[*map(resolver.holding, row)] for row in as_rows(resolver.contents(operand))]


def _element(resolver: Resolver, function: Operand, *operands: Operand) -> Any:
    with resolver.session.temporary_cells():
        value = resolver.contents(_apply(resolver, function, operands))
    return ErrorValue(CALC) if isinstance(value, list) else value


def _map(resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    if len(nodes) < 2:
        return error(VALUE)
    grids = [_grid(resolver, node, scope) for node in nodes[:-1]]
    if len({(len(grid), len(grid[0])) for grid in grids}) > 1:
        raise UncomputableError("gives MAP arrays of different sizes")
    function = _function(resolver, nodes[-1], len(grids), scope)
    return resolver.holding(
        [
            [_element(resolver, function, *operands) for operands in zip(*rows, strict=True)]
            for rows in zip(*grids, strict=True)
        ]
    )


def _by(row_wise: bool, resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    if len(nodes) != 2:
        return error(VALUE)
    table = resolver.resolve(nodes[0], scope.in_array())
    function = _function(resolver, nodes[1], 1, scope)
    lines: Sequence[Operand]
    if isinstance(table, Area) and row_wise:
        lines = [table._replace(top=at, bottom=at) for at in range(table.top, table.bottom + 1)]
    elif isinstance(table, Area):
        lines = [table._replace(left=at, right=at) for at in range(table.left, table.right + 1)]
    elif row_wise:
        lines = [resolver.holding([row]) for row in as_rows(resolver.contents(table))]
    else:
        columns = zip(*as_rows(resolver.contents(table)), strict=True)
        lines = [resolver.holding([[value] for value in column]) for column in columns]
    values = [_element(resolver, function, line) for line in lines]
    return resolver.holding([[value] for value in values] if row_wise else [values])


def _fold(scan: bool, resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    if len(nodes) not in (2, 3):
        return error(VALUE)
    grid = _grid(resolver, nodes[-2], scope)
    function = _function(resolver, nodes[-1], 2, scope)
    start = resolver.resolve(nodes[0], scope.in_array()) if len(nodes) == 3 else SKIPPED
    # With no initial value Excel starts from the first element.
    total = None if start is SKIPPED else resolver.holding(resolver.contents(start))
    steps: list[list[Any]] = []
    for row in grid:
        steps.append([])
        for element in row:
            with resolver.session.temporary_cells():
                step = element if total is None else _apply(resolver, function, [total, element])
                value = resolver.contents(step)
            total = resolver.holding(value)
            steps[-1].append(ErrorValue(CALC) if isinstance(value, list) else value)
    return resolver.holding(steps) if scan or total is None else total


def _make_array(resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    if len(nodes) != 3:
        return error(VALUE)
    sizes = [resolver.value(resolver.resolve(node, scope)) for node in nodes[:2]]
    height, width = (int(size) if isinstance(size, float) else 0 for size in sizes)
    if min(height, width) < 1 or height * width > ARGUMENT_CELLS.most:
        raise UncomputableError("gives MAKEARRAY a size that we cannot use")
    function = _function(resolver, nodes[2], 2, scope)
    rows, columns = ([Constant(at + 1.0) for at in range(size)] for size in (height, width))
    elements = [[_element(resolver, function, row, at) for at in columns] for row in rows]
    return resolver.holding(elements)


FORMS: dict[str, Form] = {
    "LET": _let,
    "LAMBDA": _lambda,
    "ISOMITTED": _is_omitted,
    "MAP": _map,
    "BYROW": partial(_by, True),
    "BYCOL": partial(_by, False),
    "REDUCE": partial(_fold, False),
    "SCAN": partial(_fold, True),
    "MAKEARRAY": _make_array,
}
