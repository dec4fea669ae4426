"""Why a cell shows an error. It is worked out anew, so it holds in a workbook just opened."""

from xl_uncert.formulas.evaluation.evaluator import FAULTS, AddIn, Evaluator, reason_for
from xl_uncert.formulas.evaluation.hosted import mirrored
from xl_uncert.formulas.operands import Scope
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.syntax.tree import Call, Reference, parse, walk
from xl_uncert.formulas.values import ErrorValue, Rows
from xl_uncert.formulas.workbook import WorkbookReader

_FURTHEST_BACK = 100


def cause_of_error(cell: Cell, error: ErrorValue, workbook: WorkbookReader, add_in: AddIn) -> str:
    with mirrored(workbook) as sheets:
        evaluator = Evaluator(sheets, add_in)
        visited = [cell]
        while True:
            try:
                cause, source = _look_at(evaluator, visited[-1], error)
            except FAULTS as fault:
                reason = reason_for(fault)
                return f"The cause cannot be found, because the formula in {visited[-1]} {reason}."
            # An argument's error is a cause worth naming only if nothing lies behind it.
            passed_on = not cause or cause.endswith(f" is {error.code}.")
            if not passed_on or not source or source in visited or len(visited) > _FURTHEST_BACK:
                break
            visited.append(source)
    if not cause:
        return f"{error.code} arises in {visited[-1]}, and not from a function of xl-uncert."
    return cause if len(visited) == 1 else f"From {visited[-1]}: {cause}"


def _look_at(evaluator: Evaluator, cell: Cell, error: ErrorValue) -> tuple[str, Cell | None]:
    """The cause that our functions give in this cell, and a cell it reads that has the error."""
    formula = evaluator.sheets.formulas(cell.area).get(cell)
    if formula is None:
        return "", None
    if hidden := _hidden_function(evaluator, formula, cell):
        return (
            f"The defined name {hidden} hides the function of that name; rename it in the Name "
            "Manager."
        ), None
    scope = Scope(cell.area, array=True)
    evaluator.failures.clear()
    result = evaluator.evaluate(formula, scope)
    causes = [failure.cause for _, failure in evaluator.failures if failure == error]
    if not causes and isinstance(result, list):
        causes = [_cause_in_array(evaluator, cell, formula, result, error)]
    return causes[0] if causes else "", _source(evaluator, formula, scope, error)


def _hidden_function(evaluator: Evaluator, formula: str, cell: Cell) -> str | None:
    """Excel takes a defined name before an add-in's function that is called by its bare name."""
    for node in walk(parse(formula)):
        name = node.written.upper() if isinstance(node, Call) else ""
        if name and name == function_name(name) and evaluator.in_add_in(name):
            definition = evaluator.sheets.definition(name, cell)
            if definition is not None and "LAMBDA" not in definition.upper():
                return name
    return None


def _cause_in_array(
    evaluator: Evaluator, cell: Cell, formula: str, rows: Rows, error: ErrorValue
) -> str:
    """The array starts where the run of cells with the same formula does."""
    top, left = max(cell.row - len(rows), 1), max(cell.column - len(rows[0]), 1)
    above = evaluator.sheets.formulas(Area(cell.sheet, top, left, cell.row, cell.column))
    down = across = 0
    while above.get(cell._replace(row=cell.row - down - 1)) == formula:
        down += 1
    while above.get(cell._replace(column=cell.column - across - 1)) == formula:
        across += 1
    if down >= len(rows) > 1 or across >= len(rows[0]) > 1:
        return f"The result has {len(rows)} × {len(rows[0])} cells, and this cell lies beyond it."
    value = rows[min(down, len(rows) - 1)][min(across, len(rows[0]) - 1)]
    return value.cause if isinstance(value, ErrorValue) and value == error else ""


def _source(evaluator: Evaluator, formula: str, scope: Scope, error: ErrorValue) -> Cell | None:
    for node in walk(parse(formula)):
        area = isinstance(node, Reference) and evaluator.resolve(node, scope)
        if isinstance(area, Area):
            for row_number, row in enumerate(evaluator.sheets.values(area), area.top):
                if error in row:
                    return Cell(area.sheet, row_number, area.left + row.index(error))
    return None
