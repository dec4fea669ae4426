"""The walk from a result's cell back to the inputs, checking each cell on the way."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.limits import TRACED_CELLS
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.models.model import Model, Term, assemble
from xl_uncert.formulas.evaluation.evaluator import FAULTS, reason_for
from xl_uncert.formulas.operands import UncomputableError
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.tracing.checking import Valuation
from xl_uncert.formulas.tracing.links import derived_inputs, input_cells
from xl_uncert.formulas.tracing.reading import Grid
from xl_uncert.formulas.tracing.scalars import Scalar, number_of, varies
from xl_uncert.formulas.tracing.source import Source
from xl_uncert.formulas.tracing.translator import Translator
from xl_uncert.formulas.values import element_at

_MOST_NOTES = 3


@np.errstate(all="ignore")
def trace(
    cell: Cell, inputs: Sequence[Input], value_cells: Sequence[Cell], source: Source
) -> Model:
    """The model that `cell` calculates from the inputs, whose values stand in `value_cells`."""
    cells = input_cells(value_cells, source)
    tracer = _Tracer(inputs, cells, source)
    result = number_of(tracer.varying_in(cell.area).get(cell))
    if not isinstance(result, Term):
        raise WrongKindError(
            f"{source.subject} ({cell}) depends on none of the inputs: its formula, or one behind "
            "it, must use a cell of their value column."
        )
    model = assemble(result, [quantity.name for quantity in inputs], tracer.terms)
    notes = [
        f"The value of {inputs[one].name} is calculated from {inputs[other].name}, but it counts "
        "as an input of its own: give their correlation, or take it out of inputs."
        for one, other in derived_inputs(cells, source).items()
        if one in model.used and inputs[other].u
    ]
    return replace(model, notes=tuple(notes[:_MOST_NOTES]))


class _Tracer:
    """A cell that cannot be traced holds its refusal, which is raised only if the model uses it."""

    def __init__(
        self, inputs: Sequence[Input], cells: dict[Cell, list[int]], source: Source
    ) -> None:
        self.terms = [Term() for _ in inputs]
        self._source = source
        self._valuation = Valuation({t: q.value for t, q in zip(self.terms, inputs, strict=True)})
        self._input_cells = cells
        self._found: dict[Cell, Scalar] = {}
        self._refusals: dict[Cell, str] = {}
        for cell, (position, *others) in self._input_cells.items():
            self._found[cell] = self.terms[position]
            if others:
                self._refusals[cell] = (
                    f"{source.subject} uses {cell}, to which both {inputs[position].name} and "
                    f"{inputs[others[0]].name} link; use their own value cells instead."
                )
        self._visited: set[Cell] = set()
        self._open: set[Cell] = set()
        self._varying: dict[Area, list[Cell]] = {}
        self._arrays: dict[object, Grid] = {}

    def varying_in(self, area: Area) -> dict[Cell, Scalar]:
        """Depth first, and without recursion, for a chain may be 10,000 cells long."""
        path = [self._survey(area)]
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
        for cell in self._varying[area]:
            if cell in self._refusals:
                raise WrongKindError(self._refusals[cell])
        return {cell: self._found[cell] for cell in self._varying[area]}

    def _survey(self, area: Area) -> Iterator[Cell]:
        """Yields the cells that must be traced first, then notes those that vary."""
        if area in self._varying:
            return
        cells = [c for c in self._source.formula_cells(area) if c not in self._input_cells]
        TRACED_CELLS.check(len(cells), f"{self._source.subject} (in {area})")
        yield from cells
        cells += [area.first] if area.size == 1 else filter(area.holds, self._input_cells)
        self._varying[area] = [c for c in cells if c in self._found or c in self._refusals]

    def _visit(self, cell: Cell) -> Iterator[Cell]:
        self._open.add(cell)
        try:
            areas, complete = self._source.precedents(cell)
            for area in areas:
                yield from self._survey(area)
            if not complete or any(self._varying[area] for area in areas):
                self._keep(cell, self._translate(cell, areas))
        except FAULTS as fault:
            self._refuse(cell, reason_for(fault))
        except WrongKindError as refusal:
            self._refusals.setdefault(cell, str(refusal))
        self._open.remove(cell)

    def _keep(self, cell: Cell, value: Scalar) -> None:
        if varies(value):
            self._found[cell] = value
            number_of(value).label(str(cell))

    def _translate(self, cell: Cell, areas: list[Area]) -> Scalar:
        """No host says whether a formula is an array formula, so the cell's value decides."""
        formula = self._source.formula(cell) or ""
        translator = Translator(self._source, self.varying_in)
        readings = [self._own_element(cell, translator.translate(formula, cell, array=False))]
        key = (cell.sheet, formula, *areas)
        if translator.met_range:
            if key not in self._arrays:
                self._arrays[key] = translator.translate(formula, cell, array=True)
            readings.append(self._own_element(cell, self._arrays[key]))
        shown = self._source.value(cell)
        agreeing = [reading for reading in readings if self._valuation.agrees(reading, shown)]
        if not agreeing:
            raise UncomputableError(self._difference(readings[-1], shown))
        differ = len({self._valuation.work_out(reading).identity for reading in agreeing}) > 1
        if differ and not self._fills_its_array(cell, self._arrays[key]):
            raise UncomputableError(
                "has a range where one value belongs, which can be read in two ways; refer to "
                "single cells, or use SUMPRODUCT"
            )
        return agreeing[-1]

    def _fills_its_array(self, cell: Cell, grid: Grid) -> bool:
        shape = len(grid), len(grid[0])
        return shape != (1, 1) and self._source.place_in_array(cell, *shape) is not None

    def _own_element(self, cell: Cell, grid: Grid) -> Scalar:
        down = self._source.run_length(cell, -1, 0, len(grid) - 1)
        across = self._source.run_length(cell, 0, -1, len(grid[0]) - 1)
        element: Scalar = element_at(grid, down, across)
        return element

    def _difference(self, reading: Scalar, shown: object) -> str:
        traced = self._valuation.work_out(reading).value
        found = "no number" if np.isnan(traced) else f"{traced:.15g}"
        own = f"{shown:.15g}" if isinstance(shown, float) else f'"{shown}"'
        return (
            f"gives {found} when traced, but the cell shows {own}; recalculate, and look for "
            "numbers stored as text"
        )

    def _refuse(self, cell: Cell, reason: str) -> None:
        self._refusals.setdefault(cell, f"{self._source.subject}: the formula in {cell} {reason}.")
