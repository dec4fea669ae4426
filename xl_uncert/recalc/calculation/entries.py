"""The values that `--set` is given, as what a cell would hold."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time

from xl_uncert.core import number_text
from xl_uncert.formulas.dates import date_serial
from xl_uncert.formulas.values import ErrorValue, Value
from xl_uncert.recalc.results import UsageError

_LONGEST_TEXT = 32_767
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?")
_LEADING_ZERO = re.compile(r"0\d+")
# It starts like a number, or has the letter O or l for a digit.
_MISTYPED_NUMBER = re.compile(r"[+-]?[OolI]?[.,]?\d")
_ASSIGNMENT = re.compile(r"((?:'(?:[^']|'')*'!)?[^=]+)=(.*)", re.S)


@dataclass(frozen=True)
class Typed:
    """A value as it is typed on the command line, which is read as Excel reads an entry."""

    text: str


Setting = float | str | bool | date | Typed | None


def check_settings(settings: Mapping[str, Setting]) -> None:
    """Refuse, before any file is opened, what no workbook could take."""
    for reference, setting in settings.items():
        try:
            value_of(setting, old=None, date1904=False)
        except ValueError as fault:
            raise UsageError(f"The value for {reference} {fault}.") from None


def value_of(setting: Setting, old: Value, date1904: bool) -> Value:
    if isinstance(setting, Typed):
        setting = _entry(setting.text, old)
    if isinstance(setting, date):
        moment = setting if isinstance(setting, datetime) else datetime.combine(setting, time())
        return date_serial(moment, date1904)
    if isinstance(setting, str) and len(setting) > _LONGEST_TEXT:
        raise ValueError(f"is longer than the {_LONGEST_TEXT:,} characters that a cell holds")
    if setting is None or isinstance(setting, bool | str):
        return setting
    if isinstance(setting, ErrorValue) or not hasattr(setting, "__float__"):
        raise ValueError("must be a number, text, a boolean, a date or None")
    if not math.isfinite(setting):
        raise ValueError("is not a finite number")
    return float(setting)


def _entry(text: str, old: Value) -> float | str | bool | datetime | None:
    """What the cell holds now settles whether `007` and `2026-12-20` are text."""
    if text.startswith("'"):
        return text[1:]
    tidied, replaces_number = text.strip(), type(old) is float
    if not tidied:
        return None
    if tidied.upper() in ("TRUE", "FALSE"):
        return tidied.upper() == "TRUE"
    if replaces_number and _ISO_DATE.fullmatch(tidied):
        return datetime.fromisoformat(tidied)
    if not replaces_number and _LEADING_ZERO.fullmatch(tidied):
        return text
    try:
        number = number_text.parse_number(tidied.removesuffix("%"))
    except number_text.AmbiguousNumberError:
        as_decimal, as_thousands = tidied.replace(",", "."), tidied.replace(",", "")
        raise ValueError(f"is ambiguous: write {as_decimal} or {as_thousands}") from None
    if number is not None:
        return number / 100 if tidied.endswith("%") else number
    # SUM and AVERAGE skip text, so a mistyped number would go unnoticed.
    if replaces_number and _MISTYPED_NUMBER.match(number_text.tidy(tidied)):
        raise ValueError(
            f"is not a number, but replaces one; if it is meant as text, write '{text}"
        )
    return text


def read_assignments(assignments: Iterable[str]) -> dict[str, Setting]:
    """From `REF=VALUE` as typed. A quoted sheet name may itself hold a `=`."""
    settings: dict[str, Setting] = {}
    for assignment in assignments:
        match = _ASSIGNMENT.fullmatch(assignment)
        if not match:
            raise UsageError(f"--set needs REF=VALUE, such as Sheet1!B2=10.003, not {assignment}.")
        if match[1].strip() in settings:
            raise UsageError(f"--set names {match[1].strip()} twice.")
        settings[match[1].strip()] = Typed(match[2])
    return settings
