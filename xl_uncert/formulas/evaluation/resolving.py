"""From references, names and the reference operators to areas."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from xl_uncert.formulas.evaluation.operands import (
    SKIPPED,
    Known,
    Operand,
    Scope,
    Several,
    UncomputableError,
    error,
    variable_name,
)
from xl_uncert.formulas.evaluation.surroundings import SCRATCH_SHEET
from xl_uncert.formulas.syntax.addresses import Area, Cell, parse_area
from xl_uncert.formulas.syntax.references import area_of, split_reference
from xl_uncert.formulas.syntax.tree import parse
from xl_uncert.formulas.values import NAME, NULL, REF, VALUE, ErrorValue

if TYPE_CHECKING:
    from xl_uncert.formulas.evaluation.evaluator import Evaluator

FUNCTION_AS_LAMBDA = "_xleta."


def reference(evaluator: "Evaluator", text: str, scope: Scope) -> Operand:
    if scope.variables and (variable := scope.variables.get(variable_name(text))) is not None:
        return Known(None) if variable is SKIPPED else variable
    sheets, cell = evaluator.sheets, scope.cell
    if area := area_of(text, cell, sheets):
        return area
    book, sheet, target = split_reference(text)
    if book or sheet.casefold().endswith((".xlsx", ".xlsm", ".xls", ".xlam")):
        raise UncomputableError("links to another file")
    if (definition := sheets.definition(text, cell)) is not None:
        # A name is always evaluated as an array formula.
        return enclosed(evaluator.lower(parse(definition), Scope(scope.caller, array=True)))
    if text.startswith(FUNCTION_AS_LAMBDA):
        return text.removeprefix(FUNCTION_AS_LAMBDA)
    if ":" in sheet:
        return _across_sheets(evaluator, sheet, target)
    if ":" in target or "[" in target:
        if parse_area(sheet, target):
            return error(REF)
        return _range_of_names(evaluator, text, scope)
    if "~" in target:
        raise UncomputableError("has a union of references as only LibreOffice writes it")
    return error(REF if parse_area(sheet, target) else NAME)


def enclosed(operand: Operand) -> Operand:
    """Engine text in brackets, so that it keeps its meaning inside other text."""
    return f"({operand})" if isinstance(operand, str) else operand


def intersect(area: Area, cell: Cell) -> Operand:
    """Implicit intersection: a range's cell in the row and column of the formula."""
    sheet, top, left, bottom, right = area
    if top == bottom and left == right:
        return area
    row = top if top == bottom else cell.row
    column = left if left == right else cell.column
    met = Cell(sheet, row, column)
    return met.area if area.holds(met) else error(VALUE)


def area_behind(evaluator: "Evaluator", operand: Operand) -> Area | Known:
    """The area that an operand refers to, or the error that a non-reference gives."""
    if isinstance(operand, Area):
        return operand
    if isinstance(operand, Several):
        return error(VALUE)
    if isinstance(operand, str) and (area := engine_reference(evaluator, operand)):
        return area
    value = evaluator.value(operand)
    return Known(value) if isinstance(value, ErrorValue) else error(VALUE)


def engine_reference(evaluator: "Evaluator", code: str) -> Area | None:
    """The cells that a function such as XLOOKUP or SWITCH returns, which only the engine knows."""
    area = evaluator.sheets.engine.reference(code)
    return area if area and area.sheet not in ("", SCRATCH_SHEET) else None


def combine(evaluator: "Evaluator", operator: str, operands: Sequence[Operand]) -> Operand:
    """The range (`:`), union (`,`) or intersection (space) of references."""
    areas: list[Area] = []
    for operand in operands:
        if isinstance(operand, Several) and operator == ",":
            areas += operand.areas
        elif isinstance(operand, Several):
            raise UncomputableError("combines references in a way that we cannot follow")
        elif isinstance(area := area_behind(evaluator, operand), Area):
            areas.append(area)
        else:
            return area
    sheets, tops, lefts, bottoms, rights = zip(*areas, strict=True)
    if len(set(sheets)) > 1:
        return error(VALUE)
    if operator == ",":
        return Several(tuple(areas), f"({','.join(map(evaluator.sheets.engine.address, areas))})")
    if operator == ":":
        return Area(sheets[0], min(tops), min(lefts), max(bottoms), max(rights))
    shared = Area(sheets[0], max(tops), max(lefts), min(bottoms), min(rights))
    return shared if shared.height > 0 and shared.width > 0 else error(NULL)


def _across_sheets(evaluator: "Evaluator", span: str, target: str) -> Operand:
    names = evaluator.sheets.sheet_names()
    folded = [name.casefold() for name in names]
    ends = span.casefold().split(":", 1)
    area = parse_area("", target)
    if area is None or not set(ends) <= set(folded):
        raise UncomputableError(f"has the reference {span}!{target}, which we cannot follow")
    first, last = sorted(map(folded.index, ends))
    areas = tuple(area._replace(sheet=name) for name in names[first : last + 1])
    return Several(areas, evaluator.sheets.engine.address(areas[0], last_sheet=names[last]))


def _range_of_names(evaluator: "Evaluator", text: str, scope: Scope) -> Operand:
    """`first:last` arrives as one token even where its ends are names or table columns."""
    depth = 0
    for position, character in enumerate(text):
        depth += (character == "[") - (character == "]")
        if character == ":" and not depth:
            ends = (text[:position], text[position + 1 :])
            return combine(evaluator, ":", [reference(evaluator, end, scope) for end in ends])
    raise UncomputableError(f"has the reference {text}, which we cannot follow")
