"""The inputs of an uncertainty budget."""

from contextlib import suppress

from xl_uncert.core.uncertainty.distributions import DISTRIBUTIONS
from xl_uncert.functions.reading.headings import read_heading
from xl_uncert.functions.reading.inputs import InputTable
from xl_uncert.functions.reading.vocabulary import Role
from xl_uncert.importing.budgets.body import find_budget
from xl_uncert.importing.budgets.entries import as_columns
from xl_uncert.importing.budgets.inputs import Sheet, as_sheet
from xl_uncert.importing.data import Column, Data, DataError
from xl_uncert.importing.layouts.layout import Layout
from xl_uncert.importing.mixtures import left_out_note, mixture
from xl_uncert.importing.tables.file_column import FileColumn, listed
from xl_uncert.importing.tables.table import Table

# These are taken by their order, where the headings are unknown or --columns is given.
_COLUMNS = (
    Column("Input_names", "name", kind="text"),
    Column("Input_values", "value"),
    Column("Input_uncertainties", "standard uncertainty"),
    Column(
        "Input_distributions", "distribution", kind="text", optional=True, choices=DISTRIBUTIONS
    ),
    Column("Input_dofs", "dof", kind="dof", optional=True),
    Column("Input_units", "unit", kind="text", optional=True),
)
# A budget of just m and v is taken for that of a kinetic energy.
_ENERGY_INPUTS = ("m", "v")
_ENERGY_MODEL = "0.5*m*v^2"


def _read(table: Table) -> Data:
    sheet, model = as_sheet(table, _COLUMNS), table.fields.get("model", "").strip()
    _refuse_several_budgets(table)
    inputs, without_model = _inputs(sheet, model)
    fields, warnings = {}, [*sheet.warnings, *map(sheet.in_file, inputs.notes)]
    taken = _taken(inputs, sheet, without_model)
    count = len(inputs.components)
    notes = [f"Took {count} row{'s' * (count != 1)}: {listed(taken)}."]
    if not model and without_model:
        fields["Model"] = "sum"
        notes.append("The model is the sum of the inputs; --set Model=... gives another.")
        if any(abs(each.sensitivity) != 1 and each.input.value for each in inputs.components):
            warnings.append(
                "The data file gives no model, so the result is the sum of each value times its "
                "sensitivity. Check that this is the value of the measurand."
            )
    elif not model and set(inputs.names) == set(_ENERGY_INPUTS):
        fields["Model"] = _ENERGY_MODEL
        notes.append(f"For m and v the model is {_ENERGY_MODEL}; --set Model=... gives another.")
    read = {each.row - 1 for each in inputs.components} | {*range(inputs.layout.header_rows - 1)}
    titles = [
        f"Left out {row.place}: {row.start}." for at, row in enumerate(table.rows) if at not in read
    ]
    return Data(
        as_columns(inputs, sheet, without_model),
        fields,
        [*notes, *left_out_note(table, taken), *titles, *table.notes],
        warnings=[sentence[0].upper() + sentence[1:] for sentence in warnings],
    )


def _refuse_several_budgets(table: Table) -> None:
    """The same inputs for each range would otherwise be further components of one budget."""
    roles = {column: read_heading(column.heading).role for column in table.offered}
    names = [column for column, role in roles.items() if role is Role.NAME]
    for column in table.offered if names and not table.options.pool else ():
        inputs: dict[str, set[str]] = {}
        for label, name in zip(column.labels, names[0].texts, strict=True):
            inputs.setdefault(label, set()).add(name)
        shared = set.intersection(*inputs.values()) - {""}
        if roles[column] is None and "" not in inputs and len(inputs) > 1 and len(shared) > 1:
            raise mixture(column, table)


def _inputs(sheet: Sheet, model: str) -> tuple[InputTable, bool]:
    """Also whether the model is `sum`, which it is by default with sensitivities or no values."""
    if model and model.casefold() != "sum":
        return sheet.read(without_model=False), False
    if not model:
        with suppress(DataError):
            inputs = sheet.read(without_model=False)
            has_own_model = set(inputs.names) == set(_ENERGY_INPUTS)
            if has_own_model or not inputs.layout.sensitivities:
                return inputs, False
    return sheet.read(without_model=True), True


def _taken(inputs: InputTable, sheet: Sheet, without_model: bool) -> list[FileColumn]:
    layout = inputs.layout
    unread = {each.number for each in layout.unread} - {layout.distribution, layout.description}
    unread |= set() if without_model else set(layout.sensitivities)
    return [each for at, each in enumerate(sheet.columns) if at not in unread and each.filled]


BUDGET = Layout(
    "as for GUM_MODEL; without headings: name, value, u, [distribution], [dof], [unit]",
    _read,
    {
        "Result": "Result",
        "Combined uncertainty": "U_combined",
        "Coverage factor": "Coverage_factor",
        "Expanded uncertainty": "Expanded",
        "Unit": "Unit",
    },
    find_budget,
)
