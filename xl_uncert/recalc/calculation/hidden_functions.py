"""Defined names that hide one of our functions, so that Excel gives #VALUE! for its calls."""

import re

from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.recalc.results import Finding, FindingKind
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.sheet import Place

# Text in quotes is matched only to be passed over. A call with an add-in's path is not hidden.
_CALL = re.compile(r"""'[^']*'|"[^"]*"|(?<![\w.!])(\w+)\(""")
_LAMBDA = re.compile(r"=?\s*(?:_xlfn\.)?LAMBDA\(", re.I)


def hidden_functions(book: Book) -> list[Finding]:
    """A note for each such name whose function is called. A LAMBDA is the user's own function."""
    names = {name for (_, name), each in book.names.items() if not _LAMBDA.match(each.text or "")}
    if not names:
        return []
    first_calls: dict[str, Cell] = {}
    for sheet in book.sheets.values():
        first_places: dict[str, Place] = {}
        for place, formula in sheet.formulas.items():
            first_places.setdefault(formula.source, place)
        for text, place in first_places.items():
            for called in names.intersection(map(str.casefold, _CALL.findall(text))):
                element = book.name_element(called, sheet.name)
                if element is not None and not _LAMBDA.match(element.text or ""):
                    first_calls.setdefault(element.get("name", ""), Cell(sheet.name, *place))
    if not first_calls:
        return []
    from xl_uncert.functions.registry import all_functions

    return [
        Finding(
            FindingKind.NOTE,
            "",
            f"The name {name} hides the function {name.upper()}, so Excel gives #VALUE! where "
            f"it is called, as in {cell}. Rename it in Excel's Name Manager.",
        )
        for name, cell in first_calls.items()
        if name.upper() in all_functions()
    ]
