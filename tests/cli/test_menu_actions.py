"""The long actions of the ribbon and the menu, step by step, without a spreadsheet."""

import ast
import re
import shutil
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from tests.support.sheets import content_of, recalculated
from xl_uncert import importing
from xl_uncert.cli.menu.actions import action_named
from xl_uncert.cli.menu.wording import for_dialog
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.steps import RefusedStepError

ASKING = ("ask", "choose", "confirm", "pick file", "pick folder", "pick new file")
METALS = "Analyte,Result\nZn,1.1\nZn,1.3\nCu,5.2\nCu,5.6\n"


@pytest.fixture
def play(tmp_path):
    """Gives each step but progress. An answer may be a function of the step, for any kind."""
    (scratch := tmp_path / "scratch").mkdir()

    def played(name, *answers, file="lab.xlsx", **hosts):
        action = action_named(name, Click(True, str(tmp_path / file) if file else ""), scratch)
        left, seen, answer = list(answers), [], None
        try:
            step = next(action)
            while True:
                seen += [step] * (step.kind != "progress")
                assert not re.search(r"(?<![\w-])--[a-z]", str(step))
                try:
                    hosts.get(step.kind.replace(" ", "_"), lambda *_: None)(*step.details)
                except RefusedStepError as refusal:
                    step = action.throw(refusal)
                    continue
                answer = str(left.pop(0)) if step.kind in ASKING else ""
                step = action.send(answer)
        except StopIteration:
            assert left == []
            return seen

    return played


def test_no_advice_of_the_importer_sends_a_dialogs_reader_to_the_command_line():
    """Where this fails, give the new advice other words in cli/menu/wording.py."""
    advice = []
    for file in Path(importing.__file__).parent.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = (n.value for n in nodes if isinstance(n, ast.Constant) and n not in docstrings)
        advice += [text for text in texts if isinstance(text, str) and "--" in text and " " in text]
    assert len(advice) > 10
    assert [text for text in map(for_dialog, advice) if re.search("--[a-z]", text)] == []


def test_another_analyte_is_typed_and_a_slip_is_asked_about_again(play, tmp_path):
    (data := tmp_path / "metals.csv").write_text(METALS)
    seen = play("data", data, 1, tmp_path / "cu", 4, "Cu", "Metal=Cu", 1, "Analyte=Cu")
    assert [step.details[1] for step in seen if step.kind == "ask"][:2] == ["Analyte=", "Cu"]
    assert seen[-2].details == [str(tmp_path / "cu.xlsx")]
    assert 'where column 1 "Analyte" is "Zn"' in seen[-1].details[0]


def test_a_record_for_each_analyte_opens_their_summary(play, tmp_path):
    (data := tmp_path / "metals.csv").write_text(METALS)
    *_, opened, account = play("data", data, 1, tmp_path / "all.xlsx", 1)
    assert opened.details == [str(tmp_path / "all.xlsx")]
    assert account.details[0].startswith("Wrote 2 records")


@pytest.mark.parametrize("content", [b"", b"only words\n", b"\x00\x01\x02" * 9])
def test_a_file_without_data_ends_in_a_sentence(play, tmp_path, content):
    (data := tmp_path / "bad.csv").write_bytes(content)
    last = play("data", data, 1, tmp_path / "new.xlsx")[-1]
    assert last.kind == "warn"
    assert not (tmp_path / "new.xlsx").exists()


def test_a_copy_that_differs_from_the_screen_is_written_only_if_the_user_says_so(play, tmp_path):
    (stale := tmp_path / "stale.xlsx").write_bytes(content_of({"A1": "=U_CERTIFICATE(3)"}))
    target = tmp_path / "theirs.xlsx"
    question = play("copy", target, "", save_copy=lambda path: shutil.copy(stale, path))[-1]
    assert "Sheet1!A1: saved nothing, recalculated 1.5" in question.details[0]
    assert not target.exists()


def test_a_file_that_appears_in_the_meantime_is_not_replaced(play, tmp_path):
    (saved := tmp_path / "lab.xlsx").write_bytes(recalculated({"A1": "=U_CERTIFICATE(3)"}).content)
    target = tmp_path / "theirs.xlsx"

    def save_copy(path):
        shutil.copy(saved, path)
        target.write_text("someone's")

    assert "theirs-2.xlsx" in play("copy", target, save_copy=save_copy)[-1].details[0]
    assert target.read_text() == "someone's"
    assert openpyxl.load_workbook(tmp_path / "theirs-2.xlsx").active["A1"].value == 1.5


def test_what_cannot_be_copied_is_said(play, tmp_path):
    def full_disk(_):
        raise RefusedStepError("The disk is full.")

    assert "Open the workbook" in play("copy", file="")[0].details[0]
    assert "Save it as an .xlsx" in play("copy", file="old.xlsb")[0].details[0]
    assert "not in a folder of this computer" in play("copy", "https://a/b.xlsx", "")[1].details[0]
    last = play("copy", tmp_path / "theirs.xlsx", save_copy=full_disk)[-1]
    assert last.details[0].endswith("Excel said: The disk is full.")


def test_a_check_names_the_files_to_look_at_and_changes_none(play, tmp_path):
    (folder := tmp_path / "archive").mkdir()
    assert "no workbook" in play("check", folder)[-1].details[0]
    contents = {"good.xlsx": recalculated({"A1": "=1+1"}).content, "broken.xlsx": b"PK"}
    for name, content in contents.items():
        (folder / name).write_bytes(content)
    *_, opened, account = play("check", folder, folder / "report")
    assert opened.details == [str(folder / "report.xlsx")]
    assert "Look at:\nbroken.xlsx\n\n" in account.details[0]
    assert all((folder / name).read_bytes() == content for name, content in contents.items())


@pytest.mark.parametrize(("shift", "verdict"), [(0, "In Python, all 1 cases"), (1, "FAIL")])
def test_the_self_test_gives_its_verdict(play, tmp_path, monkeypatch, shift, verdict):
    from xl_uncert.templates.selftest import cases as module

    subject, example = next(c for c in module.selftest_cases() if type(c[1].expect) is float)
    cases = [(subject, replace(example, expect=example.expect + shift))]
    monkeypatch.setattr(module, "selftest_cases", lambda: cases)
    *_, opened, account = play("selftest", tmp_path / "test.xlsx")
    assert opened.details == [str(tmp_path / "test.xlsx")]
    assert account.details[0].startswith(verdict)
