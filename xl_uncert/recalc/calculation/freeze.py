"""`--freeze`: replacing the formulas that need the add-in by their values."""

import re
from collections.abc import Iterable, Mapping

from xl_uncert.formulas.syntax.addresses import Area, Cell, parse_area
from xl_uncert.formulas.syntax.references import split_reference
from xl_uncert.formulas.values import CALC, NA, ErrorValue, Result, as_rows
from xl_uncert.recalc.calculation.add_in_use import AddInUse
from xl_uncert.recalc.calculation.calculator import Outcome
from xl_uncert.recalc.calculation.grid import places_in
from xl_uncert.recalc.results import Finding, FindingKind
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.new_sheet import absolute
from xl_uncert.xlsx.package import escape, unescape
from xl_uncert.xlsx.patching import Patches, constant_formula

_SPILL_REFERENCE = re.compile(
    r"""'(?:[^']|'')*'|"[^"]*"|(?:_xlfn\.)?ANCHORARRAY\(((?:'(?:[^']|'')*'|[^'()])+)\)""", re.I
)
_LINK_NUMBER = re.compile(r"\[[1-9]\d*\]")
_LONGEST_FORMULA = 8_192
_LONGEST_STRING = 255


def freeze_book(book: Book, patches: Patches, outcome: Outcome, use: AddInUse) -> list[Finding]:
    """A formula that could not be computed stays a formula: its saved value may be out of date."""
    formulas = {
        Cell(name, *place): formula.text
        for name, sheet in book.sheets.items()
        for place, formula in sheet.formulas.items()
    }
    ours = {cell for cell, text in formulas.items() if use.in_formula(text, cell.sheet)}
    frozen, left = ours - outcome.kept, ours & outcome.kept
    for cell in frozen:
        del formulas[cell]
        for place in places_in(outcome.extents.get(cell, cell.area)):
            value = outcome.values[cell.sheet].get(place)
            patches.to_change(cell.sheet).set_constant(place, value)
    notes = [f"{cell} was not frozen, since it could not be computed." for cell in sorted(left)]
    if not left:
        notes += _freeze_names(outcome)
    if frozen or use.names:
        spills = {cell: extent for cell, extent in outcome.extents.items() if cell in frozen}
        _rewrite_the_rest(book, patches, formulas, spills, left)
        _forget_formulas(book, use)
        _drop_link_to_add_in(book, formulas.values())
        book.package.replace(book.part, book.root)
    return [Finding(FindingKind.NOTE, "", note) for note in notes]


def _freeze_names(outcome: Outcome) -> list[str]:
    notes = []
    for element, result in outcome.names.items():
        if (text := _literal(result)) is None:
            notes.append(f"The name {element.get('name')} could not be frozen.")
        else:
            element.text = escape(text)
    return notes


def _literal(result: Result) -> str | None:
    # A LAMBDA has no value; the cells that called it are frozen.
    rows = [[ErrorValue(NA)]] if result == ErrorValue(CALC) else as_rows(result)
    values = [value for row in rows for value in row]
    if any(v is None or (isinstance(v, str) and len(v) > _LONGEST_STRING) for v in values):
        return None
    text = ";".join(",".join(constant_formula(v) for v in row if v is not None) for row in rows)
    text = f"{{{text}}}" if len(values) > 1 else text
    return text if len(text) < _LONGEST_FORMULA else None


def _rewrite_the_rest(
    book: Book,
    patches: Patches,
    formulas: Mapping[Cell, str],
    spills: Mapping[Cell, Area],
    left: set[Cell],
) -> None:
    """`G4#` needs a formula in G4, and a shared formula needs the cell that holds its text."""
    for cell, text in formulas.items():
        if cell in left or (spills and "ANCHORARRAY" in text.upper()):
            element = patches.to_change(cell.sheet).formula((cell.row, cell.column))
            assert element is not None
            element.text = escape(_with_plain_ranges(text, cell.sheet, spills))
            if element.get("t") == "shared":
                element.attrib.clear()
    for name in book.names.values():
        name.text = escape(_with_plain_ranges(unescape(name.text or ""), "", spills))


def _with_plain_ranges(formula: str, own_sheet: str, spills: Mapping[Cell, Area]) -> str:
    def plain(match: re.Match[str]) -> str:
        _, sheet, target = split_reference(match[1] or "")
        anchor = parse_area(sheet or own_sheet, target)
        extent = spills.get(anchor.first) if anchor else None
        if extent is None:
            return match[0]
        return match[1].removesuffix(target) + absolute(extent)

    return _SPILL_REFERENCE.sub(plain, formula)


def _forget_formulas(book: Book, use: AddInUse) -> None:
    """Excel takes a file for damaged if its list of formula cells names a plain one."""
    for identity in book.parts_of_kind("calcChain"):
        book.package.remove(book.part, identity)
    for part, table in book.tables.items():
        root = book.package.parse(part)
        for element in list(root.iter("{*}calculatedColumnFormula", "{*}totalsRowFormula")):
            column = element.getparent()
            if column is not None and use.in_formula(element.text or "", table.area.sheet):
                column.remove(element)
                if element.tag.endswith("totalsRowFormula"):
                    column.attrib.pop("totalsRowFunction", "")
                book.package.replace(part, root)


def _drop_link_to_add_in(book: Book, formulas: Iterable[str]) -> None:
    """Spare the customer a question about a link. With other links, their numbers must stay."""
    links = book.parts_of_kind("externalLink")
    targets = [to.part for part in links.values() for to in book.package.relations(part).values()]
    texts = [*formulas, *(element.text or "" for element in book.names.values())]
    only_ours = all(target.casefold().endswith("xl_uncert.xlam") for target in targets)
    if targets and only_ours and not any(map(_LINK_NUMBER.search, texts)):
        for identity in links:
            book.package.remove(book.part, identity)
        for element in book.root.findall("{*}externalReferences"):
            book.root.remove(element)
