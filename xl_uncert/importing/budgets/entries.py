"""The inputs of a budget as the entries of its form, each stated as the lab stated it."""

import math

from xl_uncert.core.uncertainty.units import ratio_of
from xl_uncert.functions.reading.inputs import Component, InputTable
from xl_uncert.importing.budgets.inputs import Sheet
from xl_uncert.importing.data import Entry


def as_columns(inputs: InputTable, sheet: Sheet, without_model: bool) -> dict[str, list[Entry]]:
    """Only the columns that hold something."""
    layout = inputs.layout
    described = [*layout.names[1:], layout.description][0]
    rows: list[dict[str, Entry]] = []
    for component in inputs.components:
        given, at = component.input, component.row - 1
        has_sensitivity = without_model and layout.sensitivities
        rows.append(
            {
                "Input_names": given.name,
                "Input_descriptions": None
                if described is None
                else sheet.columns[described].texts[at] or None,
                "Input_values": given.value if layout.value else None,
                "Input_units": component.unit.strip("-") or None,
                **_uncertainty(component, has_value=layout.value is not None),
                "Input_distributions": given.distribution,
                "Input_dofs": given.dof if math.isfinite(given.dof) else None,
                "Input_sensitivities": component.sensitivity if has_sensitivity else None,
            }
        )
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    return {
        name: entries
        for name, entries in columns.items()
        if any(entry is not None for entry in entries)
    }


def _uncertainty(component: Component, has_value: bool) -> dict[str, Entry]:
    """The figure keeps its own unit, unless the form would read that in another way."""
    stated, own = component.stated, component.unit
    figure, unit = stated.figure, stated.unit
    if ratio_of(unit):
        keeps_unit = unit != own and own != "1"
    else:
        keeps_unit = unit != own and not stated.relative and own not in ("", "1") and bool(unit)
    if not (has_value and keeps_unit):
        scaled = stated.u * stated.divisor
        figure, unit = figure if math.isclose(figure, scaled, rel_tol=1e-14) else scaled, ""
    return {
        "Input_figures": figure,
        "Input_uncertainty_units": unit or None,
        "Input_divisors": _as_typed(stated.divisor),
    }


def _as_typed(divisor: float) -> Entry:
    square = round(divisor**2)
    is_root = not divisor.is_integer() and math.isclose(divisor, math.sqrt(square), rel_tol=1e-14)
    return f"√{square}" if is_root else divisor
