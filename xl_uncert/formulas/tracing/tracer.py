"""The walk from a result's cell back to the inputs, checking each cell on the way."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from xl_uncert.core.limits import TRACED_CELLS
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.formulas.evaluation.evaluator import FAULTS, reason_for
from xl_uncert.formulas.operands import UncomputableError
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.tracing.assumptions import Assumption
from xl_uncert.formulas.tracing.checking import Valuation
from xl_uncert.formulas.tracing.probes import Probes
from xl_uncert.formulas.tracing.reading import Grid
from xl_uncert.formulas.tracing.scalars import Scalar, Untraced, number_of, varies
from xl_uncert.formulas.tracing.source import Source
from xl_uncert.formulas.tracing.translator import Translator
from xl_uncert.formulas.values import FormulaError, element_at


class Tracer:
    """The walk ends at the cells in `ends`, each of which stands for a term.

    With `ends_at`, it also ends at each number for whose cell that holds, as an exact input.
    `repeats` has, by the identity of a calculation, the input that is its result.
    """

    def __init__(
        self,
        source: Source,
        inputs: Sequence[Input] = (),
        ends_at: Callable[[Cell], bool] | None = None,
    ) -> None:
        self.terms = [Term() for _ in inputs]
        self.probes = Probes(source, self.terms, inputs)
        self.valuation = Valuation()
        for term, quantity in zip(self.terms, inputs, strict=True):
            self.valuation.add(term, quantity.value)
        self.ends: dict[Cell, Scalar] = {}
        self.repeats: dict[object, Term] = {}
        self.assumptions: list[Assumption] = []
        self.averages: list[tuple[Cell, Any, list[Scalar]]] = []
        self._source, self._ends_at = source, ends_at
        self._found: dict[Cell, Scalar] = {}
        self._visited: set[Cell] = set()
        self._open: set[Cell] = set()
        self._varying: dict[Area, dict[Cell, Scalar]] = {}
        self._arrays: dict[object, tuple[Grid, Translator]] = {}

    @property
    def areas(self) -> list[Area]:
        """All that the formulas met so far may read."""
        return list(self._varying)

    def end_at(self, cell: Cell, value: float) -> Term:
        """Make a cell an exact input."""
        term = self.ends[cell] = Term()
        self.valuation.add(term, value)
        self.probes.hold(term, value)
        return term

    def varying_in(self, area: Area) -> dict[Cell, Scalar]:
        """Depth first, and without recursion, for a chain may be 10,000 cells long."""
        path = [] if area in self._varying else [self._survey(area)]
        while path:
            needed = next(path[-1], None)
            if needed is None:
                path.pop()
            elif needed in self._open:
                self._refuse(needed, "is part of a circular reference")
            elif needed not in self._visited:
                self._visited.add(needed)
                TRACED_CELLS.check(len(self._visited), self._source.subject)
                path.append(self._visit(needed))
        return self._varying[area]

    def translate(self, cell: Cell) -> Scalar:
        """No host says whether a formula is an array formula, so the cell's value decides."""
        formula = self._source.formula(cell) or ""
        plain, as_array = self._translator(cell), self._translator(cell)
        readings = [(self._own_element(cell, plain.translate(formula, array=False)), plain)]
        key = (cell.sheet, formula, *self._source.precedents(cell).areas)
        if plain.met_range:
            if key not in self._arrays:
                self._arrays[key] = as_array.translate(formula, array=True), as_array
            grid, as_array = self._arrays[key]
            readings.append((self._own_element(cell, grid), as_array))
        shown = self._source.value(cell)
        agreeing = [each for each in readings if self.valuation.agrees(each[0], shown)]
        if not agreeing:
            if isinstance(last := readings[-1][0], Untraced):
                return Untraced(last.reason, shown)
            raise UncomputableError(self._difference(last, shown))
        differ = len({self.valuation.work_out(value).identity for value, _ in agreeing}) > 1
        if differ and not self._fills_its_array(cell, grid):
            raise UncomputableError(
                "has a range where one value belongs, which can be read in two ways; refer to "
                "single cells, or use SUMPRODUCT"
            )
        value, translator = agreeing[-1]
        self.assumptions += translator.assumptions
        self.averages += [(cell, *average) for average in translator.averages]
        # The cells of an array share one translator, whose findings count once.
        translator.assumptions, translator.averages = [], []
        return value

    def _translator(self, cell: Cell) -> Translator:
        translator = Translator(self._source, self.probes, self.varying_in, cell)
        translator.recognise = self._recognise if self.repeats else None
        return translator

    def _recognise(self, value: Scalar) -> Scalar:
        if not varies(value):
            return value
        return self.repeats.get(self.valuation.work_out(value).identity, value)

    def _survey(self, area: Area) -> Iterator[Cell]:
        """Yields the cells that must be traced first, then notes those that vary."""
        if area in self._varying:
            return
        formulas = self._source.formula_cells(area)
        if self._ends_at:
            for cell, number in self._source.numbers_in(area).items():
                if cell not in self.ends and self._ends_at(cell):
                    self.end_at(cell, number)
        cells = [cell for cell in formulas if cell not in self.ends]
        TRACED_CELLS.check(len(cells), f"{self._source.subject} (in {area})")
        yield from cells
        ends = area.cells() if area.size < len(self.ends) else filter(area.holds, self.ends)
        self._varying[area] = {cell: self._found[cell] for cell in cells if cell in self._found}
        self._varying[area] |= {cell: self.ends[cell] for cell in ends if cell in self.ends}

    def _visit(self, cell: Cell) -> Iterator[Cell]:
        """A cell that cannot be traced holds its refusal, in case the model uses it."""
        self._open.add(cell)
        try:
            areas, complete = self._source.precedents(cell)
            for area in areas:
                yield from self._survey(area)
            reached = not complete or any(self._varying[area] for area in areas)
            if reached and cell not in self._found and varies(value := self.translate(cell)):
                self._found.setdefault(cell, value)
                if not isinstance(value, Untraced):
                    number_of(value).label(str(cell))
        except FAULTS as fault:
            self._refuse(cell, reason_for(fault))
        except FormulaError as unreadable:
            self._found.setdefault(cell, Untraced(unreadable.cause, self._source.value(cell)))
        finally:
            self._open.remove(cell)

    def _fills_its_array(self, cell: Cell, grid: Grid) -> bool:
        shape = len(grid), len(grid[0])
        return shape != (1, 1) and self._source.place_in_array(cell, *shape) is not None

    def _own_element(self, cell: Cell, grid: Grid) -> Scalar:
        down = self._source.run_length(cell, -1, 0, len(grid) - 1)
        across = self._source.run_length(cell, 0, -1, len(grid[0]) - 1)
        element: Scalar = element_at(grid, down, across)
        return element

    def _difference(self, reading: Scalar, shown: object) -> str:
        traced = self.valuation.work_out(reading).value
        found = "no number" if np.isnan(traced) else f"{traced:.15g}"
        own = f"{shown:.15g}" if isinstance(shown, float) else f'"{shown}"'
        return (
            f"gives {found} when traced, but the cell shows {own}; recalculate, and look for "
            "numbers stored as text or hidden rows"
        )

    def _refuse(self, cell: Cell, reason: str) -> None:
        refusal = Untraced(self._source.refusal(cell, reason), self._source.value(cell))
        self._found.setdefault(cell, refusal)
