"""From the arguments `model`, `inputs`, `correlations` and `unit` to what the core takes."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.errors import RefusalError, UnequalSizeError, WrongKindError
from xl_uncert.core.uncertainty import Input, Model, parse_model_with_units
from xl_uncert.core.uncertainty.components import linear_model, over_components
from xl_uncert.core.uncertainty.units import conversion_factor
from xl_uncert.core.uncertainty.units.labels import are_alike, unlike_sum
from xl_uncert.core.uncertainty.wording import listed
from xl_uncert.functions.cell_models import read_model
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.correlations import read_correlations
from xl_uncert.functions.reading.inputs import InputTable, Places, read_inputs
from xl_uncert.functions.reading.scalars import as_key


class Budget(NamedTuple):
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
    tables: dict[bool, InputTable] = {}
    built = []
    for position, block in enumerate(models):
        is_sum = _is_sum(block, inputs)
        table = tables[is_sum] = tables.get(is_sum) or read_inputs(inputs, is_sum)
        unit = units[position] if units else ""
        if is_sum:
            model = _sum_model(table, unit, with_warnings)
        else:
            model = _model(block, table, unit, with_warnings)
        notes = table.notes + (_remarks_on_percentages(table) if with_warnings else ())
        built.append(replace(model, notes=notes + model.notes) if notes else model)
    if len(tables) > 1 and tables[True].rows != tables[False].rows:
        raise WrongKindError("inputs is read differently for sum, so write each model out.")
    return Budget(built, table.rows, _correlations(correlations, table))


def _is_sum(model: Block, inputs: Block) -> bool:
    text = model.single()
    if not isinstance(text, str) or as_key(text) != "sum":
        return False
    if any(isinstance(cell, str) and cell.strip() == text.strip() for cell in inputs.cells):
        with suppress(RefusalError):
            return text.strip() not in read_inputs(inputs).names
    return True


def _remarks_on_percentages(table: InputTable) -> tuple[str, ...]:
    if not (names := table.percentages_read_as_numbers()):
        return ()
    return (
        f"The uncertainty of {listed(names)} is shown as a percentage, but is read as a plain "
        'number in the unit of its value; head the column "u (%)" if it is a share of the value.',
    )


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
    return over_components(model, table.rows)


def _sum_model(table: InputTable, unit: str, with_warnings: bool) -> Model:
    sensitivities = [component.sensitivity for component in table.components]
    notes = _remarks_on_sum(table, bool(unit)) if with_warnings else []
    factors = _converted(sensitivities, table, unit) if unit else sensitivities
    return replace(linear_model(table.rows, factors), notes=tuple(notes))


def _remarks_on_sum(table: InputTable, is_converted: bool) -> list[str]:
    notes = []
    direct = [each for each in table.components if abs(each.sensitivity) == 1 and each.unit]
    unlike = (
        each for each in direct if not is_converted and not are_alike(direct[0].unit, each.unit)
    )
    if other := next(unlike, None):
        notes.append(
            f"{direct[0].input.name} is in {direct[0].unit} and {other.input.name} in "
            f"{other.unit}, but they are added as they stand; give a sensitivity that converts."
        )
    # EA-4/02 ends its table with the result, under the symbol of the measurand.
    *above, last = table.components
    value = sum(each.sensitivity * each.input.value for each in above)
    u = math.hypot(*(each.sensitivity * each.input.u for each in above))
    is_sum = len(above) > 1 and value and math.isclose(last.input.value, value, abs_tol=u / 10)
    if is_sum and math.isclose(last.input.u, u, rel_tol=0.05):
        notes.append(
            f"{last.input.name} looks like the result of the rows above it, but is added to them; "
            "if it is, leave it out of inputs."
        )
    return notes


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
