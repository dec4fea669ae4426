"""Excel formula text as tokens. This is the only module that knows formualizer."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import formualizer


class FormulaSyntaxError(ValueError):
    """Text that is not a formula as Excel writes them."""


class Kind(Enum):
    NUMBER = auto()
    TEXT = auto()
    LOGICAL = auto()
    ERROR = auto()
    REFERENCE = auto()
    CALL = auto()  # the name and its opening bracket
    OPEN = auto()
    CLOSE = auto()
    ARRAY_OPEN = auto()
    ARRAY_CLOSE = auto()
    COMMA = auto()
    SEMICOLON = auto()
    PREFIX = auto()
    INFIX = auto()
    POSTFIX = auto()


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int
    end: int


_KINDS = {
    "Operand Number": Kind.NUMBER,
    "Operand Text": Kind.TEXT,
    "Operand Logical": Kind.LOGICAL,
    "Operand Error": Kind.ERROR,
    "Operand Range": Kind.REFERENCE,
    "Func Open": Kind.CALL,
    "Func Close": Kind.CLOSE,
    "Paren Open": Kind.OPEN,
    "Paren Close": Kind.CLOSE,
    "Array Open": Kind.ARRAY_OPEN,
    "Array Close": Kind.ARRAY_CLOSE,
    "Sep Arg": Kind.COMMA,
    "Sep Row": Kind.SEMICOLON,
    "OpPrefix None": Kind.PREFIX,
    "OpInfix None": Kind.INFIX,
    "OpPostfix None": Kind.POSTFIX,
}


def tokenize(formula: str) -> list[Token]:
    """The tokens of a formula given without its `=`; spaces that mean nothing are left out."""
    try:
        found = formualizer.tokenize("=" + formula).tokens()
    except (formualizer.TokenizerError, UnicodeError) as fault:
        raise FormulaSyntaxError(str(fault)) from None
    place = _character_places(formula)
    tokens: list[Token] = []
    reached = 0
    # For each open bracket, whether it holds arguments: LAMBDA(x,y,x+y)(1,2) has no union.
    holds_arguments: list[bool] = []
    for token in found:
        kind = _KINDS.get(f"{token.token_type} {token.subtype}")
        # formualizer leaves the sheet out of `Sheet1!#REF!`; the token takes it in again.
        start = reached if kind is Kind.ERROR else place[token.start - 1]
        reached = place[token.end - 1]
        if kind in (Kind.CALL, Kind.OPEN):
            applied = bool(tokens) and tokens[-1].kind is Kind.CLOSE
            holds_arguments.append(kind is Kind.CALL or applied)
        elif kind is Kind.CLOSE:
            del holds_arguments[-1:]
        elif token.value == "," and holds_arguments[-1:] == [True]:
            kind = Kind.COMMA
        if kind:
            tokens.append(Token(kind, token.value, start, reached))
    return tokens


def _character_places(text: str) -> Sequence[int]:
    """For each offset in UTF-8, which is what formualizer counts, the offset in characters."""
    if text.isascii():
        return range(len(text) + 1)
    return [index for index, character in enumerate(text + " ") for _ in character.encode()]
