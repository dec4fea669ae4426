"""Table references, such as `Readings[u]`, `Readings[[#This Row],[u]]` and `[@u]`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.values import REF, VALUE

_REFERENCE = re.compile(r"([^\[\]]*)(?:\[(.*)\])?", re.S)
_BRACKETED = r"\[((?:'.|[^\[\]'])*)\]"
_LIST = re.compile(rf"\s*{_BRACKETED}(?:\s*[,:]\s*{_BRACKETED})*\s*", re.S)
_BARE = re.compile(r"(?:'.|[^\[\]'])*", re.S)


@dataclass(frozen=True)
class Table:
    """`area` includes the header row and the totals row, where the table has them."""

    name: str
    area: Area
    columns: tuple[str, ...]
    header_rows: int = 1
    totals_rows: int = 0


def table_definition(reference: str, at: Cell, tables: Iterable[Table]) -> str | None:
    """The plain reference or error that a table reference stands for; None if it is none."""
    match = _REFERENCE.fullmatch(reference)
    items = _items(match[2] or "") if match else None
    if not match or items is None:
        return None
    name = match[1].casefold()
    for table in tables:
        if table.name.casefold() == name if name else table.area.holds(at):
            return _resolve(table, items, at)
    return None


def _items(inside: str) -> list[str] | None:
    items = ["#This Row"] if inside.startswith("@") else []
    inside = inside.removeprefix("@")
    if _LIST.fullmatch(inside):
        return items + re.findall(_BRACKETED, inside, re.S)
    if _BARE.fullmatch(inside):
        return items + [inside] * bool(inside)
    return None


def _resolve(table: Table, items: list[str], at: Cell) -> str:
    whole = table.area
    first, last = whole.top + table.header_rows, whole.bottom - table.totals_rows
    parts = {
        "#all": (whole.top, whole.bottom),
        "#headers": (whole.top, first - 1),
        "#data": (first, last),
        "#totals": (last + 1, whole.bottom),
        "#this row": (at.row, at.row),
    }
    keywords = [item.strip().casefold() for item in items if item.startswith("#")] or ["#data"]
    named = [re.sub("'(.)", r"\1", item).casefold() for item in items if not item.startswith("#")]
    columns = [column.casefold() for column in table.columns]
    if not set(keywords) <= set(parts) or not set(named) <= set(columns):
        return REF
    if "#this row" in keywords and not first <= at.row <= last:
        return VALUE
    top, bottom = min(parts[key][0] for key in keywords), max(parts[key][1] for key in keywords)
    places = [whole.left + columns.index(name) for name in named] or [whole.left, whole.right]
    return str(Area(whole.sheet, top, min(places), bottom, max(places))) if top <= bottom else REF
