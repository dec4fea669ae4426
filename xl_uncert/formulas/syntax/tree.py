"""Excel formula text as a tree, with Excel's precedence.

The tree is built here from tokens, because formualizer's own has no source positions, reads the
error #N/A and the text "#N/A" alike, and refuses a sum of more than 256 terms.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError, Kind, Token, tokenize
from xl_uncert.formulas.values import ErrorValue, Value

# Excel nests 64 functions; brackets come on top. The bound keeps recursion within Python's.
_DEEPEST = 200

_BINDING = {
    **dict.fromkeys(("=", "<>", "<", ">", "<=", ">="), 1),
    "&": 2,
    "+": 3,
    "-": 3,
    "*": 4,
    "/": 4,
    "^": 5,
    ",": 8,
    " ": 9,
    ":": 10,
}
_POSTFIX_BINDING = {"%": 6, "#": 11}
_PREFIX_BINDING = 7


@dataclass(frozen=True, slots=True)
class Node:
    """`text` is this part of the formula as it was written, and `start` is where it begins."""

    text: str
    start: int

    @property
    def children(self) -> tuple["Node", ...]:
        return ()


@dataclass(frozen=True, slots=True)
class Literal(Node):
    """A value; None is an argument that was skipped."""

    value: Value


@dataclass(frozen=True, slots=True)
class ArrayLiteral(Node):
    rows: tuple[tuple[Value, ...], ...]


@dataclass(frozen=True, slots=True)
class Reference(Node):
    """A cell, a range, a defined name or a table reference: see `references`."""


@dataclass(frozen=True, slots=True)
class Unary(Node):
    """`-`, `+` or `@` before the operand; `%` or `#` after it; `()` around it."""

    operator: str
    operand: Node

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.operand,)


@dataclass(frozen=True, slots=True)
class Chain(Node):
    """Operands joined by operators of one precedence, which apply from left to right."""

    operands: tuple[Node, ...]
    operators: tuple[str, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.operands


@dataclass(frozen=True, slots=True)
class Call(Node):
    """`written` is the function's name with whatever prefix the file gave it: see `calls`."""

    written: str
    arguments: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.arguments


@dataclass(frozen=True, slots=True)
class Application(Node):
    """A LAMBDA called where it stands."""

    function: Node
    arguments: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.function, *self.arguments)


@lru_cache(maxsize=4096)
def parse(formula: str) -> Node:
    """The tree of a formula given without its `=`. Raises FormulaSyntaxError."""
    parser = _Parser(formula)
    tree = parser.expression(0)
    if parser.next is not None:
        raise FormulaSyntaxError(f"unexpected {parser.next.text!r}")
    return tree


def walk(node: Node) -> Iterator[Node]:
    """A node and all below it, in reading order."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(node.children))


def _constant(token: Token) -> Value:
    match token.kind:
        case Kind.NUMBER if math.isfinite(float(token.text)):
            return float(token.text)
        case Kind.TEXT:
            return token.text[1:-1].replace('""', '"')
        case Kind.LOGICAL:
            return token.text.upper() == "TRUE"
        case Kind.ERROR:
            return ErrorValue(token.text.upper())
    raise FormulaSyntaxError(f"unexpected {token.text!r}")


class _Parser:
    def __init__(self, formula: str) -> None:
        self._formula = formula
        self._tokens = iter(tokenize(formula))
        self._end = self._depth = 0
        self.next = next(self._tokens, None)

    def expression(self, weakest: int) -> Node:
        """Parse as far as the operators bind more strongly than `weakest`."""
        outer_depth = self._depth
        self._deepen()
        node = self._operand()
        while (binding := self._binding()) > weakest:
            self._deepen()
            if self._at(Kind.POSTFIX):
                operator = self._take().text
                node = Unary(self._since(node.start), node.start, operator, node)
            else:
                node = self._chain(node, binding)
        self._depth = outer_depth
        return node

    def _deepen(self) -> None:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise FormulaSyntaxError("it is nested too deeply")

    def _binding(self) -> int:
        if self.next and self.next.kind is Kind.INFIX:
            return _BINDING.get(self.next.text.strip() or " ", 0)
        return _POSTFIX_BINDING.get(self.next.text, 0) if self.next else 0

    def _chain(self, first: Node, binding: int) -> Chain:
        operands, operators = [first], []
        while self._binding() == binding:
            operators.append(self._take().text.strip() or " ")
            operands.append(self.expression(binding))
        return Chain(self._since(first.start), first.start, tuple(operands), tuple(operators))

    def _operand(self) -> Node:
        token = self._take()
        start = token.start
        if token.kind is Kind.REFERENCE:
            return Reference(token.text, start)
        if token.kind is Kind.PREFIX:
            operand = self.expression(_PREFIX_BINDING)
            return Unary(self._since(start), start, token.text, operand)
        if token.kind is Kind.ARRAY_OPEN:
            return self._array(start)
        node: Node
        if token.kind is Kind.CALL:
            arguments = self._arguments()
            node = Call(self._since(start), start, token.text[:-1], arguments)
        elif token.kind is Kind.OPEN:
            inner = self.expression(0)
            self._expect(Kind.CLOSE)
            node = Unary(self._since(start), start, "()", inner)
        else:
            return Literal(self._since(start), start, _constant(token))
        while self._at(Kind.OPEN):
            self._deepen()
            self._take()
            arguments = self._arguments()
            node = Application(self._since(start), start, node, arguments)
        return node

    def _arguments(self) -> tuple[Node, ...]:
        arguments: list[Node] = []
        while not self._at(Kind.CLOSE):
            if arguments:
                if not self._at(Kind.COMMA):
                    raise FormulaSyntaxError("a comma or a closing bracket is missing")
                self._take()
            skipped = self._at(Kind.COMMA) or self._at(Kind.CLOSE)
            arguments.append(Literal("", self._end, None) if skipped else self.expression(0))
        self._take()
        return tuple(arguments)

    def _array(self, start: int) -> ArrayLiteral:
        rows: list[list[Value]] = [[]]
        while True:
            negative = self._at(Kind.PREFIX) and self._take().text == "-"
            value = _constant(self._take())
            rows[-1].append(-value if negative and isinstance(value, float) else value)
            if self._at(Kind.ARRAY_CLOSE):
                self._take()
                if len(set(map(len, rows))) > 1:
                    raise FormulaSyntaxError("the rows of an array differ in length")
                return ArrayLiteral(self._since(start), start, tuple(map(tuple, rows)))
            if self._at(Kind.SEMICOLON):
                self._take()
                rows.append([])
            else:
                self._expect(Kind.COMMA)

    def _at(self, kind: Kind) -> bool:
        return self.next is not None and self.next.kind is kind

    def _take(self) -> Token:
        token = self.next
        if token is None:
            raise FormulaSyntaxError("it ends too early")
        self._end = token.end
        self.next = next(self._tokens, None)
        return token

    def _expect(self, kind: Kind) -> None:
        if (token := self._take()).kind is not kind:
            raise FormulaSyntaxError(f"unexpected {token.text!r}")

    def _since(self, start: int) -> str:
        return self._formula[start : self._end]
