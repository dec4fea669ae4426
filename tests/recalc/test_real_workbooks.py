"""Workbooks that Excel saved, with Excel's own results."""

import re

from tests.support.sheets import Saved, packed, parts_of
from xl_uncert.recalc.calculation.comparison import agree
from xl_uncert.recalc.calculation.workbook import calculate

SAVED_NUMBER = re.compile(rb"(<c (?:(?! t=)[^>])*><f[^>]*?(?:/>|>[^<]*</f>))<v>[^<]*</v>")


def test_a_check_finds_nothing_in_files_as_excel_left_them(shared):
    paths = list(shared.glob("workbooks/*.xlsx"))
    assert paths
    for path in paths:
        done = calculate(path.read_bytes())
        assert (done.findings, done.changes) == ((), ()), path.name


def test_excels_values_come_back_and_all_else_stays(shared):
    for path in shared.glob("workbooks/*.xlsx"):
        original = parts_of(path.read_bytes())
        emptied = {name: SAVED_NUMBER.sub(rb"\1", part) for name, part in original.items()}
        assert emptied != original
        content = calculate(packed(emptied)).content
        changed = {name for name, part in parts_of(content).items() if part != original[name]}
        assert all(name.startswith("xl/worksheets/sheet") for name in changed)
        ours = Saved(content).book.sheets
        for name, sheet in Saved(path.read_bytes()).book.sheets.items():
            assert ours[name].formulas == sheet.formulas
            for place, value in sheet.values.items():
                assert agree(value, ours[name].values[place], 1e-9), (path.name, name, place)
