import os
import subprocess
import sys

import pytest

from tests.support.command import COMMAND, xl_uncert
from tests.support.raw_sheets import cell, raw_workbook


@pytest.fixture
def folder(tmp_path):
    good = {"A1": 3, "B1": cell(1.5, "U_CERTIFICATE(A1)")}
    doubtful = {"A1": cell(1, "OTHER()"), "A2": cell(1, "A1"), "B1": cell(0, 'U_RECT("\x9b2J")')}
    for name, cells in {"good": good, "doubtful": doubtful}.items():
        (tmp_path / f"{name}.xlsx").write_bytes(raw_workbook(cells))
    return tmp_path


def test_all_well(folder):
    done = xl_uncert("recalc", "good.xlsx", "--set", "A1=0,5", "--get", "B1", cwd=folder)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.splitlines() == [
        "good.xlsx",
        "  B1 = 0.25",
        "Recalculated 1 workbook into NAME.recalculated.xlsx: 1 formula, 1 value changed.",
    ]


def test_a_range_is_printed_without_its_empty_last_rows(folder):
    done = xl_uncert("recalc", "good.xlsx", "--check", "--get", "A1:B50", cwd=folder)
    assert done.stdout.splitlines()[1:-1] == ["  A1:B50 =", "    3  1.5"]


def test_what_needs_attention_is_listed_with_its_cell_and_cause(folder):
    done = xl_uncert("recalc", ".", "--check", cwd=folder)
    assert done.returncode == 1
    assert done.stdout.splitlines() == [
        "doubtful.xlsx",
        '  Sheet1!B1: U_RECT gives #VALUE!: half_width is " 2J", not a number.',
        "  Sheet1!A1: not recalculated, saved value kept. "
        "The formula uses OTHER, a function that xl-uncert cannot compute.",
        "    These depend on it, and keep their saved values too: Sheet1!A2",
        "  Sheet1!B1: saved 0, recalculated #VALUE!",
        "Checked 2 workbooks: 4 formulas, 1 value different; 1 needs attention.",
    ]


@pytest.mark.parametrize(
    "arguments", [[], [".", "--check", "--in-place"], [".", "--set", "A1"], ["absent.xlsx"]]
)
def test_wrong_usage(folder, arguments):
    done = xl_uncert("recalc", *arguments, cwd=folder)
    assert done.returncode == 2
    assert "Traceback" not in done.stderr


def test_python_files_beside_the_workbooks_are_not_run(folder):
    for module in ("lxml", "numpy", "pickle"):
        (folder / f"{module}.py").write_text("open('ran', 'w')")
    command = [sys.executable, "-P", *COMMAND[1:], "recalc", "good.xlsx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    assert not (folder / "ran").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar(folder):
    ours, theirs = os.openpty()
    environment = os.environ | {"TERM": "xterm"}
    command = [*COMMAND, "recalc", "good.xlsx"]
    subprocess.run(command, cwd=folder, stdout=theirs, stderr=theirs, env=environment, check=True)
    shown = b""
    while b"Recalculated 1 workbook" not in shown:
        shown += os.read(ours, 65536)
    for end in (ours, theirs):
        os.close(end)
    assert b"Recalculating" in shown
    assert b"1/1" in shown
