"""The one rule for numbers in text, and how to tell a heading from a result.

Cells, data files, `--set` and a model's text all go by it. Either mark may be the decimal mark.
Where a mark could also group thousands, as in `1,234`, the numbers around it must settle that.
"""

import math
import re
from collections.abc import Iterable

_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": " ", "'": " "})
_SPACES = re.compile(r"[\s\u200b\ufeff]+")
_ENDS_IN_MINUTES = re.compile(r"[^'\u2019]*\d['\u2019]+\s*")
_EXPONENT = r"(?:[eE][+-]?[0-9]+)?"
# For finding a number, without its sign, inside a longer text such as a model.
POINT_NUMBER = re.compile(rf"(?:[0-9]+\.?[0-9]*|\.[0-9]+){_EXPONENT}")
COMMA_NUMBER = re.compile(rf"[0-9]+,[0-9]+{_EXPONENT}")
_PLAIN = re.compile(rf"[+-]?(?:[0-9]+(?:([.,])[0-9]*)?|([.,])[0-9]+){_EXPONENT}")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([., ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]+)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_OTHER_MARK = {",": ".", ".": ","}

# "1st run" and "2-propanol" start with a digit and are headings all the same.
_RESULT = re.compile(
    r"[<>≤≥#]|[~≈±=(]? ?[+-]? ?[.,]?\d(?!\d*(?:st|nd|rd|th)\b|[\d,]*-[^\W\d]{3})"
    r"|(?i:(?:n\.? ?[dan]\.|n\.[dan]|n/[ad]|b\.?[dq]\.?l\.?|nan|[+-]?inf|not detected)$)"
    r"|(?:nd|ND|NA|OL|[-?∞—]+)$"
    r"|(?:ca|approx)\.? ?[+-]?\d|(?i:(?:ovld|over ?(?:load|flow|range)|blo?q)$)"
)


class AmbiguousNumberError(ValueError):
    """Text such as `1,234`, whose mark may be a decimal mark or may group thousands."""


def tidy(text: str) -> str:
    """Text with plain minus signs and single spaces. The Swiss apostrophe becomes a space."""
    tidied = _SPACES.sub(" ", text.translate(_SIGNS)).strip()
    # After the last digit it is a unit, as in 12' of arc, and must not vanish.
    return f"{tidied}'" if _ENDS_IN_MINUTES.fullmatch(text) else tidied


def is_blank(text: str) -> bool:
    return not text or bool(_SPACES.fullmatch(text))


def is_heading(text: str) -> bool:
    """Whether text may be skipped as a heading: it is no number, and no result such as `<0.5`."""
    return not is_blank(text) and not _RESULT.match(tidy(text))


def is_number(text: str) -> bool:
    """Whether text is a number, even if it is ambiguous which."""
    return is_ambiguous(text) or parse_number(text) is not None


def is_ambiguous(text: str) -> bool:
    """Whether the mark in a number may be a decimal mark or may group thousands: `1,234`."""
    return bool(_EITHER_WAY.fullmatch(tidy(text)))


def decimal_marks(texts: Iterable[str]) -> frozenset[str]:
    """The decimal marks that the unambiguous numbers among these texts show."""
    marks = set()
    for text in map(tidy, texts):
        if _EITHER_WAY.fullmatch(text):
            continue
        if plain := _PLAIN.fullmatch(text):
            marks.add(plain[1] or plain[2])
        elif grouped := _GROUPED.fullmatch(text):
            marks.add(grouped[2] or _OTHER_MARK.get(grouped[1]))
    return frozenset(mark for mark in marks if mark)


def parse_number(
    text: str, marks: frozenset[str] = frozenset(), *, decimal: str = "", doubt_point: bool = False
) -> float | None:
    """The number that text stands for, or None. Raises AmbiguousNumberError.

    The other arguments settle an ambiguous number. `marks` is `decimal_marks` of its neighbours,
    and `decimal` is the mark that the user has named. Without either, `1.234` has a decimal point,
    unless `doubt_point` says that the text comes from where points group thousands.
    """
    text = tidy(text)
    if either_way := _EITHER_WAY.fullmatch(text):
        mark = either_way[1]
        is_decimal = mark == decimal if decimal else _is_decimal(mark, marks, doubt_point)
        if is_decimal is None:
            raise AmbiguousNumberError(text)
        return float(text.replace(mark, "." if is_decimal else ""))
    if not _PLAIN.fullmatch(text):
        grouped = _GROUPED.fullmatch(text)
        if not grouped:
            return None
        text = text.replace(grouped[1], "")
    number = float(text.replace(",", "."))
    return number if math.isfinite(number) else None


def _is_decimal(mark: str, marks: frozenset[str], doubt_point: bool) -> bool | None:
    if mark == ",":
        return "," in marks if len(marks) == 1 else None
    # Beside decimal commas, 1.234 is as likely a slip of the finger as a thousand.
    return None if marks == {","} or (doubt_point and not marks) else True
