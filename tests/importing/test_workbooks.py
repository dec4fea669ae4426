"""Data files in .xlsx, .xls and .ods. LibreOffice saves the last two."""

import datetime
import io
import zipfile

import pytest

from tests.support.data_files import choices, read, refusal
from tests.support.sheets import build, content_of
from xl_uncert.soffice import find_soffice, run_headless

SHEETS = {
    "Plain!B2": [["Day", "Mass (g)"], *([datetime.date(2026, 3, 1), m] for m in (1.5, "=C3+1", 4))],
    "Formula!A1": ["Mass", 1.5, "=1/0", 2.5],
    "Last!A1": ["Mass", 1.5, 2.5, "=NA()"],
    "Truth!A1": ["Mass", 1.5, True, 2.5],
    "Shares!A1": [["A (%)", "B (%)"], [0.985, 0.99], [101, 100]],
}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    if not find_soffice():
        pytest.skip("LibreOffice is not installed")
    book = build(SHEETS)
    book["Shares"]["A2"].number_format, book["Shares"]["B2"].number_format = "0%", "0.0%"
    book["Plain"].row_dimensions[4].hidden = True
    folder = tmp_path_factory.mktemp("workbooks")
    book.save(folder / "data.xlsx")
    kinds = ("xlsx", "xls", "ods")
    for kind in kinds:
        arguments = ("--convert-to", kind, "--outdir", folder / "saved", folder / "data.xlsx")
        run_headless(find_soffice(), folder / "profile", *map(str, arguments))
    return {kind: (folder / "saved" / f"data.{kind}").read_bytes() for kind in kinds}


@pytest.fixture(params=["xlsx", "xls", "ods"])
def content(request, saved):
    return saved[request.param]


def test_values_dates_and_hidden_rows(content):
    data = read("bias", content, sheet="plain")
    assert (data.columns["Results"], data.fields["Unit"]) == ([1.5, 2.5, 4], "g")
    assert "hidden or filtered rows" in data.notes[-1]
    assert data.source.selection == 'sheet "Plain"'


@pytest.mark.parametrize(
    ("sheet", "shown"), [("Formula", "#DIV/0!"), ("Last", "#N/A"), ("Truth", "TRUE")]
)
def test_an_error_is_not_taken_for_an_empty_cell(content, sheet, shown):
    assert shown in refusal("bias", content, sheet=sheet)


def test_a_percentage_under_a_heading_in_per_cent_is_what_it_shows(content):
    columns = read("method-comparison", content, sheet="Shares").columns
    assert [*columns.values()] == [[98.5, 101], [99, 100]]


def test_each_sheet_that_can_be_read_is_offered(content):
    assert choices("bias", content)[0]["sheet"] == "Plain"


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_a_file_that_is_cut_short_is_refused(content, share):
    assert "damaged" in refusal("bias", content[: int(share * len(content))], sheet="Plain")


def test_a_cell_far_from_the_data_does_not_fill_the_memory():
    assert "far from the data" in refusal("bias", content_of({"A1": [1, 2], "CA1000000": 3}))


def test_an_oversized_sheet_is_refused_before_it_is_parsed():
    rows = b"<row><c><v>1</v></c></row>" * 7000 + b"<<<"
    buffer = io.BytesIO()
    old = zipfile.ZipFile(io.BytesIO(content_of({"A1": 1})))
    with zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<sheetData>", b"<sheetData>" + rows))
    assert "at most 5,000" in refusal("bias", buffer.getvalue())


def test_a_web_page_called_xls_is_refused():
    assert "web page" in refusal("bias", "<html><table><tr><td>1,5</td></tr></table>")
