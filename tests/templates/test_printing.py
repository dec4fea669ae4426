"""Forms on paper, as LibreOffice prints them, and on their first screen."""

import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from tests.support.forms import Filled, in_state, made_up
from tests.support.libreoffice import soffice
from xl_uncert.importing.data import Source
from xl_uncert.soffice import Converter
from xl_uncert.templates.forms import TEMPLATES

_LAPTOP_POINTS = 370


def printed(*forms):
    """For each form, the text of its pages."""
    soffice()
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    with Converter() as converter:
        pdfs = converter.convert([form.content for form in forms], ".xlsx", "pdf")
    command = ["pdftotext", "-layout", "-", "-"]
    texts = (subprocess.run(command, input=pdf, capture_output=True, check=True) for pdf in pdfs)
    return [text.stdout.decode().split("\f")[:-1] for text in texts]


def rows_on(page):
    return [int(number) for number in re.findall(r"^ *(\d+) {2,}\S", page, re.M)]


def test_every_form_prints_a_record_and_then_only_pages_with_data():
    states = [(name, rows) for name in TEMPLATES for rows in (None, 100)]
    for state, pages in zip(states, printed(*(in_state(*each) for each in states)), strict=True):
        assert "Reviewed by" in pages[0], state
        assert all(rows_on(page) for page in pages[1:]), state
        assert len(pages) <= 3 if state[1] is None else 100 in rows_on(pages[-1]), state


def test_a_table_that_just_overruns_its_page_leaves_none_empty():
    (pages,) = printed(in_state("bias", 64))
    assert [row for page in pages[1:] for row in rows_on(page)] == list(range(1, 65))
    assert rows_on(pages[-1])


def test_21_standards_take_two_pages_and_rows_typed_later_print_too():
    data = replace(made_up("calibration-curve", 21), source=Source("run.csv", "ab" * 32))
    book = TEMPLATES["calibration-curve"].build(data)
    forms = [Filled(book)]
    for number in range(22, 91):
        book["Data"].cell(5 + number, 2, number)
        book["Data"].cell(5 + number, 3, number + 0.625)
    as_made, typed = printed(*forms, Filled(book))
    assert (len(as_made), rows_on(as_made[1])) == (2, list(range(1, 22)))
    assert "ab" * 32 in as_made[0]
    assert len(typed) == 3
    assert all(f"{number}.625" in typed[1] + typed[2] for number in range(22, 91))


@pytest.mark.parametrize("name", TEMPLATES)
def test_it_opens_on_the_table_with_ten_rows_in_view(name):
    sheet = in_state(name).workbook.active
    heights = (sheet.row_dimensions[row].height or 15 for row in range(1, 16))
    assert (sheet.title, sheet["B6"].style in ("Entry", "Text entry")) == ("Data", True)
    assert sum(heights) < _LAPTOP_POINTS
