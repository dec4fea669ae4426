"""What the text in a data file may mean: a date, a unit, a row number, a line of totals."""

import re

from xl_uncert.functions.reading import number_text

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
_ROW_NUMBER = re.compile(r"(?i)(\w+[ _-])?(no|nr|number|#|№|index|id)\.?|row|unnamed.*")
_MAY_COUNT = re.compile(
    r"(?i)|[in]|point|sample|run|rep(licate|etition|eat)?\.?|reading|measurement|trial|step"
    r"|standard|level|probe|messung|punkt"
)
_SUMMARY = re.compile(
    r"(?i)(grand )?(mean|average|avg|median|sum|totals?|r?sd|cv|std?\.? ?dev\w*|standard deviation"
    r"|variance|mittelwert|summe|gemiddelde|moyenne)[.:]?"
)


def is_number(cell: Cell) -> bool:
    try:
        return isinstance(cell, float) or number_text.parse_number(cell) is not None
    except number_text.AmbiguousNumberError:
        return True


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
    return bool(_UNIT.fullmatch(text.strip("()[] ")))


def differ_in_prefix(units: set[str]) -> bool:
    """Such as mV beside V, or µg/L beside mg/L."""
    known = {unit for unit in units if is_unit(unit)}
    return len({re.sub(rf"^{_PREFIX}(?=[^/])", "", unit) for unit in known}) < len(known)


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


def names_row_numbers(heading: str) -> bool:
    return bool(_ROW_NUMBER.fullmatch(heading))


def may_name_a_count(heading: str) -> bool:
    return bool(_MAY_COUNT.fullmatch(heading))


def is_summary(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_SUMMARY.fullmatch(name_and_unit(cell)[0]))
