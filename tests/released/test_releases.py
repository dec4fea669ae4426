"""What an earlier release promised still holds. The files here are never rebuilt."""

import json
from pathlib import Path

import pytest

from xl_uncert import __version__
from xl_uncert.functions.registry import all_functions
from xl_uncert.recalc.calculation.comparison import agree
from xl_uncert.recalc.calculation.workbook import calculate

HERE = Path(__file__).parent


def each(pattern):
    return [
        pytest.param(path, id=f"{path.parent.name}/{path.name}")
        for path in sorted(HERE.glob(pattern))
    ]


@pytest.mark.parametrize("listed", each("*/functions.json"))
def test_functions_only_gain_trailing_arguments_and_last_rows(listed):
    for name, released in json.loads(listed.read_text()).items():
        function, count = all_functions()[name], len(released["arguments"])
        assert [argument.name for argument in function.arguments[:count]] == released["arguments"]
        assert all(argument.optional for argument in function.arguments[count:])
        items = list(function.report.meanings) if function.report else []
        assert items[: len(released["items"])] == released["items"]


@pytest.mark.parametrize("workbook", each("*/*.xlsx"))
def test_a_saved_workbook_recalculates_whole_to_its_values(workbook):
    done = calculate(workbook.read_bytes())
    assert done.findings == ()
    for change in done.changes:
        in_this_version = str(change.old).replace(workbook.parent.name, __version__)
        assert agree(change.old, change.new, 1e-9) or change.new == in_this_version, change
