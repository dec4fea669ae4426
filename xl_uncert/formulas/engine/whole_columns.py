"""Whole columns and rows, which some of the engine's functions end at their last filled cell.

Excel does not: `COUNTA(UNIQUE(A:A))` counts the empty cell too. Written `A1:A1048576`, a column is
whole for the engine as well, but slow, so it is written so only where that can change the result.
"""

import re
from collections.abc import Callable, Iterator

from xl_uncert.formulas.syntax.addresses import parse_area
from xl_uncert.formulas.syntax.tree import Call, Node, Reference, parse
from xl_uncert.formulas.values import Result

_RESHAPING = "CHOOSECOLS|CHOOSEROWS|DROP|EXPAND|[HV]STACK|SORT(BY)?|TAKE|TO(COL|ROW)|UNIQUE|WRAP.*"
_ANY_AFFECTED = re.compile(rf"\b({_RESHAPING}|FILTER|XLOOKUP)\(")
_WHOLE = re.compile(r"!([A-Z]+:[A-Z]+|\d+:\d+)\b")
# These give one value, and know about the empty rest by themselves.
_SUMMARISING = re.compile("(COUNT|SUM|AVERAGE|MAX|MIN|X?MATCH|[HV]LOOKUP|ROWS|COLUMNS).*")


def spelled_out(formula: str, evaluate: Callable[[str], Result]) -> str:
    """This text for the engine, with both corners of the ranges that it would cut short."""
    if ":" not in formula or not _WHOLE.search(formula) or not _ANY_AFFECTED.search(formula):
        return formula
    for node in reversed(list(_cut_short(parse(formula), False, evaluate))):
        sheet, _, address = node.text.rpartition("!")
        if area := parse_area("", address):
            before, after = formula[: node.start], formula[node.start + len(node.text) :]
            formula = f"{before}{sheet}!{area.a1}{after}"
    return formula


def _cut_short(node: Node, matters: bool, evaluate: Callable[[str], Result]) -> Iterator[Node]:
    match node:
        case Reference() if matters and _WHOLE.search(node.text):
            yield node
        case Call(written="FILTER", arguments=[_, test, *_]):
            last = f"INDEX({test.text},MAX(ROWS({test.text}),COLUMNS({test.text})))"
            matters = bool(_WHOLE.search(test.text)) and evaluate(f"IF({last},1,0)") == 1
        case Call(written="XLOOKUP", arguments=[_, *arrays]):
            matters = not all(isinstance(array, Reference) for array in arrays[:2])
        case Call() if not _SUMMARISING.fullmatch(node.written):
            matters = matters or bool(re.fullmatch(_RESHAPING, node.written))
        case Call():
            matters = False
    for child in node.children:
        yield from _cut_short(child, matters, evaluate)
