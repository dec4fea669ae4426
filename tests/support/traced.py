"""A sheet with three inputs in A1:C3, for tests of models in cells."""

import pytest

from tests.support.sheets import recalculated
from xl_uncert import ErrorValue, call
from xl_uncert.formulas.syntax.addresses import parse_area
from xl_uncert.formulas.workbook import Range

INPUTS = [["a", 2, 0.01], ["b", 3, 0.02], ["c", 5, 0.03]]
CONSTANTS = {"F1": [10, 20, 30], "G1": ["one", "two", "three"]}


def _sheet(formula, cells):
    return {"A1": INPUTS, **CONSTANTS, **(cells or {}), "E20": formula}


def slopes(formula, cells=None, names=None):
    """The sensitivities to a, b and c of a formula in E20."""
    done = recalculated({**_sheet(formula, cells), "R1:Y4": "=GUM_BUDGET(E20,A1:C3)"}, names)
    assert "R1" not in done.findings, done.findings["R1"].message
    return pytest.approx([row[0] for row in done["W2:W4"]], rel=1e-9, abs=1e-12)


def item(function, key, formula, cells=None, names=None):
    done = recalculated({**_sheet(formula, cells), "R1": f'={function}(E20,A1:C3,"{key}")'}, names)
    assert "R1" not in done.findings, done.findings["R1"].message
    return done["R1"]


def refusal(formula, cells=None, names=None, function="GUM_MODEL", inputs="A1:C3"):
    """Why the function refuses a formula that the sheet itself can calculate."""
    done = recalculated({**_sheet(formula, cells), "R1": f'={function}(E20,{inputs},"u")'}, names)
    assert isinstance(done["E20"], float), done["E20"]
    assert isinstance(done["R1"], ErrorValue), done["R1"]
    return done.findings["R1"].message


class OpenWorkbook:
    """As a spreadsheet program shows it: each cell has a value, right or not."""

    def __init__(self, cells, names=None):
        """A cell is a value, or a formula and its value."""
        self.cells = {parse_area("S", at).first: content for at, content in cells.items()}
        self.names = names or {}
        self.questions = 0

    def sheet_names(self):
        return ["S"]

    def values(self, area):
        self.questions += 1
        contents = [self.cells.get(cell) for cell in area.cells()]
        shown = [content[1] if isinstance(content, tuple) else content for content in contents]
        return [shown[at : at + area.width] for at in range(0, area.size, area.width)]

    def formulas(self, area):
        self.questions += 1
        contents = {cell: self.cells.get(cell) for cell in area.cells()}
        return {cell: each[0] for cell, each in contents.items() if isinstance(each, tuple)}

    def percent_cells(self, area):
        return set()

    def definition(self, name, at):
        return self.names.get(name)

    def u_of(self, model):
        areas = [parse_area("S", at) for at in (model, "A1:C1")]
        return call("GUM_MODEL", *[Range(self.values(a), a, self) for a in areas], "u")
