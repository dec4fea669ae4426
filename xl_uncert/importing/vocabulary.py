"""What the text in a data file may mean: a number, a date, a unit, a line of totals."""

import re
from functools import lru_cache

from xl_uncert.core import number_text
from xl_uncert.importing import words

Cell = float | str

_DATE = re.compile(
    r"\d{1,4}([-./])\d{1,2}\1\d{1,4}(?!\d)|\d{1,2}:\d\d|\d{1,2}[-. ]+[A-Za-z]{3,}[-. ]+\d"
)
_PREFIX = "[pnµμumcdhkMG]"
_SYMBOL = rf"{_PREFIX}?(?:mol|bar[ag]?|Pa|Hz|[Oo]hm|Ω|Bq|[gmsVAWJNKLlMFSTH])[²³23]?"
_UNIT = re.compile(rf"{_SYMBOL}|\S+/\S+|°\S*|%|‰|pp[mbt]|psi[ag]?|min|counts|cps|m?AU|-")
_BRACKETED = re.compile(r"(.*?)\s*[(\[]((?:[^()\[\]]|\([^()]*\))+)[)\]]")
_AFTER_MARK = re.compile(r"(.+?)(?:\s+/\s*|,\s*|\s+in\s+|_)(\S+)")
_WITH_UNIT = re.compile(r"(.*\d)(?: |(?=[%°]))(\S+)")
_NO_READING = re.compile(r"(?i)failed|invalid|missing|null")
_FAULT = re.compile(
    r"(?i)err(\W*\d+)?|error\W*\d+|fail|fault|fehler|oor|ovl|ol|time ?out|saturated|unstable"
    r"|(out of|under) ?range|no (data|peak|reading|result|signal|value)"
)
_NOT_UNITS = ("n/a", "n/d")


@lru_cache(maxsize=1 << 17)
def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or number_text.is_number(cell)


@lru_cache(maxsize=1 << 17)
def rough_value(cell: Cell) -> float | None:
    """A cell's number, for judging a column. Any doubtful mark counts as a decimal mark."""
    if isinstance(cell, float):
        return cell
    return number_text.parse_number(cell, decimal="," if "," in cell else ".")


@lru_cache(maxsize=1 << 17)
def is_reading(cell: Cell) -> bool:
    """A number, or what stands in for one, such as `<0.5` or `2.1 V`."""
    if isinstance(cell, float) or is_number(cell):
        return True
    is_label = number_text.is_heading(cell) or _DATE.match(cell) or re.fullmatch(r"#\d*|# .*", cell)
    return bool(cell) and (not is_label or bool(_NO_READING.fullmatch(cell)))


def may_mark_a_fault(cell: Cell) -> bool:
    """Unlike `overload`, these words may also head a column of remarks or errors."""
    return bool(_FAULT.fullmatch(str(cell)))


def is_unit(text: str) -> bool:
    bare = text.strip("()[] ")
    # `2-µmol/mol` names a level.
    if re.match(r"\d+[-_]", bare):
        return False
    return bool(_UNIT.fullmatch(bare)) and not is_date(bare) and bare.lower() not in _NOT_UNITS


def name_and_unit(heading: str) -> tuple[str, str]:
    """From `Pressure (bar)`, `Pressure [bar]`, `Pressure / bar` or `Pressure, bar`."""
    if bracketed := _BRACKETED.fullmatch(heading):
        return bracketed[1], bracketed[2].strip()
    marked = _AFTER_MARK.fullmatch(heading)
    return (marked[1], marked[2]) if marked and is_unit(marked[2]) else (heading, "")


def number_and_unit(cell: Cell) -> tuple[Cell, str]:
    """Splits `2.5 V`. Any other cell comes back as it is, with no unit."""
    found = _WITH_UNIT.fullmatch(cell) if isinstance(cell, str) else None
    # 1A and 2A are labels, 1/2 is no unit, and a minus may follow its number.
    if found and is_number(found[1]) and is_unit(found[2]) and not re.match(r"[-/\d]", found[2]):
        return found[1], found[2]
    return cell, ""


def is_date(cell: Cell) -> bool:
    """A date or a time of day."""
    return isinstance(cell, str) and bool(_DATE.match(cell))


def outline(cell: Cell) -> str:
    """What `S9` and `S10` have in common."""
    return re.sub(r"\d+", "0", str(cell))


def is_summary(cell: Cell) -> bool:
    return isinstance(cell, str) and words.SUMMARY.is_all_of(name_and_unit(cell)[0])
