"""Actions apart from any spreadsheet: their failures, their process, and the orders for a sheet."""

import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xl_uncert.formulas.syntax.addresses import Area, Cell, quote_sheet
from xl_uncert.hosts.actions import child, steps
from xl_uncert.hosts.actions.budget import _typed_cells
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.running import Actions
from xl_uncert.hosts.actions.sheet_orders import add_sheet
from xl_uncert.hosts.excel.dialogs import in_plain_dialogs
from xl_uncert.hosts.libreoffice.notation import as_calc, as_excel
from xl_uncert.xlsx.new_sheet import Entry, NewSheet, Style

CLICK = Click(True, "Book1", Cell("Sheet1", 1, 1))


def test_a_fault_of_our_own_is_a_sentence():
    ticket, kind, text = (actions := Actions(str)).begin("why", CLICK, workbook=None)
    assert kind == "warn"
    assert text.startswith('"Why this error" failed.')
    assert actions.answer(ticket, "", "", None)[1:] == ["end"]


def test_an_answer_to_a_process_that_has_been_replaced_is_not_taken():
    assert "was interrupted" in Actions(str).answer(7.0, "yes", "", None)[2]


def test_a_process_that_dies_is_reported_with_its_last_words(monkeypatch):
    start = subprocess.Popen
    dying = [sys.executable, "-c", "raise SystemExit('Out of luck')"]
    monkeypatch.setattr(subprocess, "Popen", lambda _, **options: start(dying, **options))
    last = next(step for step in child.in_child("check", "Check", CLICK) if step.kind != "wait")
    assert last.kind == "warn"
    assert last.details[0].endswith("Out of luck")


@pytest.mark.parametrize(
    ("typed", "cells"),
    [
        ("b7", [("One", 7, 2)]),
        ("$B$7; a.b!C3, 'Kim''s; 2'.D4;", [("One", 7, 2), ("A.B", 3, 3), ("Kim's; 2", 4, 4)]),
        ("B7; Nowhere!C3", []),
        ("B7:B9", []),
        ("B7 B8", []),
    ],
)
def test_typed_cells_are_read_whole_or_not_at_all(typed, cells):
    assert _typed_cells(typed, "One", ["One", "A.B", "Kim's; 2"]) == cells


def test_a_label_is_ordered_as_text_whatever_it_looks_like():
    sheet = NewSheet("New", [Entry(Area("New", 1, 1, 1, 1), Style(), "=1+1")])
    assert list(add_sheet(sheet, (), str).details[:5]) == ["New", 3, "text", "A1", "=1+1"]


@given(st.text(" ,;.!'\"$aé1", min_size=1, max_size=6).filter(lambda s: s == s.strip("'")))
def test_a_formula_comes_back_from_calcs_notation(sheet):
    formula = f'IF({quote_sheet(sheet)}!$A$1:$B$2="a,b!",1E-14,$C$3)'
    assert as_excel(as_calc(formula), [sheet]) == formula


def test_excel_shows_every_choice_and_all_of_a_long_question_within_its_limit():
    question = " ".join(f"word{number}" for number in range(300))
    dialogs = in_plain_dialogs(steps.choose(question, [f"choice {'x' * 80}"] * 30))
    shown = [next(dialogs).details[0]]
    while "30. choice" not in shown[-1]:
        shown.append(dialogs.send("0").details[0])
    assert max(map(len, shown)) <= 1000
    words = {*question.split(), *(f"{number}." for number in range(1, 31))}
    assert words <= set(" ".join(shown).split())
    with pytest.raises(StopIteration, match="17"):
        dialogs.send(" 17 ")
