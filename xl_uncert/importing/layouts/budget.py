"""The inputs of an uncertainty budget."""

from dataclasses import replace

from xl_uncert.core.uncertainty.inputs import DISTRIBUTIONS
from xl_uncert.importing.budgets import refuse_other_scales
from xl_uncert.importing.columns import take_columns
from xl_uncert.importing.data import Column, Data
from xl_uncert.importing.layouts.layout import Layout
from xl_uncert.importing.table import Table

COLUMNS = (
    Column("Input_names", "name", r"^(name|symbol|input|quantity|variable)\b", "text"),
    Column("Input_values", "value", r"^(value|estimate|mean|wert)\b"),
    Column(
        "Input_uncertainties",
        "standard uncertainty",
        r"^u\b|\b(uncertainty|unc|sd|standardunsicherheit)\b",
        unlike=r"expanded|erweitert|\bk ?= ?[2-9]|\brel|%|half|limit|toleran"
        r"|±|contribution|^(?-i:U)(\b|\d)",
    ),
    Column(
        "Input_distributions",
        "distribution",
        r"distr|\bpdf\b|verteilung|fordeling|fördelning|verdeling",
        "text",
        optional=True,
        choices=DISTRIBUTIONS,
    ),
    Column("Input_dofs", "dof", r"^(dof|df|ν|nu)\b|freedom|freiheitsgrad", "dof", optional=True),
    Column(
        "Input_units", "unit", r"^(units?|einheit|enhet|eenheid|unité)\b", "text", optional=True
    ),
)
SAMPLE_INPUTS = ("m", "v")
SAMPLE_MODEL = "0.5*m*v^2"


def _read(table: Table) -> Data:
    data = take_columns(COLUMNS, table)
    refuse_other_scales(table, *COLUMNS[1:3])
    if set(data.columns["Input_names"]) != set(SAMPLE_INPUTS):
        return data
    model = SAMPLE_MODEL
    note = f"The inputs are those of the sample's model, {model}; --set Model=... gives another."
    return replace(data, fields={"Model": model}, notes=[*data.notes, note])


BUDGET = Layout("name, value, standard uncertainty, [distribution], [dof], [unit]", _read)
