"""Single input cells, each under a defined name and with its checks."""

from collections.abc import Mapping

from xl_uncert.importing.data import Entry
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.checks import Checks
from xl_uncert.templates.forms.parts.panels import LINE_HEIGHT, Panel, RecordPage
from xl_uncert.templates.layout import styles

_CHARACTERS_A_LINE = 105


class Fields:
    def __init__(self, page: RecordPage, checks: Checks, given: Mapping[str, Entry]) -> None:
        self._page, self._checks = page, checks
        self._given = {name.casefold(): value for name, value in given.items()}

    def given(self, name: str, default: Entry = None) -> Entry:
        """What the field holds when the form is made."""
        return self._given.get(name.casefold(), default)

    def put(
        self,
        cells: str,
        name: str,
        label: str,
        default: Entry = None,
        rule: rules.Rule | None = None,
        optional: bool = False,
        style: styles.Style | None = None,
    ) -> None:
        """The cell alone. `label` names it in the verdict. Without a rule it takes any text."""
        page, first = self._page, self._page.area(cells).first.a1
        style = style or (styles.FIELD if rule else styles.TEXT_ENTRY)
        page.enter(cells, self.given(name, default), style, rule.shown if rule else "")
        page.define(name, first)
        if rule:
            rule.validate(page, first)
        if rule and rule.test:
            if not optional:
                self._checks.refuse(f"ISBLANK({name})", f"Fill in the field “{label}”.")
            is_wrong = f"IF(ISBLANK({name}),FALSE,NOT({rule.test.format(name)}))"
            self._checks.refuse(is_wrong, f"{label} must be {rule.must_be}.")

    def add(
        self,
        panel: Panel,
        name: str,
        label: str,
        default: Entry = None,
        rule: rules.Rule | None = None,
        optional: bool = False,
    ) -> None:
        self._page.put(panel.cells(0, 1), label, styles.LABEL)
        self.put(panel.cells(2, 4), name, label, default, rule, optional)
        panel.row += 1

    def add_wide(self, name: str, label: str, default: Entry = None, lines: int = 1) -> None:
        needed = 1 + len(str(self.given(name, default))) // _CHARACTERS_A_LINE
        row = self._page.next_row(height=LINE_HEIGHT * max(lines, needed))
        self._page.put(f"A{row}:B{row}", label, styles.LABEL)
        self.put(f"C{row}:J{row}", name, label, default, style=styles.LONG_ENTRY)
