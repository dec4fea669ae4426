"""Calculating every formula of a workbook, each after the cells that it turns out to read."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from xl_uncert.formulas.engine.sheets import SCRATCH_SHEET
from xl_uncert.formulas.evaluation.evaluator import Evaluator
from xl_uncert.formulas.operands import Scope, UncomputableError
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area, Cell
from xl_uncert.formulas.values import (
    SPILL,
    ErrorValue,
    Result,
    Value,
    as_rows,
    element_at,
    first_value,
)
from xl_uncert.recalc.calculation.comparison import agree
from xl_uncert.recalc.calculation.filled_formulas import originals
from xl_uncert.recalc.calculation.grid import KEPT, PENDING, Grid, places_in
from xl_uncert.recalc.calculation.live_sheets import LiveSheets, NotYet, ReadsKeptCell
from xl_uncert.recalc.calculation.our_functions import OurFunctions
from xl_uncert.recalc.calculation.regional import LocaleEvidence, WatchedBook
from xl_uncert.recalc.results import Finding, FindingKind
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.errors import FileError
from xl_uncert.xlsx.package import Element, unescape
from xl_uncert.xlsx.sheet import Formula, Place

_MOST_PASSES = 30
_AS_DISPLAYED = 'is in a workbook set to "precision as displayed"'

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
    book: Book, locales: LocaleEvidence, names: Mapping[Element, str], prefer_saved: bool = False
) -> Outcome:
    """With `prefer_saved`, a result that agrees with the saved value goes on as that value.

    A spill that grows may cover cells already read as empty, so it calls for another pass.
    """
    claims: Claims = defaultdict(dict)
    for _ in range(_MOST_PASSES):
        locales.start_pass()
        calculation = _Pass(book, claims, locales, prefer_saved)
        outcome = calculation.run(names)
        if not calculation.spill_grew and not locales.guessed_too_early:
            return outcome
    raise FileError("Its spilled ranges keep changing size. Recalculate it in Excel.")


class _Pass:
    def __init__(
        self, book: Book, claims: Claims, locales: LocaleEvidence, prefer_saved: bool
    ) -> None:
        self.spill_grew = False
        self._prefer_saved = prefer_saved
        self._book, self._claims, self._locales = book, claims, locales
        self._grids = {name: Grid(sheet, claims[name]) for name, sheet in book.sheets.items()}
        self._originals = {name: originals(sheet.formulas) for name, sheet in book.sheets.items()}
        self._engine = WatchedBook([*book.sheets, SCRATCH_SHEET], book.date1904)
        self._sheets = LiveSheets(book, self._grids, self._engine)
        self._evaluator = Evaluator(self._sheets, OurFunctions(book))
        values = {name: grid.values for name, grid in self._grids.items()}
        self._outcome = Outcome(values, self._sheets.extents)

    def run(self, names: Mapping[Element, str]) -> Outcome:
        try:
            for name, sheet in self._book.sheets.items():
                for place in sorted(sheet.formulas):
                    cell = Cell(name, *place)
                    if place in self._grids[name].open and cell not in self._outcome.kept:
                        self._settle(cell)
            self._outcome.names = {name: self._name(name, sheet) for name, sheet in names.items()}
        finally:
            self._engine.close()
        return self._outcome

    def _name(self, name: Element, sheet: str) -> Result:
        scope = Scope(Cell(sheet, 1, 1).area, array=True)
        try:
            return self._evaluator.evaluate(unescape(name.text or ""), scope)
        except (UncomputableError, ReadsKeptCell):
            return None

    def _settle(self, start: Cell) -> None:
        """Depth first, without recursion: each cell on the path waits for an area."""
        path: dict[Cell, Area | None] = {start: None}
        while path:
            cell, awaited = next(reversed(path.items()))
            needed = self._first_pending(awaited) if awaited else None
            if needed is None:
                try:
                    self._compute(cell)
                    path.popitem()
                except NotYet as wait:
                    path[cell] = wait.area
            elif needed not in path:
                path[needed] = None
            else:
                while needed in path:
                    self._keep(path.popitem()[0], "is part of a circular reference")

    def _first_pending(self, area: Area) -> Cell | None:
        grid = self._grids[area.sheet]
        place = grid.index.first(area, PENDING)
        return Cell(area.sheet, *grid.owners[place]) if place else None

    def _compute(self, cell: Cell) -> None:
        sheet = self._book.sheets[cell.sheet]
        formula = sheet.formulas[cell.row, cell.column]
        if self._book.precision_as_displayed or formula.obstacle:
            self._keep(cell, formula.obstacle or _AS_DISPLAYED)
            return
        caller = formula.extent if formula.extent and not formula.spills else cell.area
        row, column = original = self._originals[cell.sheet][cell.row, cell.column]
        scope = Scope(
            caller, formula.extent is not None, {}, (cell.row - row, cell.column - column)
        )

        def evaluate() -> Result:
            self._evaluator.failures.clear()
            self._sheets.read.clear()
            return self._evaluator.evaluate(sheet.formulas[original].text, scope)

        try:
            result = self._locales.evaluate(cell, evaluate, self._engine, self._sheets)
        except UncomputableError as reason:
            self._keep(cell, str(reason))
        except ReadsKeptCell as reading:
            finding = self._outcome.findings[reading.cell]
            self._keep(cell, origin=finding.origin or finding.cell)
        else:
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
            self._put(
                cell.sheet, place, element_at(rows, place[0] - cell.row, place[1] - cell.column)
            )
            if grid.owners.get(place) != anchor:
                grid.owners[place] = self._claims[cell.sheet][place] = anchor
                self.spill_grew = True
        for place in grid.members[anchor]:
            grid.finish(place, None)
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
            if place in grid.values:
                return f"{blocking.a1} is not empty"
        return ""

    def _put(self, sheet: str, place: Place, value: Value) -> None:
        if value is None:
            value = 0.0
        elif isinstance(value, ErrorValue):
            # A cause that travelled on would grow with every cell that passes the error on.
            value = ErrorValue(value.code)
        elif not isinstance(value, bool | str):
            value = value + 0.0
        if self._prefer_saved and agree(saved := self._book.sheets[sheet].values.get(place), value):
            value = saved
        self._grids[sheet].finish(place, value)
        self._sheets.mirror(sheet, *place)

    def _keep(self, cell: Cell, reason: str = "", origin: str = "") -> None:
        kind = FindingKind.DEPENDENT if origin else FindingKind.KEPT
        message = f"It depends on {origin}." if origin else f"The formula {reason}."
        self._outcome.findings[cell] = Finding(kind, str(cell), message, origin)
        self._outcome.kept.add(cell)
        saved, grid = self._book.sheets[cell.sheet].values, self._grids[cell.sheet]
        anchor = (cell.row, cell.column)
        for place in (anchor, *grid.members.get(anchor, ())):
            grid.finish(place, saved.get(place), KEPT)
