"""What the REF of `--set` and `--get` points at in one workbook."""

from xl_uncert.formulas.syntax.addresses import Area, Cell, parse_area, quote_sheet
from xl_uncert.formulas.syntax.references import spelled_sheet, split_reference
from xl_uncert.formulas.syntax.tables import table_definition
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import Literal, Unary, parse
from xl_uncert.formulas.values import Value
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Element, unescape


class NoTargetError(Exception):
    """The message completes a sentence that starts with the REF."""


def find_target(book: Book, reference: str) -> Area | Element:
    """An area, or the element of a name that is not defined as one."""
    worksheets = [name for name, sheet in book.sheets.items() if sheet.part]
    # A shell takes the quotes off 'My sheet'!A1, so they are not required.
    sheet, _, target = reference.strip().rpartition("!")
    if sheet.startswith("'") and sheet.endswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    spelled = [name for name in worksheets if not sheet or name.casefold() == sheet.casefold()]
    if not spelled:
        raise NoTargetError(f"is not in this workbook, whose sheets are {', '.join(worksheets)}")
    if area := parse_area(spelled[0], target):
        if len(spelled) > 1:
            example = f"{quote_sheet(spelled[0])}!{target}"
            raise NoTargetError(f"could be on any of {len(spelled)} sheets; write it as {example}")
        return area
    element = _name(book, target, spelled, sheet_given=bool(sheet))
    if element is not None:
        return _area(book, unescape(element.text or "")) or element
    definition = table_definition(target, Cell("", 0, 0), book.tables.values())
    if area := _area(book, definition or ""):
        return area
    raise NoTargetError("is neither a cell nor a name in this workbook")


def constant_of(name: Element) -> Value:
    """The value of a name that is defined as one, such as `=0.02`."""
    try:
        node = parse(unescape(name.text or "").removeprefix("="))
    except FormulaSyntaxError:
        raise NoTargetError("is a name whose definition cannot be read") from None
    negative = isinstance(node, Unary) and node.operator == "-"
    literal = node.children[0] if negative else node
    if not isinstance(literal, Literal) or (negative and type(literal.value) is not float):
        raise NoTargetError("is a name for a formula, not for a cell or a value")
    return -literal.value if negative and isinstance(literal.value, float) else literal.value


def _name(book: Book, name: str, sheets: list[str], sheet_given: bool) -> Element | None:
    everywhere = book.names.get(("", name.casefold()))
    keys = [(sheet.casefold(), name.casefold()) for sheet in sheets]
    local = [book.names[key] for key in keys if key in book.names]
    if everywhere is not None and not (sheet_given and local):
        return everywhere
    if len(local) > 1:
        raise NoTargetError("is a name on several sheets; put the sheet before it, with a !")
    return local[0] if local else None


def _area(book: Book, definition: str) -> Area | None:
    outside, sheet, target = split_reference(definition.removeprefix("="))
    spelled = spelled_sheet(sheet, book.sheets)
    return parse_area(spelled, target) if spelled and not outside else None
