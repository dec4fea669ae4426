"""Corrections of the functions of text."""

import re

from xl_uncert.formulas.engine.arrays import with_fallback
from xl_uncert.formulas.engine.session import EngineSession
from xl_uncert.formulas.operands import SKIPPED, Constant, Operand, UncomputableError
from xl_uncert.formulas.values import NA, VALUE, ErrorValue, Value, as_rows, each_element

# Of TEXTBEFORE's arguments from the third on.
_DEFAULTS: list[Value] = [1.0, 0.0, 0.0, ErrorValue(NA)]
_ELAPSED = re.compile(r"\[(?:h+|m+|s+)\]", re.I)


def formatted(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """Excel shows a negative time as a count of hours, minutes or seconds, if as nothing else."""
    form = session.value(operands[1]) if len(operands) == 2 else None
    if not isinstance(form, str) or not _ELAPSED.fullmatch(form):
        return session.call(name, operands)
    number, form = map(session.code, operands)
    return f'IF(({number})<0,"-"&TEXT(-({number}),{form}),TEXT({number},{form}))'


def beside_delimiter(session: EngineSession, name: str, operands: list[Operand]) -> Operand:
    """TEXTBEFORE and TEXTAFTER, where an array of delimiters means any one of them."""
    if len(operands) == 6 and operands[5] is not SKIPPED and session.value(operands[5]) is None:
        operands[5] = Constant("")
    if not 2 <= len(operands) <= 6 or not session.is_array(operands[1]):
        return with_fallback(session, name, operands)
    texts, marks = (session.value(f'({session.code(each)})&""') for each in operands[:2])
    delimiters = [mark for row in as_rows(marks) for mark in row]
    options = [session.value(operand) for operand in operands[2:] if operand is not SKIPPED]
    options += _DEFAULTS[len(options) :]
    nth, any_case, to_end, fallback = options
    plain = isinstance(any_case, float | bool) and not to_end
    if not (plain and isinstance(nth, float) and all(m and isinstance(m, str) for m in delimiters)):
        raise UncomputableError(f"gives {name} several delimiters in a way that we cannot follow")
    pattern = re.compile("|".join(map(re.escape, delimiters)), re.I if any_case else 0)
    count = int(nth)

    def part(text: Value, otherwise: Value) -> Value:
        if not isinstance(text, str):
            return text
        if not count or abs(count) > len(text) > 0:
            return ErrorValue(VALUE)
        matches = list(pattern.finditer(text))
        if abs(count) > len(matches):
            return otherwise
        match = matches[count - (count > 0)]
        return text[: match.start()] if name == "TEXTBEFORE" else text[match.end() :]

    return Constant(each_element(part, [texts, fallback]))


CORRECTIONS = {"TEXT": formatted, "TEXTBEFORE": beside_delimiter, "TEXTAFTER": beside_delimiter}
