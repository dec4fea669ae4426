"""Results in rows and columns, across the whole record."""

from collections.abc import Mapping, Sequence

from xl_uncert.templates.forms.parts.panels import RecordPage, Result
from xl_uncert.templates.forms.parts.sentences import cell_text
from xl_uncert.templates.layout import styles

_LETTERS = tuple("ABCDEFGHIJ")


def put_grid(
    page: RecordPage,
    title: str,
    headings: Sequence[str],
    rows: Mapping[str, Sequence[Result | None]],
) -> None:
    """`rows` has a result, or None, for each heading, under a label that is a text for `say`."""
    end_of_labels, *letters = _LETTERS[-len(headings) - 1 :]
    row = page.next_row()
    page.put(f"A{row}:{end_of_labels}{row}", title, styles.SECTION)
    page.put_row(f"{letters[0]}{row}", headings, styles.SUBHEADING)
    for label, results in rows.items():
        row = page.next_row()
        page.put(f"A{row}:{end_of_labels}{row}", cell_text(label), styles.LABEL)
        for letter, result in zip(letters, results, strict=True):
            if result:
                page.put_result(f"{letter}{row}", result)
            else:
                page.put(f"{letter}{row}", None, styles.RESULT)
    page.next_row()
