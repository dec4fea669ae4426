"""From references, names and the reference operators to areas."""

from collections.abc import Sequence

from xl_uncert.formulas.operands import (
    SKIPPED,
    Constant,
    MultiArea,
    Operand,
    Scope,
    UncomputableError,
    enclosed,
    error,
)
from xl_uncert.formulas.resolution.resolver import Resolver
from xl_uncert.formulas.syntax.addresses import Area, parse_area
from xl_uncert.formulas.syntax.calls import variable_name
from xl_uncert.formulas.syntax.references import area_of, split_reference
from xl_uncert.formulas.syntax.tree import parse
from xl_uncert.formulas.values import NAME, NULL, REF, VALUE, ErrorValue

OPERATORS = frozenset(":, ")
# How a file marks a function that is passed by name, as SUM is in BYROW(A1:C9, SUM).
FUNCTION_AS_LAMBDA = "_xleta."


def reference(resolver: Resolver, text: str, scope: Scope) -> Operand:
    if scope.variables and (variable := scope.variables.get(variable_name(text))) is not None:
        return Constant(None) if variable is SKIPPED else variable
    sheets, cell = resolver.sheets, scope.cell
    if area := area_of(text, cell, sheets):
        return area
    if is_in_another_file(text):
        raise UncomputableError("links to another file")
    if (definition := sheets.definition(text, cell)) is not None:
        # A name is always evaluated as an array formula.
        return enclosed(resolver.resolve(parse(definition), Scope(scope.caller, array=True)))
    if text.startswith(FUNCTION_AS_LAMBDA):
        return text.removeprefix(FUNCTION_AS_LAMBDA)
    _, sheet, target = split_reference(text)
    if ":" in sheet:
        return _across_sheets(sheets.sheet_names(), sheet, target)
    if parse_area(sheet, target):
        return error(REF)
    if ":" in target or "[" in target:
        return _range_of_names(resolver, text, scope)
    if "~" in target:
        raise UncomputableError("has a union of references as only LibreOffice writes it")
    return error(NAME)


def is_in_another_file(text: str) -> bool:
    book, sheet, _ = split_reference(text)
    return bool(book) or sheet.casefold().endswith((".xlsx", ".xlsm", ".xls", ".xlam"))


def area_behind(resolver: Resolver, operand: Operand) -> Area | Constant:
    """The area that an operand refers to, or the error that a non-reference gives."""
    operand = resolver.fixed(operand)
    if isinstance(operand, Area):
        return operand
    value = None if isinstance(operand, MultiArea) else resolver.value(operand)
    return Constant(value) if isinstance(value, ErrorValue) else error(VALUE)


def combine(operator: str, resolver: Resolver, operands: Sequence[Operand]) -> Operand:
    """The range (`:`), union (`,`) or intersection (space) of references."""
    areas: list[Area] = []
    for operand in operands:
        if isinstance(operand, MultiArea) and operator == ",":
            areas += operand.areas
        elif isinstance(operand, MultiArea):
            raise UncomputableError("combines references in a way that we cannot follow")
        elif isinstance(area := area_behind(resolver, operand), Area):
            areas.append(area)
        else:
            return area
    sheets, tops, lefts, bottoms, rights = zip(*areas, strict=True)
    if len(set(sheets)) > 1:
        return error(VALUE)
    if operator == ",":
        return MultiArea(tuple(areas))
    if operator == ":":
        return Area(sheets[0], min(tops), min(lefts), max(bottoms), max(rights))
    shared = Area(sheets[0], max(tops), max(lefts), min(bottoms), min(rights))
    return shared if shared.height > 0 and shared.width > 0 else error(NULL)


def _across_sheets(names: list[str], span: str, target: str) -> Operand:
    folded = [name.casefold() for name in names]
    ends = span.casefold().split(":", 1)
    area = parse_area("", target)
    if area is None or not set(ends) <= set(folded):
        raise UncomputableError(f"has the reference {span}!{target}, which we cannot follow")
    first, last = sorted(map(folded.index, ends))
    return MultiArea(tuple(area._replace(sheet=name) for name in names[first : last + 1]))


def _range_of_names(resolver: Resolver, text: str, scope: Scope) -> Operand:
    """`first:last` arrives as one token even where its ends are names or table columns."""
    depth = 0
    for position, character in enumerate(text):
        depth += (character == "[") - (character == "]")
        if character == ":" and not depth:
            ends = (text[:position], text[position + 1 :])
            return combine(":", resolver, [reference(resolver, end, scope) for end in ends])
    raise UncomputableError(f"has the reference {text}, which we cannot follow")
