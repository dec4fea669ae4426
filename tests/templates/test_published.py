import io
from pathlib import Path

import openpyxl
import pytest

from tests.support.forms import in_state
from tests.support.sheets import content_of, edited, packed, parts_of
from xl_uncert.templates import published
from xl_uncert.templates.layout.document import calculated

FOLDER = Path(__file__).resolve().parents[2] / "workbooks"


@pytest.mark.parametrize("name", published.BUILDERS)
def test_the_committed_workbook_is_up_to_date(name):
    kind, stem = name.removesuffix(".xlsx").split("/")
    fresh = in_state(stem) if kind == "templates" else calculated(published.BUILDERS[name]())
    assert fresh.findings == ()
    difference = published.first_difference((FOLDER / name).read_bytes(), fresh.content)
    assert not difference, "Run: python -m xl_uncert.templates workbooks"


def test_nothing_else_is_committed():
    found = {path.relative_to(FOLDER).as_posix() for path in FOLDER.glob("*/*.xlsx")}
    assert {name for name in found if ".recalculated." not in name} == set(published.BUILDERS)


@pytest.mark.parametrize("name", published.BUILDERS)
def test_it_records_its_format_and_prints_one_page_wide(name):
    book = openpyxl.load_workbook(io.BytesIO((FOLDER / name).read_bytes()))
    assert book.custom_doc_props["xl-uncert format"].value == 1
    for sheet in book:
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        # The page that is signed is also one page high.
        pages_high = int(sheet.title == "Record")
        assert (sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight) == (1, pages_high)
        assert not sheet.protection.sheet


def test_rounding_is_no_difference_but_all_else_is():
    old = content_of({"A1": 0.25, "A2": "=A1*2"})
    assert not published.first_difference(old, edited(old, "0.25", "0.2500000000001"))
    assert "0.2501" in published.first_difference(old, edited(old, "0.25", "0.2501"))
    assert "A1*3" in published.first_difference(old, edited(old, "A1*2", "A1*3"))
    assert published.first_difference(old, packed({**parts_of(old), "zz.xml": b"<more/>"}))


def test_only_what_is_out_of_date_is_written(tmp_path, monkeypatch):
    name = "examples/prediction-interval.xlsx"
    monkeypatch.setattr(published, "BUILDERS", {name: published.BUILDERS[name]})
    assert list(published.write_all(tmp_path)) == [tmp_path / name]
    assert list(published.write_all(tmp_path)) == []
