"""The cells that a formula may read, whichever of its branches is taken."""

from typing import NamedTuple

from xl_uncert.formulas.engine.corrections import is_reliable
from xl_uncert.formulas.operands import Operand, Scope, UncomputableError, areas_of, error
from xl_uncert.formulas.resolution.arguments import STRETCHING, resolve_arguments
from xl_uncert.formulas.resolution.information import CELL_QUESTIONS
from xl_uncert.formulas.resolution.references import is_in_another_file
from xl_uncert.formulas.resolution.resolver import Resolver
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.calls import function_name, variable_name
from xl_uncert.formulas.syntax.references import area_of
from xl_uncert.formulas.syntax.tree import Call, Chain, Node, Reference, Unary, parse, walk
from xl_uncert.formulas.values import NAME

# These ask where the cell in their first argument is, but never for its value.
_ABOUT_PLACES = {"ROW", "ROWS", "COLUMN", "COLUMNS", "SHEET", "ISREF", "ISFORMULA", "OFFSET"}
_COMPUTING_REFERENCES = {"OFFSET", "INDIRECT", "ANCHORARRAY"}
# These read cells that no argument shows.
_HIDING = {"TABLE", "EVALUATE", "GET.CELL", "GETPIVOTDATA"}


class Precedents(NamedTuple):
    """Not `complete` where a LET or LAMBDA variable steers a computed reference."""

    areas: list[Area]
    complete: bool


def precedents(resolver: Resolver, formula: str, at: Cell) -> Precedents:
    """A computed reference, such as OFFSET's, counts with the cells that it points at now."""
    search = _Search(resolver, at)
    with resolver.session.temporary_cells():
        search.visit(parse(formula))
    return Precedents(list(search.areas), search.complete)


class _Search:
    def __init__(self, resolver: Resolver, at: Cell) -> None:
        self.areas: dict[Area, None] = {}
        self.complete = True
        self._resolver, self._scope = resolver, Scope(at.area, array=True)
        self._names: set[str] = set()
        self._variables: set[str] = set()

    def visit(self, node: Node) -> None:
        children = node.children
        if isinstance(node, Reference):
            self._reference(node)
        elif isinstance(node, Call):
            children = self._call(node)
        elif (isinstance(node, Chain) and node.operators[0] == ":") or (
            isinstance(node, Unary) and node.operator == "#"
        ):
            self._locate(node)
        for child in children:
            self.visit(child)

    def _reference(self, node: Reference) -> None:
        if area := self._plain_area(node):
            self._add(area)
        elif not (self._is_variable(node) or is_in_another_file(node.text)):
            if self._follow_name(node.text):
                return
            operand = self._resolver.resolve(node, self._scope)
            if operand == error(NAME):
                raise UncomputableError(f"has the reference {node.text}, which we cannot follow")
            self._add(operand)

    def _call(self, node: Call) -> tuple[Node, ...]:
        """Gives the arguments whose values may be read, and that are yet to be visited."""
        name, arguments = function_name(node.written), node.arguments
        if name in _HIDING:
            raise UncomputableError(f"uses {name}, which hides the cells that it reads")
        if name in ("LET", "LAMBDA"):
            self._bind(name, arguments)
            return ()
        if name in _COMPUTING_REFERENCES or (name in STRETCHING and len(arguments) == 3):
            self._locate(node)
        elif not is_reliable(name):
            self._follow_name(node.written)
        if name in _ABOUT_PLACES and arguments and self._plain_area(arguments[0]):
            return arguments[1:]
        if name == "CELL" and len(arguments) == 2 and self._plain_area(arguments[1]):
            asked = CELL_QUESTIONS.get(arguments[0].text.strip('"').casefold(), "contents")
            return arguments if asked == "contents" else ()
        return arguments

    def _bind(self, name: str, arguments: tuple[Node, ...]) -> None:
        """A variable hides a defined name only in the rest of its own LET or LAMBDA."""
        outer = self._variables
        for at in range(0, len(arguments) - 1, 2 if name == "LET" else 1):
            if name == "LET":
                self.visit(arguments[at + 1])
            self._variables = self._variables | {variable_name(arguments[at].text)}
        if arguments:
            self.visit(arguments[-1])
        self._variables = outer

    def _follow_name(self, name: str) -> bool:
        if name not in self._names:
            definition = self._resolver.sheets.definition(name, self._scope.cell)
            if definition is None:
                return False
            self._names.add(name)
            # A definition sees no variable of the formula that uses it.
            outer, self._variables = self._variables, set()
            self.visit(parse(definition))
            self._variables = outer
        return True

    def _locate(self, node: Node) -> None:
        name = function_name(node.written) if isinstance(node, Call) else ""
        if any(map(self._is_variable, walk(node))):
            self.complete = False
        elif name in STRETCHING:
            self._add(resolve_arguments(self._resolver, name, node.children, self._scope)[2])
        else:
            self._add(self._resolver.resolve(node, self._scope))

    def _plain_area(self, node: Node) -> Area | None:
        plain = isinstance(node, Reference) and not self._is_variable(node)
        return area_of(node.text, self._scope.cell, self._resolver.sheets) if plain else None

    def _is_variable(self, node: Node) -> bool:
        return isinstance(node, Reference) and variable_name(node.text) in self._variables

    def _add(self, operand: Operand) -> None:
        self.areas.update(dict.fromkeys(areas_of(operand)))
