"""Functions that ask about a reference, rather than calculate with its cells."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from xl_uncert.formulas.operands import (
    Constant,
    MultiArea,
    Operand,
    Scope,
    UncomputableError,
    error,
)
from xl_uncert.formulas.resolution.arguments import resolve_arguments
from xl_uncert.formulas.resolution.references import area_behind
from xl_uncert.formulas.resolution.resolver import Form, Resolver
from xl_uncert.formulas.syntax.addresses import Area, column_letters
from xl_uncert.formulas.syntax.tree import Node
from xl_uncert.formulas.values import NA, REF, ErrorValue

_FILE_PREFIXES = re.compile(r'("[^"]*")|_xl(?:fn|ws|pm|op|l|udf|eta)\.')
# A file holds CELL's first argument in the language of the Excel that wrote it.
_CELL_WORDS = {
    "row": "row zeile ligne fila riga rij linha wiersz строка",
    "col": "col spalte colonne columna colonna kolom coluna kolumna столбец",
    "address": "address adresse direccion indirizzo adres endereço адрес",
    "contents": "contents inhalt contenu contenido contenuto inhoud conteúdo содержимое",
}
CELL_QUESTIONS = {word: key for key, words in _CELL_WORDS.items() for word in words.split()}

Question = Callable[[Resolver, Area, Scope], Operand]


def _about(question: Question, resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    """Put a question about the argument's area, or without one about the formula's own."""
    operand = resolver.resolve(nodes[0], scope) if nodes else scope.caller
    area = area_behind(resolver, operand)
    return question(resolver, area, scope) if isinstance(area, Area) else area


def _row(_: Resolver, area: Area, scope: Scope) -> Operand:
    if area.height == 1 or not scope.array:
        return Constant(float(area.top))
    return f"SEQUENCE({area.height},1,{area.top})"


def _column(_: Resolver, area: Area, scope: Scope) -> Operand:
    if area.width == 1 or not scope.array:
        return Constant(float(area.left))
    return f"SEQUENCE(1,{area.width},{area.left})"


def _sheet(resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    operand = resolver.resolve(nodes[0], scope) if nodes else scope.caller
    name = operand.sheet if isinstance(operand, Area) else resolver.value(operand)
    names = [sheet.casefold() for sheet in resolver.sheets.sheet_names()]
    if isinstance(name, ErrorValue):
        return Constant(name)
    known = isinstance(name, str) and name.casefold() in names
    return Constant(names.index(str(name).casefold()) + 1.0) if known else error(NA)


def _sheets(resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    if not nodes:
        return Constant(float(len(resolver.sheets.sheet_names())))
    return resolver.function("SHEETS", [resolver.resolve(nodes[0], scope)])


def _spill(resolver: Resolver, area: Area, _: Scope) -> Operand:
    return resolver.sheets.spill(area.first) or error(REF)


def _is_formula(resolver: Resolver, area: Area, scope: Scope) -> Operand:
    area = area if scope.array else area.first.area
    formulas = resolver.sheets.formulas(area)
    found = [cell in formulas for cell in area.cells()]
    return Constant([[*found[at : at + area.width]] for at in range(0, area.size, area.width)])


def _formula_text(resolver: Resolver, area: Area, _: Scope) -> Operand:
    formula = resolver.sheets.formulas(area.first.area).get(area.first)
    if formula is None:
        return error(NA)
    return Constant("=" + _FILE_PREFIXES.sub(lambda match: match[1] or "", formula))


def _size(name: str, resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    operands = [resolver.resolve(node, scope.in_array()) for node in nodes]
    if len(operands) == 1 and isinstance(area := operands[0], Area):
        return Constant(float(area.height if name == "ROWS" else area.width))
    return resolver.function(name, operands)


def _is_reference(resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    operands = resolve_arguments(resolver, "ISREF", nodes, scope)
    if len(operands) == 1 and not isinstance(operands[0], str):
        return Constant(isinstance(resolver.fixed(operands[0]), Area | MultiArea))
    return resolver.function("ISREF", operands)


def _cell(resolver: Resolver, nodes: Sequence[Node], scope: Scope) -> Operand:
    """Without a reference CELL asks about the cell last changed, which a file does not record."""
    word = resolver.value(resolver.as_value(nodes[0], scope)) if len(nodes) == 2 else None
    asked = CELL_QUESTIONS.get(word.casefold()) if isinstance(word, str) else None

    def answer(_: Resolver, area: Area, scope: Scope) -> Operand:
        if asked in ("row", "col"):
            return Constant(float(area.top if asked == "row" else area.left))
        if asked == "contents":
            return resolver.holding(resolver.contents(area.first.area))
        if area.sheet != scope.cell.sheet:
            raise UncomputableError("asks CELL for an address that holds the name of the file")
        return Constant(f"${column_letters(area.left)}${area.top}")

    if not asked:
        raise UncomputableError("uses CELL for something that lies outside the cells")
    return _about(answer, resolver, nodes[1:], scope)


FORMS: dict[str, Form] = {
    "ROW": partial(_about, _row),
    "COLUMN": partial(_about, _column),
    "ROWS": partial(_size, "ROWS"),
    "COLUMNS": partial(_size, "COLUMNS"),
    "SHEET": _sheet,
    "SHEETS": _sheets,
    "ISREF": _is_reference,
    "ISFORMULA": partial(_about, _is_formula),
    "FORMULATEXT": partial(_about, _formula_text),
    "ANCHORARRAY": partial(_about, _spill),
    "CELL": _cell,
}
