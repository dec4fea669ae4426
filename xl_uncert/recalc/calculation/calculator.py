"""Calculating every formula of a workbook, each after the cells that it turns out to read."""

from collections import defaultdict
from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from functools import partial

from xl_uncert.formulas.compiling.compiler import Compiler
from xl_uncert.formulas.compiling.steps import Step, UnsureError
from xl_uncert.formulas.engine import EngineError
from xl_uncert.formulas.engine.sheets import SCRATCH_SHEET
from xl_uncert.formulas.evaluation.evaluator import Evaluator
from xl_uncert.formulas.operands import Scope, UncomputableError
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area, Cell
from xl_uncert.formulas.values import (
    SPILL,
    ErrorValue,
    FormulaError,
    Result,
    Value,
    as_rows,
    element_at,
    first_value,
)
from xl_uncert.recalc.calculation.comparison import agree, within_rounding
from xl_uncert.recalc.calculation.filled_formulas import Original, Originals
from xl_uncert.recalc.calculation.grid import Grid, KeptDependency, places_in
from xl_uncert.recalc.calculation.live_sheets import LiveSheets
from xl_uncert.recalc.calculation.order import Order
from xl_uncert.recalc.calculation.our_functions import OurFunctions
from xl_uncert.recalc.calculation.regional import LocaleEvidence, WatchedBook
from xl_uncert.recalc.results import Finding, FindingKind
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.errors import FileError
from xl_uncert.xlsx.package import Element, unescape
from xl_uncert.xlsx.sheet import Formula, Place

_MOST_PASSES = 30
_AS_DISPLAYED = 'is in a workbook set to "precision as displayed"'

# What ends the fast path for a cell. A KeyError is a reference that wraps round the sheet's edge.
_DOUBTS = (UnsureError, UncomputableError, FormulaError, KeyError, RecursionError)

Claims = dict[str, dict[Place, Place]]


@dataclass
class Outcome:
    """`values` has every cell, by sheet. `kept` has the formulas that were not computed.

    `names` has the values of the names that were asked for; None where there is no sure one.
    """

    values: dict[str, dict[Place, Value]]
    extents: dict[Cell, Area]
    findings: dict[Cell, Finding] = field(default_factory=dict)
    kept: set[Cell] = field(default_factory=set)
    names: dict[Element, Result] = field(default_factory=dict)


def calculate_book(
    book: Book,
    locales: LocaleEvidence,
    names: Mapping[Element, str],
    doubtful: Set[Cell] | None = None,
) -> Outcome:
    """Calculate all formulas, and the `names`, each as seen from the sheet that it maps to.

    Given `doubtful` cells, a result that agrees with the saved value goes on as that value, and
    in those cells so does one that differs by no more than the rounding of its terms.

    A spill that grows may cover cells already read as empty, so it calls for another pass.
    """
    claims: Claims = defaultdict(dict)
    fatal: dict[Cell, str] = {}
    for _ in range(_MOST_PASSES):
        locales.start_pass()
        calculation, known = _Pass(book, claims, fatal, locales, doubtful), len(fatal)
        try:
            outcome = calculation.run(names)
        except EngineError:
            if len(fatal) == known:
                raise
            continue
        if not calculation.spill_grew and not locales.guessed_too_early:
            return outcome
    raise FileError("Its formulas do not come to a result. Recalculate it in Excel.")


class _Pass:
    """`fatal` collects the formulas that stop the engine, for the next pass to keep."""

    def __init__(
        self,
        book: Book,
        claims: Claims,
        fatal: dict[Cell, str],
        locales: LocaleEvidence,
        doubtful: Set[Cell] | None,
    ) -> None:
        self.spill_grew = False
        self._book, self._claims, self._fatal = book, claims, fatal
        self._locales, self._doubtful = locales, doubtful
        self._grids = {name: Grid(sheet, claims[name]) for name, sheet in book.sheets.items()}
        self._engine = WatchedBook([*book.sheets, SCRATCH_SHEET], book.date1904)
        self._sheets = LiveSheets(book, self._grids, self._engine)
        self._evaluator = Evaluator(self._sheets, OurFunctions(book))
        anywhere = Scope(Cell(book.sheet_names[0], 1, 1).area, array=False)
        evaluate = partial(self._evaluator.evaluate, scope=anywhere)
        self._compiler = Compiler(self._sheets, self._grids.__getitem__, evaluate)
        self._originals = {name: Originals(partial(self._compile, name)) for name in book.sheets}
        self._outcome = Outcome({}, self._sheets.extents)

    def run(self, names: Mapping[Element, str]) -> Outcome:
        circular = partial(self._keep, reason="is part of a circular reference")
        order = Order(self._grids, self._compute, circular)
        try:
            for name in self._grids:
                order.calculate_sheet(name)
            self._outcome.names = {name: self._name(name, sheet) for name, sheet in names.items()}
        finally:
            self._engine.close()
        self._outcome.values = {name: grid.results() for name, grid in self._grids.items()}
        return self._outcome

    def _compile(self, sheet: str, formula: str, place: Place) -> Step:
        return self._compiler.compile(formula, Cell(sheet, *place))

    def _name(self, name: Element, sheet: str) -> Result:
        scope = Scope(Cell(sheet, 1, 1).area, array=True)
        try:
            return self._evaluator.evaluate(unescape(name.text or ""), scope)
        except (UncomputableError, KeptDependency):
            return None

    def _compute(self, sheet: str, place: Place) -> None:
        """By the fast path if it is sure, and else by the evaluator."""
        formula = self._grids[sheet].sheet.formulas[place]
        obstacle = formula.obstacle or (self._fatal and self._fatal.get(Cell(sheet, *place)))
        if obstacle or self._book.precision_as_displayed:
            self._keep(Cell(sheet, *place), obstacle or _AS_DISPLAYED)
            return
        original = self._originals[sheet][formula.source, formula.origin]
        try:
            if formula.extent is None:
                try:
                    self._put(sheet, place, original.step(*place))
                    return
                except _DOUBTS:
                    pass
            self._evaluate(Cell(sheet, *place), formula, original)
        except UncomputableError as reason:
            self._keep(Cell(sheet, *place), str(reason))
        except KeptDependency as reading:
            finding = self._outcome.findings[reading.cell]
            self._keep(Cell(sheet, *place), origin=finding.origin or finding.cell)
        except EngineError as fault:
            self._fatal[Cell(sheet, *place)] = f"cannot be calculated, because {fault}"
            raise

    def _evaluate(self, cell: Cell, formula: Formula, original: Original) -> None:
        caller = formula.extent if formula.extent and not formula.spills else cell.area
        moved = cell.row - original.place[0], cell.column - original.place[1]
        scope = Scope(caller, formula.extent is not None, {}, moved)

        def evaluate() -> Result:
            self._evaluator.failures.clear()
            self._sheets.read.clear()
            return self._evaluator.evaluate(original.text, scope)

        result = self._locales.evaluate(cell, evaluate, self._engine, self._sheets)
        self._note_failure(cell, result)
        self._store(cell, formula, result)

    def _note_failure(self, cell: Cell, result: Result) -> None:
        shown = first_value(result)
        for function, failure in self._evaluator.failures:
            if failure == shown:
                message = f"{function} gives {failure.code}: {failure.cause}"
                self._outcome.findings[cell] = Finding(FindingKind.ERROR, str(cell), message)
                return

    def _store(self, cell: Cell, formula: Formula, result: Result) -> None:
        anchor = (cell.row, cell.column)
        if formula.extent is None:
            self._put(cell.sheet, anchor, first_value(result))
            return
        rows, extent = as_rows(result), formula.extent
        if formula.spills:
            extent = extent._replace(
                bottom=cell.row + len(rows) - 1, right=cell.column + len(rows[0]) - 1
            )
            if obstacle := self._obstacle_to_spill(extent):
                message = f"The result cannot spill into {extent.a1}: {obstacle}."
                self._outcome.findings[cell] = Finding(FindingKind.ERROR, str(cell), message)
                rows, extent = [[ErrorValue(SPILL)]], cell.area
        grid = self._grids[cell.sheet]
        for place in places_in(extent):
            if grid.owners.get(place) != anchor:
                grid.claim(place, anchor)
                self._claims[cell.sheet][place] = anchor
                self.spill_grew = True
            value = element_at(rows, place[0] - cell.row, place[1] - cell.column)
            self._put(cell.sheet, place, value)
        for place in grid.members[anchor]:
            grid.setdefault(place, None)
        self._sheets.extents[cell] = extent

    def _obstacle_to_spill(self, extent: Area) -> str:
        if extent.size == 1:
            return ""
        if extent.bottom > LAST_ROW or extent.right > LAST_COLUMN:
            return "that is past the edge of the sheet"
        fixed = [*self._book.sheets[extent.sheet].merged]
        fixed += [table.area for table in self._book.tables.values()]
        if any(area.overlaps(extent) for area in fixed):
            return "a table or a merged cell is in the way"
        sheet, grid = self._book.sheets[extent.sheet], self._grids[extent.sheet]
        anchor = (extent.top, extent.left)
        for place in places_in(extent):
            owner = grid.owners.get(place)
            if owner == anchor:
                continue
            blocking = Cell(extent.sheet, *place)
            if owner and owner != place and sheet.formulas[owner].spills:
                # The other spill may have shrunk.
                self._sheets.values(blocking.area)
            elif owner:
                return f"{blocking.a1} is not empty"
            if grid.get(place) is not None:
                return f"{blocking.a1} is not empty"
        return ""

    def _put(self, sheet: str, place: Place, value: Value) -> None:
        if value is None:
            value = 0.0
        elif not isinstance(value, (bool, str, ErrorValue)):
            # Excel has no -0.
            value = value + 0.0
        elif isinstance(value, ErrorValue) and value.cause:
            # A cause that travelled on would grow with every cell that passes the error on.
            value = ErrorValue(value.code)
        if self._doubtful is not None:
            value = self._saved_if_alike(Cell(sheet, *place), value)
        self._grids[sheet][place] = value

    def _saved_if_alike(self, cell: Cell, value: Value) -> Value:
        sheet, place = self._book.sheets[cell.sheet], (cell.row, cell.column)
        saved, formula = sheet.values.get(place), sheet.formulas.get(place)
        if agree(saved, value):
            return saved
        if formula and not formula.extent and cell in (self._doubtful or ()):
            evaluate = partial(self._evaluator.evaluate, scope=Scope(cell.area, array=False))
            if within_rounding(saved, value, formula.text, evaluate):
                return saved
        return value

    def _keep(self, cell: Cell, reason: str = "", origin: str = "") -> None:
        kind = FindingKind.DEPENDENT if origin else FindingKind.KEPT
        message = f"It depends on {origin}." if origin else f"The formula {reason}."
        self._outcome.findings[cell] = Finding(kind, str(cell), message, origin)
        self._outcome.kept.add(cell)
        grid, anchor = self._grids[cell.sheet], (cell.row, cell.column)
        grid.kept.update([anchor, *grid.members.get(anchor, ())])
