"""`new` with several records, a PDF, and the commands that it offers."""

import errno
import hashlib
import os
import pickle
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from xl_uncert import atomic, soffice
from xl_uncert.cli import app
from xl_uncert.cli.shell import command_lines, for_cmd, for_powershell
from xl_uncert.importing.options import Options
from xl_uncert.templates.creating import OpenQuestionError, create

METALS = "Analyte;Result\nCo;5,1\nCo;5,3\nCO;4,1\nCO;4,2\n=a/b;5,0\n=a/b;5,6\n"


@pytest.fixture(autouse=True)
def _in_a_folder_with_data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("metals.csv").write_text(METALS)


def new(*arguments):
    return CliRunner().invoke(app, ["new", *arguments])


def files():
    return sorted(path.name for path in Path().iterdir() if path.suffix != ".csv")


def test_by_writes_a_record_for_each_value_and_a_summary():
    result = new("bias", "may", "--data", "metals.csv", "--by", "Analyte", "--set", "Reference=5")
    assert result.exit_code == 0
    assert files() == ["may-=a_b.xlsx", "may-CO-2.xlsx", "may-Co.xlsx", "may.xlsx"]
    sheet = openpyxl.load_workbook("may.xlsx").active
    assert hashlib.sha256(METALS.encode()).hexdigest() in sheet["A3"].value
    headings, *rows = sheet.iter_rows(min_row=5, values_only=True)
    table = dict(zip(headings, zip(*rows, strict=True), strict=True))
    assert table["Analyte"] == ("Co", "CO", "=a/b")
    assert table["Bias"] == pytest.approx((0.2, -0.85, 0.3))
    assert table["Status"][1] == "attention"
    assert sheet["A8"].data_type == "s"


def test_the_summary_gives_relative_differences_in_per_cent():
    rows = "".join(f"Zn,{x},{x * 1.02 + x % 3 / 100:.2f}\n" for x in range(11, 18))
    Path("two.csv").write_text("Analyte,Reference (mg/L),New (mg/L)\n" + rows)
    new("method-comparison", "all", "--data", "two.csv", "--by", "1", "--set", "Scale=relative")
    headings, row = openpyxl.load_workbook("all.xlsx").active.iter_rows(min_row=5, values_only=True)
    found = dict(zip(headings, row, strict=True))
    assert (found["Mean difference"], found["Unit"]) == (pytest.approx(2, abs=0.1), "%")


def test_by_writes_nothing_if_one_record_exists():
    Path("bias-Co.xlsx").write_text("mine")
    assert new("bias", "--data", "metals.csv", "--by", "1").exit_code == 2
    assert files() == ["bias-Co.xlsx"]


def test_a_full_disk_leaves_none_of_the_records(monkeypatch):
    write = atomic.write

    def until_full(path, content, **options):
        if files():
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        write(path, content, **options)

    monkeypatch.setattr(atomic, "write", until_full)
    result = new("bias", "--data", "metals.csv", "--by", "1")
    assert (result.exit_code, files()) == (2, [])
    assert "the disk is full" in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="the commands are quoted for sh")
def test_every_command_that_is_offered_works():
    Path("it's $5.csv").write_text("Élément;a;b\nPb $x;1,234;7\nPb $x;1,236;8\nCd;2,234;7\n")
    start = ["bias", "r 1", "--data", "it's $5.csv", "--set", 'Remarks=a "b" & c']
    stopped = new(*start, "--set", "Reference=1", "--where", "1=Pb $x")
    commands = [shlex.split(line) for line in stopped.stderr.splitlines() if line.startswith("  ")]
    assert (stopped.exit_code, len(commands), files()) == (2, 3, [])
    for command in commands:
        assert new(*command[command.index("new") + 1 :]).exit_code == 0
        Path("r 1.xlsx").unlink()


def test_a_program_gets_the_question_and_its_choices():
    with pytest.raises(OpenQuestionError) as caught:
        create("bias", data_file=Path("metals.csv"))
    question = pickle.loads(pickle.dumps(caught.value))
    assert question.question.startswith('Column 1 "Analyte" shows')
    only = question.choices[1]
    assert (only.label, only.options) == ('take only "Co"', Options(where=(("Analyte", "Co"),)))
    created = create("bias", None, Path("metals.csv"), only.options, {"Reference": 5})
    assert "0.2" in created.records[0].verdict


@pytest.mark.parametrize(
    ("word", "in_cmd", "in_powershell"),
    [
        ("C:\\lab\\a.csv", "C:\\lab\\a.csv", "C:\\lab\\a.csv"),
        ("2,4", '"2,4"', "'2,4'"),
        ("a&b's $x", '"a&b\'s $x"', "'a&b''s $x'"),
        ('2" pipe', '"2"" pipe"', "'2\\\" pipe'"),
        ("%PATH%", '"%"P"ATH%"', "'%PATH%'"),
    ],
)
def test_quoting_on_windows(word, in_cmd, in_powershell):
    assert (for_cmd(["x", word]), for_powershell(["x", word])) == (
        f"x {in_cmd}",
        f"x {in_powershell}",
    )


def test_windows_gets_one_command_where_both_shells_read_it_alike(monkeypatch):
    monkeypatch.setattr("shutil.which", lambda name: name)
    assert command_lines(["--columns", "2,4"], windows=True) == ['xl-uncert --columns "2,4"']
    assert len(command_lines(["a$b"], windows=True)) == 4


def test_control_characters_in_the_data_reach_neither_the_record_nor_the_terminal():
    Path("odd.csv").write_text("Mass\x9b31m\x7f\n1.5\n1.6\n", "utf-8")
    result = new("bias", "--data", "odd.csv")
    assert 'column 1 "Mass 31m"' in result.stdout


@pytest.mark.skipif(not soffice.find_soffice(), reason="LibreOffice is not installed")
def test_the_pdf_names_its_workbook():
    assert new("bias", "R&D 1", "--pdf").exit_code == 0
    assert Path("R&D 1.pdf").read_bytes().startswith(b"%PDF")
    if shutil.which("pdftotext"):
        assert b"R&D 1.xlsx" in subprocess.check_output(["pdftotext", "R&D 1.pdf", "-"])


def test_without_libreoffice_the_record_is_made_and_the_pdf_is_missed(monkeypatch):
    monkeypatch.setattr(soffice, "find_soffice", lambda: None)
    result = new("bias", "--pdf")
    assert (result.exit_code, files()) == (1, ["bias.xlsx"])
    assert "LibreOffice is not installed" in result.stderr


@pytest.mark.parametrize("option", [["--where", "Co"], ["--skip", "9-2"], ["--keep", "x"]])
def test_an_option_of_the_wrong_form(option):
    result = new("bias", "--data", "metals.csv", *option)
    assert (result.exit_code, result.stderr.split()[0]) == (2, option[0])
