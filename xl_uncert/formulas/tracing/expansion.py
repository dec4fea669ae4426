"""A formula's tree with names, LET and LAMBDA written out, and every reference located.

After this, all that a formula can read stands in the tree as `Cells`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from xl_uncert.core.limits import Limit
from xl_uncert.formulas.evaluation.operands import variable_name
from xl_uncert.formulas.evaluation.resolving import FUNCTION_AS_LAMBDA
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area, Cell, parse_area
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.syntax.references import area_of, split_reference
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import (
    Application,
    Call,
    Chain,
    Literal,
    Node,
    Reference,
    Unary,
    parse,
    walk,
)
from xl_uncert.formulas.tracing.source import Source, UntraceableError
from xl_uncert.formulas.values import REF, ErrorValue

# These ask where a cell is, or what formula it has, but never for its value.
_ABOUT_PLACES = frozenset(
    {"ROW", "ROWS", "COLUMN", "COLUMNS", "SHEET", "SHEETS", "AREAS", "ISREF", "ISFORMULA"}
)
# These read cells that no argument shows.
_UNSEEN = frozenset({"TABLE", "EVALUATE", "GET.CELL", "GETPIVOTDATA"})
# These stretch their third argument to the size of the one at this position.
_STRETCHING = {"SUMIF": 0, "AVERAGEIF": 0, "LOOKUP": 1}

_PARTS = Limit(20_000, "parts")

Variables = Mapping[str, Node]


@dataclass(frozen=True, slots=True)
class Cells(Reference):
    """A located reference. `finder` names what computed it, from the parts in `steering`."""

    areas: tuple[Area, ...]
    finder: str = ""
    steering: tuple[Node, ...] = ()

    @property
    def children(self) -> tuple[Node, ...]:
        return self.steering


def call_of(name: str, *arguments: Node) -> Call:
    return Call("", 0, name, arguments)


def areas_in(tree: Node) -> list[Area]:
    return [area for node in walk(tree) if isinstance(node, Cells) for area in node.areas]


def expand(formula: str, at: Cell, source: Source) -> Node:
    try:
        return _Expander(at, source).expand(parse(formula), {})
    except FormulaSyntaxError as fault:
        raise UntraceableError(f"cannot be read: {fault}") from None
    except RecursionError:
        raise UntraceableError("has names that nest too deeply, or refer to themselves") from None


class _Expander:
    def __init__(self, at: Cell, source: Source) -> None:
        self._at = at
        self._source = source
        self._open_lambdas: set[str] = set()
        self._parts = 0

    def expand(self, node: Node, variables: Variables) -> Node:
        self._grow(1)
        match node:
            case Reference():
                return _enclosed(self._reference(node, variables))
            case Call():
                return _enclosed(self._call(node, variables))
            case Application():
                arguments = self._each(node.arguments, variables)
                return _enclosed(self._apply(node.function, arguments, variables))
            case Unary(operator="#"):
                return self._spill(self.expand(node.operand, variables))
            case Unary():
                operand = self.expand(node.operand, variables)
                plain = node.operator in ("()", "+")
                return _enclosed(operand) if plain else replace(node, operand=operand)
            case Chain():
                return self._chain(replace(node, operands=self._each(node.operands, variables)))
        return node

    def _grow(self, parts: int) -> None:
        self._source.spend(parts)
        self._parts += parts
        if self._parts > _PARTS.most:
            raise UntraceableError(f"is past the limit of {_PARTS}, with its names written out")

    def _each(self, nodes: Sequence[Node], variables: Variables) -> tuple[Node, ...]:
        return tuple(self.expand(node, variables) for node in nodes)

    def _reference(self, node: Reference, variables: Variables) -> Node:
        workbook = self._source.workbook
        if variables and (bound := variables.get(variable_name(node.text))):
            # Each use counts in full, or a LET that doubles itself could grow without bound.
            self._grow(sum(1 for _ in walk(bound)))
            return bound
        if area := area_of(node.text, self._at, workbook):
            return Cells(node.text, node.start, (area,))
        book, sheet, target = split_reference(node.text)
        if book or node.text.startswith(FUNCTION_AS_LAMBDA):
            return node
        if (definition := workbook.definition(node.text, self._at)) is not None:
            return self.expand(parse(definition), {})
        if ":" in sheet:
            return Cells(node.text, node.start, self._across_sheets(node.text, sheet, target))
        return self._located(node, "", ())

    def _across_sheets(self, text: str, span: str, target: str) -> tuple[Area, ...]:
        names = self._source.workbook.sheet_names()
        ends = span.casefold().split(":")
        places = [place for place, name in enumerate(names) if name.casefold() in ends]
        if len(places) < len(set(ends)) or not (area := parse_area("", target)):
            raise UntraceableError(f"has the reference {text}, which we cannot follow")
        return tuple(area._replace(sheet=name) for name in names[places[0] : places[-1] + 1])

    def _chain(self, node: Chain) -> Node:
        if node.operators[0] in (":", " "):
            steering = tuple(part for part in node.operands if not _is_plain(part))
            return self._located(node, "a computed range" if steering else "", steering)
        return node

    def _call(self, node: Call, variables: Variables) -> Node:
        name = function_name(node.written)
        if name in _UNSEEN:
            raise UntraceableError(f"uses {name}, which hides the cells that it reads")
        if name == "LET" and len(node.arguments) % 2:
            for variable, bound in zip(node.arguments[:-1:2], node.arguments[1::2], strict=True):
                variables = {
                    **variables,
                    variable_name(variable.text): self.expand(bound, variables),
                }
            return self.expand(node.arguments[-1], variables)
        if name == "LAMBDA" and node.arguments:
            *parameters, body = node.arguments
            unbound = {variable_name(parameter.text): parameter for parameter in parameters}
            body = self.expand(body, {**variables, **unbound})
            return replace(node, arguments=(*parameters, body))
        arguments = self._each(node.arguments, variables)
        if function := variables.get(variable_name(node.written)):
            return Application(node.text, node.start, function, arguments)
        return self._named_lambda(node, arguments) or self._native(
            name, replace(node, arguments=arguments)
        )

    def _named_lambda(self, node: Call, arguments: tuple[Node, ...]) -> Node | None:
        if node.written in self._open_lambdas:
            return None
        definition = self._source.workbook.definition(node.written, self._at)
        if not definition or "LAMBDA(" not in definition.upper():
            return None
        self._open_lambdas.add(node.written)
        applied = self._apply(parse(definition), arguments, {})
        self._open_lambdas.remove(node.written)
        return applied

    def _apply(self, function: Node, arguments: tuple[Node, ...], variables: Variables) -> Node:
        if isinstance(function, Call) and function_name(function.written) == "LAMBDA":
            names = [variable_name(parameter.text) for parameter in function.arguments[:-1]]
            if function.arguments and len(names) == len(arguments):
                bound = dict(zip(names, arguments, strict=True))
                return self.expand(function.arguments[-1], {**variables, **bound})
        return Application(
            function.text, function.start, self.expand(function, variables), arguments
        )

    def _native(self, name: str, node: Call) -> Node:
        arguments = node.arguments
        if name == "INDIRECT":
            return self._located(node, name, arguments)
        if name == "OFFSET" and arguments:
            return self._located(node, name, arguments[_is_plain(arguments[0]) :])
        if name == "ANCHORARRAY" and len(arguments) == 1:
            return self._spill(arguments[0])
        if name == "SINGLE" and len(arguments) == 1:
            return Unary(node.text, node.start, "@", arguments[0])
        if name in _ABOUT_PLACES and all(map(_is_plain, arguments)):
            return replace(node, arguments=tuple(Reference(a.text, a.start) for a in arguments))
        if name in _STRETCHING and len(arguments) == 3:
            stretched = _stretched(arguments[2], arguments[_STRETCHING[name]])
            return replace(node, arguments=(*arguments[:2], stretched))
        return node

    def _located(self, node: Node, finder: str, steering: tuple[Node, ...]) -> Node:
        """Ask the evaluator where a computed reference points at present."""
        questions = [call_of("MIN", call_of(name, node)) for name in ("ROW", "COLUMN")]
        questions += [call_of(name, node) for name in ("ROWS", "COLUMNS", "SHEET")]
        numbers = []
        for question in questions:
            answer = self._source.evaluate(question, self._at)
            if answer == ErrorValue(REF):
                return Cells(REF, node.start, (), finder, steering)
            if not isinstance(answer, float):
                what = f"uses {finder}" if finder else f"has the reference {node.text}"
                raise UntraceableError(f"{what}, which we cannot follow")
            numbers.append(int(answer))
        top, left, height, width, sheet = numbers
        name = self._source.workbook.sheet_names()[sheet - 1]
        area = Area(name, top, left, top + height - 1, left + width - 1)
        return Cells(str(area), node.start, (area,), finder, steering)

    def _spill(self, anchor: Node) -> Node:
        if not isinstance(anchor, Cells) or not _is_plain(anchor):
            raise UntraceableError(f"uses the spilled range {anchor.text}#, which we cannot follow")
        first = anchor.areas[0].first
        down = self._source.run_length(first, 1, 0, LAST_ROW - first.row)
        across = self._source.run_length(first, 0, 1, LAST_COLUMN - first.column)
        area = first.area._replace(bottom=first.row + down, right=first.column + across)
        return Cells(str(area), anchor.start, (area,))


def _enclosed(node: Node) -> Node:
    """The evaluator writes a tree out as text, where operators need their brackets."""
    bare = isinstance(node, Chain) or (isinstance(node, Unary) and node.operator in "-%")
    return Unary(node.text, node.start, "()", node) if bare else node


def _is_plain(node: Node) -> bool:
    return isinstance(node, Cells) and bool(node.areas) and not node.finder


def _stretched(node: Node, pattern: Node) -> Node:
    if not (
        isinstance(node, Cells) and isinstance(pattern, Cells) and node.areas and pattern.areas
    ):
        return node
    area, shape = node.areas[0], pattern.areas[0]
    if area.size > 1 and (area.height, area.width) in (
        (shape.height, shape.width),
        (shape.width, shape.height),
    ):
        return node
    bottom = min(area.top + shape.height - 1, LAST_ROW)
    right = min(area.left + shape.width - 1, LAST_COLUMN)
    return replace(node, areas=(area, area._replace(bottom=bottom, right=right)))


def literal(value: float | str | bool | ErrorValue | None) -> Literal:
    return Literal("", 0, value)
