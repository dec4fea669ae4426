"""Finding the formula behind a call, for what Calc does not tell a Basic function.

Calc passes a skipped argument as 0, and outside an array formula it passes `A1:A5*2` as the one
product in the formula's own row. It does not say which cell is calling. So the document's
formulas are searched for the calls that could have given these arguments.
"""

import time
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from xl_uncert.formulas.resolution.parameters import parameter_kinds
from xl_uncert.formulas.syntax.addresses import Area, Cell, parse_area
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.syntax.references import split_reference
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import Call, Chain, Literal, Node, Reference, Unary, parse, walk
from xl_uncert.formulas.workbook import Range, WorkbookReader
from xl_uncert.functions.registry import all_functions
from xl_uncert.hosts.libreoffice.document import Ask
from xl_uncert.hosts.libreoffice.notation import as_excel

_DEEPEST_NAME = 20
# Nobody edits a formula by hand in a pause as short as this.
_LONGEST_PAUSE = 0.1
_SECONDS_OF_FRESH_SEARCHES = 0.2


class Site(NamedTuple):
    """`cell` is None for a call in a defined name."""

    cell: Cell | None
    call: Call
    is_array: bool


class Lookalikes:
    """Calls that cannot be told apart by their constants and plain references."""

    def __init__(self) -> None:
        self.sites: list[Site] = []
        # The places of the skipped arguments, in each way that they occur.
        self.skips: set[frozenset[int]] = set()
        self.served = 0
        self._cut: dict[int, Node | None] = {}

    def add(self, site: Site) -> None:
        self.sites.append(site)
        arguments = enumerate(site.call.arguments)
        self.skips.add(frozenset(place for place, node in arguments if _is_skipped(node)))

    def cut_to_one_cell(self, place: int, workbook: WorkbookReader | None) -> Node | None:
        """An argument that calculates with a range where Calc takes a single value from it."""
        if place not in self._cut:
            cut = (
                call.arguments[place]
                for cell, call, is_array in self.sites
                for part in _taken_as_values(call.arguments[place])
                if cell and not is_array and _is_several(part, cell, workbook, 0)
            )
            self._cut[place] = next(cut, None)
        return self._cut[place]


class _Search:
    """The calls of one function, by those of their arguments that show in the formula."""

    def __init__(self, sites: Iterable[Site]) -> None:
        self._index: dict[tuple[bool, ...], dict[Hashable, Lookalikes]] = {}
        for site in sites:
            marks = tuple(_written_mark(node, site.cell) for node in site.call.arguments)
            known = tuple(mark is not None for mark in marks)
            self._index.setdefault(known, {}).setdefault(marks, Lookalikes()).add(site)

    def giving(self, arguments: Sequence[object]) -> list[Lookalikes]:
        marks = [_passed_mark(argument) for argument in arguments]
        found = [
            groups[key]
            for known, groups in self._index.items()
            if len(known) == len(marks) and (key := tuple(map(_if_known, marks, known))) in groups
        ]
        for group in found:
            group.served += 1
        return found


class Finder:
    """Searches anew for each call, until that would slow a large recalculation down.

    Then it keeps a search until calls pause, or until more come than it has formulas for.
    """

    def __init__(self) -> None:
        self._searches: dict[tuple[str, str], _Search] = {}
        self._spent = self._last_call = 0.0

    @contextmanager
    def during_call(self) -> Iterator[None]:
        if time.monotonic() - self._last_call > _LONGEST_PAUSE:
            self._searches, self._spent = {}, 0.0
        yield
        self._last_call = time.monotonic()

    def callers(self, name: str, arguments: Sequence[object], ask: Ask) -> list[Lookalikes]:
        has_range = any(isinstance(argument, Range) for argument in arguments)
        key = (ask("identity")[0] if has_range else "", name)
        if self._spent > _SECONDS_OF_FRESH_SEARCHES and key in self._searches:
            found = self._searches[key].giving(arguments)
            if any(group.served <= len(group.sites) for group in found):
                return found
        started = time.monotonic()
        search = self._searches[key] = _Search(_sites(name, ask("calls", name)))
        self._spent += time.monotonic() - started
        return search.giving(arguments)


def _is_skipped(node: Node) -> bool:
    return isinstance(node, Literal) and node.value is None


def _if_known(mark: Hashable, known: bool) -> Hashable:
    return mark if known else None


def _sites(name: str, found: Sequence[Sequence[Any]]) -> Iterator[Site]:
    """`found` is Basic's answer: for each document its cells, then its defined names."""
    for number, formulas in enumerate(found):
        for sheet, row, column, text in formulas:
            cell = None if number % 2 else Cell(sheet, int(row) + 1, int(column) + 1)
            with suppress(FormulaSyntaxError):
                for node in walk(parse(as_excel(text))):
                    if isinstance(node, Call) and function_name(node.written) == name:
                        yield Site(cell, node, text.startswith("{"))


def _written_mark(node: Node, cell: Cell | None) -> Hashable:
    """What Calc passes for a constant or a plain reference; None for anything else."""
    if isinstance(node, Literal) and isinstance(node.value, str | float | None):
        return _passed_mark(0.0 if node.value is None else node.value)
    if isinstance(node, Unary) and node.operator == "-" and isinstance(node.operand, Literal):
        value = node.operand.value
        return _passed_mark(-value) if isinstance(value, float) else None
    return _plain_area(node.text, cell) if isinstance(node, Reference) and cell else None


def _passed_mark(argument: object) -> Hashable:
    if isinstance(argument, Range):
        return argument.area
    # Calc writes a formula's numbers with 15 digits.
    return f"{argument + 0.0:.12g}" if isinstance(argument, float) else repr(argument)[:300]


def _plain_area(text: str, at: Cell) -> Area | None:
    book, sheet, target = split_reference(text)
    return None if book or ":" in sheet else parse_area(sheet or at.sheet, target)


def _taken_as_values(node: Node) -> Iterator[Node]:
    parts: Iterable[tuple[Node, str]] = ()
    if isinstance(node, Call):
        name, count = function_name(node.written), len(node.arguments)
        kinds = "r" * count if name in all_functions() else parameter_kinds(name, count)
        parts = zip(node.arguments, kinds, strict=True)
    elif isinstance(node, Chain):
        parts = [(part, "r" if node.operators[0] in ":, " else "v") for part in node.operands]
    elif isinstance(node, Unary):
        parts = [(node.operand, "r" if node.operator == "()" else "v")]
    for part, kind in parts:
        if kind == "v":
            yield part
        if kind != "a":
            yield from _taken_as_values(part)


def _is_several(node: Node, at: Cell, workbook: WorkbookReader | None, depth: int) -> bool:
    """Where it cannot be known, the answer is yes."""
    if isinstance(node, Call):
        return function_name(node.written) in ("OFFSET", "INDIRECT")
    if isinstance(node, Unary) and node.operator == "()":
        return _is_several(node.operand, at, workbook, depth)
    if not isinstance(node, Reference):
        return isinstance(node, Chain) and node.operators[0] == ":"
    if area := _plain_area(node.text, at):
        return area.size > 1
    definition = workbook.definition(node.text, at) if workbook and depth < _DEEPEST_NAME else None
    return definition is None or _is_several(parse(definition), at, workbook, depth + 1)
