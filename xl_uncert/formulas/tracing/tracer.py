"""The walk from a result's cell back to the inputs, checking each cell on the way."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.limits import TRACED_CELLS
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.models.model import Model, Term, assemble
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.tree import Node
from xl_uncert.formulas.tracing.checking import Valuation
from xl_uncert.formulas.tracing.expansion import areas_in, expand
from xl_uncert.formulas.tracing.links import derived_inputs, input_cells
from xl_uncert.formulas.tracing.operands import Grid, as_grid, element
from xl_uncert.formulas.tracing.scalars import Scalar, number_of, varies
from xl_uncert.formulas.tracing.source import Source, UntraceableError
from xl_uncert.formulas.tracing.translation import Translator
from xl_uncert.formulas.values import FormulaError

_MOST_NOTES = 3


@np.errstate(all="ignore")
def trace(
    cell: Cell, inputs: Sequence[Input], value_cells: Sequence[Cell], source: Source
) -> Model:
    """The model that `cell` calculates from the inputs, whose values stand in `value_cells`."""
    cells = input_cells(value_cells, source)
    tracer = _Tracer(inputs, cells, source)
    result = tracer.result_in(cell)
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
        self._found: dict[Cell, Scalar | Exception] = {}
        for cell, (position, *others) in self._input_cells.items():
            self._found[cell] = self.terms[position]
            if others:
                self._found[cell] = WrongKindError(
                    f"{source.subject} uses {cell}, to which both {inputs[position].name} and "
                    f"{inputs[others[0]].name} link; use their own value cells instead."
                )
        self._visited: set[Cell] = set()
        self._varying: dict[Area, dict[Cell, Scalar | Exception]] = {}
        self._arrays: dict[object, Grid] = {}

    def result_in(self, start: Cell) -> object:
        """Depth first, and without recursion, for a chain may be 10,000 cells long."""
        path: dict[Cell | None, Iterator[Cell]] = {None: self._survey(start.area)}
        while path:
            needed = next(next(reversed(path.values())), None)
            if needed is None:
                path.popitem()
            elif needed in path:
                self._found[needed] = self._refusal(needed, "is part of a circular reference")
            elif needed not in self._visited:
                self._visited.add(needed)
                TRACED_CELLS.check(len(self._visited), f"{self._source.subject} ({start})")
                path[needed] = self._visit(needed)
        found = self._found.get(start)
        if isinstance(found, Exception):
            raise found
        return number_of(found)

    def _survey(self, area: Area) -> Iterator[Cell]:
        """Yields the cells that must be traced first, then notes those that vary."""
        if area in self._varying:
            return
        cells = [c for c in self._source.formula_cells(area) if c not in self._input_cells]
        TRACED_CELLS.check(len(cells), f"{self._source.subject} (in {area})")
        yield from cells
        cells += [area.first] if area.size == 1 else filter(area.holds, self._input_cells)
        self._varying[area] = {cell: self._found[cell] for cell in cells if cell in self._found}

    def _visit(self, cell: Cell) -> Iterator[Cell]:
        try:
            tree = expand(self._source.formula(cell) or "", cell, self._source)
            areas = list(dict.fromkeys(areas_in(tree)))
            for area in areas:
                yield from self._survey(area)
            if cell not in self._found and any(self._varying[area] for area in areas):
                self._keep(cell, self._translate(cell, tree, areas))
        except UntraceableError as reason:
            self._found[cell] = self._refusal(cell, str(reason))
        except RecursionError:
            self._found[cell] = self._refusal(cell, "is nested too deeply")
        except (WrongKindError, FormulaError) as refusal:
            self._found[cell] = refusal.with_traceback(None)

    def _keep(self, cell: Cell, value: Scalar) -> None:
        if varies(value):
            self._found[cell] = value
            number_of(value).label(str(cell))

    def _translate(self, cell: Cell, tree: Node, areas: list[Area]) -> Scalar:
        """No host says whether a formula is an array formula, so the cell's value decides."""
        varying = {area: self._varying[area] for area in areas}
        translator = Translator(cell, self._source, varying, array=False)
        result = translator.value(translator.translate(tree))
        readings = [self._own_element(cell, as_grid(result))]
        key = (cell.sheet, self._source.formula(cell), *areas)
        if translator.met_range:
            if key not in self._arrays:
                translator.array = True
                self._arrays[key] = as_grid(translator.value(translator.translate(tree)))
            readings.append(self._own_element(cell, self._arrays[key]))
        shown = self._source.value(cell)
        agreeing = [reading for reading in readings if self._valuation.agrees(reading, shown)]
        if not agreeing:
            raise UntraceableError(self._difference(readings[-1], shown))
        differ = len({self._valuation.work_out(reading).identity for reading in agreeing}) > 1
        if differ and not self._fills_its_array(cell, self._arrays[key]):
            raise UntraceableError(
                "has a range where one value belongs, which can be read in two ways; refer to "
                "single cells, or use SUMPRODUCT"
            )
        return agreeing[-1]

    def _fills_its_array(self, cell: Cell, grid: Grid) -> bool:
        shape = len(grid), len(grid[0])
        return shape != (1, 1) and self._source.place_in_array(cell, *shape) is not None

    def _own_element(self, cell: Cell, grid: Grid) -> Scalar:
        down = self._source.run_length(cell, -1, 0, len(grid) - 1)
        return element(grid, down, self._source.run_length(cell, 0, -1, len(grid[0]) - 1))

    def _difference(self, reading: Scalar, shown: object) -> str:
        traced = self._valuation.work_out(reading).value
        found = "no number" if np.isnan(traced) else f"{traced:.15g}"
        own = f"{shown:.15g}" if isinstance(shown, float) else f'"{shown}"'
        return (
            f"gives {found} when traced, but the cell shows {own}; recalculate, and look for "
            "numbers stored as text"
        )

    def _refusal(self, cell: Cell, reason: str) -> WrongKindError:
        return WrongKindError(f"{self._source.subject}: the formula in {cell} {reason}.")
