"""Between Calc's English notation for formulas and addresses, and that of an .xlsx file."""

import re
from collections.abc import Collection
from functools import lru_cache

from xl_uncert.formulas.syntax.addresses import Area, parse_area, quote_sheet
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.values import REF

_QUOTED = r"'(?:[^']|'')*'"
_SHEET = rf"\$?(?:{_QUOTED}|\w+|\#REF!)"
_CORNER = r"(?:\$?(?:[A-Z]{1,3}|\#REF!)\$?(?:\d+|\#REF!)|\$?[A-Z]{1,3}|\$?\d+|\#REF!)"
_PIECE = re.compile(
    rf"""
    (?P<text>"(?:[^"]|"")*")
    | (?P<column>\[(?:'.|[^\[\]'])*\])
    | (?P<function>[^\W\d][\w.]*)(?=\s*\()
    | (?P<number>(?:\d+\.\d*|\.\d+)(?:E[-+]?\d+)?(?![\w.$]))
    | (?P<file>{_QUOTED}\#)?(?P<sheet>{_SHEET})\.(?P<first>{_CORNER})
        (?::(?:(?P<last_sheet>{_SHEET})\.)?(?P<last>{_CORNER}))?(?![\w.])
    | (?P<owner>{_QUOTED})\.
    | (?P<error>\#[A-Z/0]+[!?]?)
    | (?P<word>[\w.\\?]+)
    | (?P<sign>.)
    """,
    re.X | re.S,
)
_PREFIXED_CALL = re.compile(
    rf"""(?:"(?:[^"]|"")*")|((?:(?:{_QUOTED}|\[\d+\]|[\w.]+)!)?[\w.]+)(?=\()|{_QUOTED}"""
)
# A text, a sheet's name before a reference, or the comma between arguments.
_EXCEL_PIECE = re.compile(rf"""(?:"(?:[^"]|"")*")|(?P<sheet>{_QUOTED}|[\w.]+)!|(?P<comma>,)""")
_SIGNS = {";": ",", "|": ";", "~": ",", "!": " "}
_ADD_IN = re.compile(r"COM\.SUN\.STAR\.SHEET\.ADDIN\.ANALYSIS\.GET(\w+)")
# Calc's own CEILING and FLOOR round negative numbers otherwise than Excel's, so they get names
# that nothing here computes.
_FUNCTIONS = {
    "CEILING.XCL": "CEILING",
    "FLOOR.XCL": "FLOOR",
    "CEILING": "CALC.CEILING",
    "FLOOR": "CALC.FLOOR",
    "FORMULA": "FORMULATEXT",
}


def as_excel(formula: str, sheets: Collection[str] = ()) -> str:
    """The formula without its `=`, or the braces of an array formula.

    `sheets` tells the name `Tare` of the sheet `Data` from a name spelled `Data.Tare`.
    """
    formula = formula[2:-1] if formula.startswith("{=") else formula.removeprefix("=")
    return "".join(_translated(piece, sheets) for piece in _PIECE.finditer(formula))


def as_calc(formula: str) -> str:
    """The reverse of `as_excel`, for our own formulas: no array constants, unions or tables."""

    def translated(piece: re.Match[str]) -> str:
        if sheet := piece["sheet"]:
            return f"${sheet}." if sheet.startswith("'") else f"$'{sheet}'."
        return ";" if piece["comma"] else piece[0]

    return _EXCEL_PIECE.sub(translated, formula)


def with_bare_calls(formula: str, ours: Collection[str]) -> str:
    """Calc's formula without what Excel put before the names of our functions."""

    def bare(piece: re.Match[str]) -> str:
        name = function_name(piece[1] or "")
        return name if name in ours else piece[0]

    return _PREFIXED_CALL.sub(bare, formula)


@lru_cache(maxsize=4096)
def area_of(address: str) -> Area:
    """The area of a range's AbsoluteName, such as `$'Run 1'.$A$1:$B$5`."""
    piece = _PIECE.fullmatch(address)
    area = parse_area(_unquoted(piece["sheet"]), _corners(piece)) if piece else None
    if area is None:
        raise ValueError(f"Calc gave the address {address}, which is not within an .xlsx sheet")
    return area


def _translated(piece: re.Match[str], sheets: Collection[str]) -> str:
    if piece["sheet"]:
        return _reference(piece)
    if name := piece["function"]:
        add_in = _ADD_IN.fullmatch(name.upper())
        return add_in[1] if add_in else _FUNCTIONS.get(name.upper(), name)
    if piece["owner"]:
        return piece["owner"] + "!"
    if piece["word"]:
        sheet, dot, name = piece["word"].partition(".")
        return f"{quote_sheet(sheet)}!{name}" if dot and sheet in sheets else piece["word"]
    return _SIGNS.get(piece["sign"], piece[0])


def _reference(piece: re.Match[str]) -> str:
    if REF in piece[0]:
        return REF
    first = _unquoted(piece["sheet"])
    last = _unquoted(piece["last_sheet"]) if piece["last_sheet"] else first
    sheet = ("[1]" if piece["file"] else "") + (first if first == last else f"{first}:{last}")
    return f"{quote_sheet(sheet)}!{_corners(piece)}"


def _corners(piece: re.Match[str]) -> str:
    return f"{piece['first']}:{piece['last']}" if piece["last"] else piece["first"]


def _unquoted(sheet: str) -> str:
    sheet = sheet.removeprefix("$")
    return sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet
