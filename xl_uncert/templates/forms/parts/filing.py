"""What makes a form a record: its identification, the source of its data, and the signatures."""

import math
from collections.abc import Sequence

from xl_uncert.importing.data import Data, Source
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.fields import Fields
from xl_uncert.templates.forms.parts.panels import RecordPage
from xl_uncert.templates.forms.parts.workings import Workings
from xl_uncert.templates.layout import styles

_IDENTIFICATION = {
    "Record_number": "Record number",
    "Laboratory": "Laboratory",
    "Instrument": "Instrument",
    "Reference_standard": "Reference standard",
}
_SIGNERS = (("Performed by", "Operator", "Record_date"), ("Reviewed by", "Reviewer", "Review_date"))
_CHARACTERS_A_LINE = 125
_SMALL_LINE = 14
_ROUNDING = 1e-12


def write_identification(page: RecordPage, fields: Fields) -> None:
    for name, label in _IDENTIFICATION.items():
        fields.add(page.left, name, label)


def write_small_print(page: RecordPage, label: str, text: str, name: str = "") -> None:
    lines = 1 + len(text) // _CHARACTERS_A_LINE
    row = page.next_row(height=2 + _SMALL_LINE * lines)
    page.put(f"A{row}:B{row}", label, styles.LABEL)
    page.enter(f"C{row}:J{row}", text, styles.SMALL_PRINT)
    if name:
        page.define(name, f"C{row}")


def write_source(
    page: RecordPage, work: Workings, data: Data, source: Source, columns: Sequence[str]
) -> None:
    """A checksum vouches for the file only, so the record also says whether it still matches."""
    write_small_print(page, "Data file", source.name, "Data_file")
    if source.selection:
        write_small_print(page, "Rows taken", source.selection, "Data_selection")
    write_small_print(page, "SHA-256 of the file", source.sha256, "Data_SHA256")
    checks = [work.cell("As imported", _is_as_imported(data, name)) for name in columns]
    row = page.next_row()
    page.put(f"A{row}:B{row}", "Numbers edited since", styles.LABEL)
    page.put(f"C{row}:J{row}", f'=IF(AND({",".join(checks)}),"no","yes")', styles.SMALL_PRINT)
    page.define("Data_changed", f"C{row}")


def _is_as_imported(data: Data, column: str) -> str:
    """Compares the count and a sum weighted by the row, so that a swap of two numbers shows too."""
    numbered = enumerate(data.columns.get(column, ()), 1)
    terms = [row * value for row, value in numbered if isinstance(value, float | int)]
    size = sum(map(abs, terms))
    same_count = f"COUNT({column})={len(terms)}"
    if not terms or not math.isfinite(size):
        return same_count
    total = f"SUMPRODUCT({column},ROW({column})-ROW(INDEX({column},1))+1)"
    same_total = f"ABS({total}-({math.fsum(terms):.15G}))<={_ROUNDING * size:.2G}"
    return f"IFERROR(AND({same_count},{same_total}),FALSE)"


def write_signatures(page: RecordPage, fields: Fields) -> None:
    for label, who, when in _SIGNERS:
        row = page.next_row(height=28)
        page.put(f"A{row}:B{row}", label, styles.LABEL)
        fields.put(f"C{row}:D{row}", who, label)
        page.put(f"E{row}", "Date", styles.LABEL)
        fields.put(f"F{row}", when, "Date", rule=rules.DATE)
        page.put(f"G{row}", "Signature", styles.LABEL)
        page.put(f"H{row}:J{row}", None, styles.SIGNATURE)
