"""The workbook that `new --by` adds to its records, with a row for each."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from xl_uncert.formulas.syntax.addresses import column_letters
from xl_uncert.importing.reading import Records
from xl_uncert.templates.filling import Filled
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.document import new_workbook
from xl_uncert.templates.layout.page import Page
from xl_uncert.templates.saving import content_of

_GUIDE = "These are the results as the records were made. They do not follow a later change."
_TEXT = replace(styles.LABEL, name="Summary text", shrink=False, wrap=True)
_HEADINGS_ROW = 5
_NAME_WIDTH, _RESULT_WIDTH, _VERDICT_WIDTH = 22, 15, 64
_LINE = 15


def summary_of(template: Template, entries: Records, filled: Mapping[Path, Filled]) -> bytes:
    """Both mappings have the records in the same order."""
    source = next(iter(entries.values())).source
    assert source is not None
    results = {"Status": "Status", "Fit for purpose": "Fit_for_purpose", **template.layout.summary}
    results = {
        heading: name
        for heading, name in results.items()
        if any(each.results.get(name) not in (None, "") for each in filled.values())
    }
    names = [*source.parted_by, "Record"]
    title = f"Summary: {template.name}"
    book = new_workbook(title)
    widths = [*[_NAME_WIDTH] * len(names), *[_RESULT_WIDTH] * len(results), _VERDICT_WIDTH]
    page, last = Page(book, "Summary", widths), column_letters(len(widths))
    page.put(f"A1:{last}1", title, styles.TITLE)
    page.put(f"A2:{last}2", _GUIDE, styles.REMARK)
    page.enter(f"A3:{last}3", f"Data file {source.name}, SHA-256 {source.sha256}", styles.REMARK)
    for column, heading in enumerate([*names, *results, "Verdict"], 1):
        is_text = heading not in results or heading == "Status"
        style = styles.TEXT_HEADING if is_text else styles.HEADING
        page.enter(f"{column_letters(column)}{_HEADINGS_ROW}", heading, style)
    records = zip(entries, filled.items(), strict=True)
    for row, (values, (path, record)) in enumerate(records, _HEADINGS_ROW + 1):
        _put_record(page, row, [*values, path.name], [*results.values()], record)
    page.set_height(1, 30)
    page.set_height(_HEADINGS_ROW, 3 * _LINE + 4)
    page.sheet.page_setup.orientation = "landscape"
    page.sheet.print_title_rows = f"{_HEADINGS_ROW}:{_HEADINGS_ROW}"
    page.sheet.freeze_panes = f"A{_HEADINGS_ROW + 1}"
    return content_of(book)


def _put_record(page: Page, row: int, labels: list[str], names: list[str], record: Filled) -> None:
    for column, label in enumerate(labels, 1):
        page.enter(f"{column_letters(column)}{row}", label, _TEXT)
    for column, name in enumerate(names, len(labels) + 1):
        value, address = record.results.get(name), f"{column_letters(column)}{row}"
        if name == "Status":
            style = replace(
                _TEXT, name=f"Status {value}", fill=styles.STATUS_COLOURS.get(str(value), "")
            )
            page.enter(address, str(value), style)
        elif isinstance(value, float | int) and not isinstance(value, bool):
            page.enter(address, value, styles.RESULT, _shown(name, value))
        else:
            page.enter(address, "" if value is None else str(value), styles.RESULT)
    page.enter(f"{column_letters(len(labels) + len(names) + 1)}{row}", record.verdict, _TEXT)
    lines = max(
        len(record.verdict) / (_VERDICT_WIDTH - 4), max(map(len, labels)) / (_NAME_WIDTH - 2)
    )
    page.set_height(row, 4 + _LINE * math.ceil(lines))


def _shown(name: str, value: float) -> str:
    """Five significant digits; the cell holds all."""
    if name.startswith("Recovery"):
        return "0.00%"
    if name == "Count" or value == 0:
        return "0"
    decimals = 4 - math.floor(math.log10(abs(value)))
    return "0.0000E+00" if not -4 <= decimals <= 9 else f"{0:.{max(decimals, 0)}f}"
