"""The arguments of one of Excel's functions, as that function takes them."""

from collections.abc import Sequence

from xl_uncert.formulas.operands import Operand, Scope
from xl_uncert.formulas.resolution.parameters import parameter_kinds
from xl_uncert.formulas.resolution.resolver import Resolver
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area
from xl_uncert.formulas.syntax.tree import Node

# These may read more cells than their third argument names.
STRETCHING = ("SUMIF", "AVERAGEIF", "LOOKUP")


def resolve_arguments(
    resolver: Resolver, function: str, nodes: Sequence[Node], scope: Scope
) -> list[Operand]:
    operands = [
        resolver.as_value(node, scope)
        if kind == "v"
        else resolver.resolve(node, scope.in_array() if kind == "a" else scope)
        for node, kind in zip(nodes, parameter_kinds(function, len(nodes)), strict=True)
    ]
    return stretched(function, operands) if function in STRETCHING else operands


def stretched(function: str, operands: list[Operand]) -> list[Operand]:
    """SUMIF sums a range the size of the one tested; LOOKUP reads on past too short a range."""
    match function, operands:
        case "SUMIF" | "AVERAGEIF", [Area() as tested, criterion, *others] if len(others) < 2:
            if isinstance(summed := others[0] if others else tested, Area):
                return [tested, criterion, _resized(summed, tested.height, tested.width)]
        case "LOOKUP", [key, Area() as searched, Area() as results] if results.size < searched.size:
            length = max(searched.height, searched.width)
            if results.height == 1:
                return [key, searched, _resized(results, 1, max(length, results.width))]
            if results.width == 1:
                return [key, searched, _resized(results, max(length, results.height), 1)]
    return operands


def _resized(area: Area, height: int, width: int) -> Area:
    bottom, right = area.top + height - 1, area.left + width - 1
    return area._replace(bottom=min(bottom, LAST_ROW), right=min(right, LAST_COLUMN))
