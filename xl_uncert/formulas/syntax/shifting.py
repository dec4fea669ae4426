"""Moving a formula to another cell, as Excel does for shared formulas and relative names."""

import re
from functools import lru_cache

from xl_uncert.formulas.syntax.addresses import (
    LAST_COLUMN,
    LAST_ROW,
    column_letters,
    column_number,
    parse_area,
)
from xl_uncert.formulas.syntax.references import split_reference
from xl_uncert.formulas.syntax.tokens import Kind, tokenize

_COORDINATE = re.compile(r"(?<![$A-Za-z0-9])([A-Za-z]+)|(?<![$0-9])([0-9]+)")

# Fixed text, then a relative column (or 0), then a relative row (or 0).
_Piece = tuple[str, int, int]


def shift(formula: str, down: int, across: int) -> str:
    """The formula with its relative references moved. They wrap round the sheet's edges."""
    text = ""
    for fixed, column, row in _pieces(formula):
        text += fixed
        if column:
            text += column_letters((column + across - 1) % LAST_COLUMN + 1)
        elif row:
            text += str((row + down - 1) % LAST_ROW + 1)
    return text


@lru_cache(maxsize=8192)
def _pieces(formula: str) -> tuple[_Piece, ...]:
    pieces: list[_Piece] = []
    reached = 0
    for token in tokenize(formula):
        if token.kind is not Kind.REFERENCE:
            continue
        for start, end in _addresses(token.text):
            for match in _COORDINATE.finditer(formula, token.start + start, token.start + end):
                column, row = column_number(match[1] or ""), int(match[2] or 0)
                pieces.append((formula[reached : match.start()], column, row))
                reached = match.end()
    return (*pieces, (formula[reached:], 0, 0))


def _addresses(reference: str) -> list[tuple[int, int]]:
    """Where in a reference its addresses are. `A1:Total` has one, and a table column none."""
    target = split_reference(reference).target
    start = len(reference) - len(target)
    if parse_area("", target):
        return [(start, len(reference))]
    spans = []
    for end in target.split(":") if "[" not in target else ():
        if parse_area("", end):
            spans.append((start, start + len(end)))
        start += len(end) + 1
    return spans
