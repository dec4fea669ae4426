"""What the text of a reference points at."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, Protocol

from xl_uncert.formulas.syntax.addresses import Area, Cell, parse_area

_QUALIFIED = re.compile(r"(?:'((?:[^']|'')*)'|((?:\[[^\]]*\])?[^'!\[]*))!(.*)", re.S)
_BOOK = re.compile(r"(.*\[[^\]]*\])(.*)", re.S)


class HasSheets(Protocol):
    def sheet_names(self) -> list[str]: ...


class Parts(NamedTuple):
    """`book` is empty for this workbook. `sheet` is empty if none is named, or is `First:Last`."""

    book: str
    sheet: str
    target: str


@lru_cache(maxsize=65536)
def split_reference(text: str) -> Parts:
    qualified = _QUALIFIED.fullmatch(text)
    if not qualified:
        return Parts("", "", text)
    sheet = qualified[2] if qualified[1] is None else qualified[1].replace("''", "'")
    if in_book := _BOOK.fullmatch(sheet):
        # [0] is how Excel names the workbook itself.
        return Parts("" if in_book[1] == "[0]" else in_book[1], in_book[2], qualified[3])
    return Parts("", sheet, qualified[3])


def spelled_sheet(written: str, sheets: Iterable[str]) -> str | None:
    """The sheet's name as the workbook spells it. A formula may write it in any case."""
    return next((name for name in sheets if name.casefold() == written.casefold()), None)


def area_of(text: str, at: Cell, workbook: HasSheets) -> Area | None:
    """The area of a plain reference to one sheet of this workbook, as used in the cell `at`.

    None for all else: a name or a table (ask `workbook.definition`), another file, several sheets.
    """
    book, sheet, target = split_reference(text)
    if book:
        return None
    if not sheet:
        return parse_area(at.sheet, target)
    spelled = spelled_sheet(sheet, workbook.sheet_names())
    return parse_area(spelled, target) if spelled else None
