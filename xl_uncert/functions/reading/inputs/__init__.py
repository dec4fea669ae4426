"""The table of a model's inputs, read by its headings or else by position."""

from xl_uncert.functions.reading.inputs.grid import name_in
from xl_uncert.functions.reading.inputs.reader import read_inputs
from xl_uncert.functions.reading.inputs.table import Component, InputTable, Places

__all__ = ["Component", "InputTable", "Places", "name_in", "read_inputs"]
