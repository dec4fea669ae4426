"""From the arguments `model`, `inputs`, `correlations` and `unit` to what the core takes."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.errors import RefusalError, UnequalSizeError, WrongKindError
from xl_uncert.core.uncertainty import Input, Model, parse_model_with_units
from xl_uncert.core.uncertainty.components import linear_model, over_components
from xl_uncert.core.uncertainty.units import conversion_factor
from xl_uncert.core.uncertainty.units.labels import are_alike, unlike_sum
from xl_uncert.functions.cell_models import read_model
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.correlations import read_correlations
from xl_uncert.functions.reading.inputs import InputTable, Places, read_inputs
from xl_uncert.functions.reading.scalars import as_key


@dataclass(frozen=True)
class Budget:
    """Models over the rows of a table, in which a quantity may have several."""

    models: list[Model]
    inputs: list[Input]
    correlations: Floats | float | None

    @property
    def model(self) -> Model:
        return self.models[0]


def read_measurement(
    models: Sequence[Block],
    inputs: Block,
    correlations: Block | None,
    units: Sequence[str] = (),
    with_warnings: bool = False,
) -> Budget:
    """`units` has one for each model, or none. `with_warnings` adds the notes that cost time."""
    are_sums = {_is_sum(model, inputs) for model in models}
    tables = {is_sum: read_inputs(inputs, is_sum) for is_sum in sorted(are_sums)}
    table, *other = tables.values()
    rows = [component.input for component in table.components]
    if other and rows != [component.input for component in other[0].components]:
        raise WrongKindError("inputs is read differently for sum, so write each model out.")
    built = []
    for block, unit in zip(models, units or [""] * len(models), strict=True):
        if _is_sum(block, inputs):
            model = _sum_model(tables[True], unit, with_warnings)
        else:
            model = _model(block, table, unit, with_warnings)
        built.append(replace(model, notes=table.notes + model.notes) if table.notes else model)
    return Budget(built, rows, _correlations(correlations, table))


def _is_sum(model: Block, inputs: Block) -> bool:
    text = model.single()
    if not isinstance(text, str) or as_key(text) != "sum":
        return False
    if any(isinstance(cell, str) and cell.strip() == text.strip() for cell in inputs.cells):
        with suppress(RefusalError):
            return text.strip() not in read_inputs(inputs).names
    return True


def _model(block: Block, table: InputTable, unit: str, with_warnings: bool) -> Model:
    text = block.single()
    if unit and isinstance(text, str):
        model = parse_model_with_units(text, table.names, table.units, unit, block.name)
    else:
        model = read_model(block, table)
        if with_warnings and (unlike := unlike_sum(model, table.units)):
            note = f"The model adds {unlike[0]} and {unlike[1]} as they stand, without converting."
            model = replace(model, notes=(*model.notes, note))
    if len(table.components) == len(model.names):
        return model
    return over_components(model, [component.input for component in table.components])


def _sum_model(table: InputTable, unit: str, with_warnings: bool) -> Model:
    rows = [component.input for component in table.components]
    sensitivities = [component.sensitivity for component in table.components]
    direct = [each for each in table.components if abs(each.sensitivity) == 1 and each.unit]
    if unit:
        return linear_model(rows, _converted(sensitivities, table, unit))
    model = linear_model(rows, sensitivities)
    for other in direct[1:] if with_warnings else ():
        if not are_alike(direct[0].unit, other.unit):
            note = (
                f"{direct[0].input.name} is in {direct[0].unit} and {other.input.name} in "
                f"{other.unit}, but they are added as they stand; give a sensitivity that converts."
            )
            return replace(model, notes=(note,))
    return model


def _converted(sensitivities: list[float], table: InputTable, unit: str) -> list[float]:
    """A sensitivity other than ±1 has a unit that we cannot know, so beside it none may convert."""
    factors = []
    for each in table.components:
        try:
            is_direct = abs(each.sensitivity) == 1 and each.unit
            factors.append(conversion_factor(each.unit, unit) if is_direct else 1.0)
        except WrongKindError as refusal:
            raise WrongKindError(
                f"{each.input.name} is in {each.unit}, but unit is {unit}, and {refusal}."
            ) from None
    unclear = [c for c in table.components if abs(c.sensitivity) not in (0, 1) or not c.unit]
    if unclear and set(factors) != {1}:
        raise WrongKindError(
            f"unit is {unit}, but sum cannot tell the unit of what {unclear[0].input.name} "
            "contributes; leave unit out, or write the model."
        )
    return [c * factor for c, factor in zip(sensitivities, factors, strict=True)]


def _correlations(block: Block | None, table: InputTable) -> Floats | float | None:
    """For the rows of the table. A plain matrix may have a row for each, or for each quantity."""
    if block is None:
        return None
    names = table.names
    if len(names) == len(table.components):
        return read_correlations(block, table.places, names)
    try:
        given = read_correlations(block, table.places, names)
    except UnequalSizeError:
        given = read_correlations(block, Places(list(range(len(names))), len(names)), names)
    row_names = [component.input.name for component in table.components]
    if isinstance(given, np.ndarray) and len(given) == len(names):
        firsts = [row_names.index(name) for name in names]
        matrix = np.eye(len(row_names))
        matrix[np.ix_(firsts, firsts)] = given
        given = matrix
    for row, name in enumerate(row_names):
        correlated = np.delete(given[row], row).any() if isinstance(given, np.ndarray) else given
        if correlated and len(table.quantities[name]) > 1:
            raise WrongKindError(
                f"correlations includes {name}, which has several components; give the one that "
                "is correlated a name of its own, and add it in the model."
            )
    return given
