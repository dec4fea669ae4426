"""Functions that test and choose. A branch that no input can select is never looked at."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from xl_uncert.formulas.syntax.tree import Chain, Node
from xl_uncert.formulas.tracing import scalars
from xl_uncert.formulas.tracing.expansion import Cells, call_of, literal
from xl_uncert.formulas.tracing.operands import Operand
from xl_uncert.formulas.values import NA, REF, VALUE, ErrorValue

if TYPE_CHECKING:
    from xl_uncert.formulas.tracing.translation import Translator

# Gives an operand, or NotImplemented.
Form = Callable[["Translator", Sequence[Node]], Any]


def _if(translator: "Translator", nodes: Sequence[Node]) -> Any:
    if len(nodes) not in (2, 3):
        return NotImplemented
    test = translator.value(translator.translate(nodes[0]))

    def branch(position: int) -> Operand:
        if position < len(nodes):
            operand = translator.translate(nodes[position])
            return 0.0 if operand is None else operand
        return False

    if isinstance(test, list) or scalars.varies(test):
        return translator.each(scalars.choose, test, branch(1), branch(2))
    decider = scalars.condition(test)
    return ErrorValue(VALUE) if math.isnan(decider) else branch(1 if decider else 2)


def _first_true(pairs: Sequence[tuple[Node, Node]], otherwise: Node) -> Node:
    for test, then in reversed(pairs):
        otherwise = call_of("IF", test, then, otherwise)
    return otherwise


def _equals(left: Node, right: Node) -> Node:
    return Chain("", 0, (left, right), ("=",))


def _ifs(translator: "Translator", nodes: Sequence[Node]) -> Any:
    pairs = list(zip(nodes[::2], nodes[1::2], strict=False))
    return translator.translate(_first_true(pairs, literal(ErrorValue(NA))))


def _switch(translator: "Translator", nodes: Sequence[Node]) -> Any:
    cases = zip(nodes[1::2], nodes[2::2], strict=False)
    otherwise = literal(ErrorValue(NA)) if len(nodes) % 2 or not nodes else nodes[-1]
    pairs = [(_equals(nodes[0], case), then) for case, then in cases]
    return translator.translate(_first_true(pairs, otherwise))


def _choose(translator: "Translator", nodes: Sequence[Node]) -> Any:
    if not translator.is_reached(call_of("CHOOSE", *nodes)):
        return NotImplemented
    place = call_of("INT", nodes[0])
    pairs = [(_equals(place, literal(float(at))), nodes[at]) for at in range(1, len(nodes))]
    return translator.translate(_first_true(pairs, literal(ErrorValue(VALUE))))


def _if_error(translator: "Translator", nodes: Sequence[Node]) -> Any:
    if len(nodes) != 2:
        return NotImplemented
    value = translator.value(translator.translate(nodes[0]))
    if isinstance(value, list) or scalars.varies(value) or scalars.is_error(value):
        return translator.each(scalars.if_error, value, translator.translate(nodes[1]))
    return value


def _if_not_available(translator: "Translator", nodes: Sequence[Node]) -> Any:
    """Arithmetic never gives #N/A. A trial that meets NA() itself is refused, as without IFNA."""
    value = translator.value(translator.translate(nodes[0])) if len(nodes) == 2 else None
    return value if scalars.varies(value) else NotImplemented


def _test(test: Callable[..., Any], translator: "Translator", nodes: Sequence[Node]) -> Any:
    if len(nodes) != 1:
        return NotImplemented
    return translator.each(
        lambda value: scalars.as_boolean(test(value)), translator.translate(nodes[0])
    )


def _index(translator: "Translator", nodes: Sequence[Node]) -> Any:
    """Followed where no input decides the position."""
    if len(nodes) not in (2, 3) or not translator.is_reached(nodes[0]):
        return NotImplemented
    given = [translator.value(translator.translate(node)) for node in nodes[1:]]
    places = [int(p or 0) for p in given if p is None or (isinstance(p, float) and p >= 0)]
    table = translator.translate_array(nodes[0])
    area = table.areas[0] if isinstance(table, Cells) and len(table.areas) == 1 else None
    grid = [] if area else translator.table(table)
    height, width = (area.height, area.width) if area else (len(grid), len(grid[0]))
    if len(places) < len(given) or (len(places) == 1 and min(height, width) > 1):
        return NotImplemented
    row, column = places if len(places) == 2 else (0, *places) if height == 1 else (*places, 0)
    if row > height or column > width:
        return ErrorValue(REF)
    rows = range(row - 1, row) if row else range(height)
    columns = range(column - 1, column) if column else range(width)
    if area is None:
        part = [[grid[down][across] for across in columns] for down in rows]
        return part[0][0] if len(rows) == len(columns) == 1 else part
    top, left = area.top + rows[0], area.left + columns[0]
    area = area._replace(top=top, left=left, bottom=top + len(rows) - 1)
    area = area._replace(right=left + len(columns) - 1)
    return Cells(str(area), 0, (area,))


FORMS: dict[str, Form] = {
    "IF": _if,
    "IFS": _ifs,
    "SWITCH": _switch,
    "CHOOSE": _choose,
    "IFERROR": _if_error,
    "IFNA": _if_not_available,
    "INDEX": _index,
    "ISERROR": partial(_test, scalars.is_error),
    "ISNUMBER": partial(_test, scalars.is_number),
    "ISTEXT": partial(_test, scalars.is_text),
    "ISBLANK": partial(_test, lambda value: value is None),
}
