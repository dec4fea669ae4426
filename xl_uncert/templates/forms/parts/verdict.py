"""The verdict: fitness for purpose first, then the result, then all that needs looking into."""

from collections.abc import Sequence

from xl_uncert.templates.forms.parts.sentences import say
from xl_uncert.templates.forms.parts.workings import Workings
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.page import Page

_UNDEFINED = '"These data leave the result undefined."'
_UNTESTED = '"These data leave a test undefined."'


class Verdict:
    """Defines the name `Status`. Whatever cannot be calculated counts as a finding."""

    def __init__(self, work: Workings) -> None:
        self._work = work
        self._findings: list[str] = []
        self.statement = ""
        self.fitness = ""

    def add_finding(self, condition: str, sentence: str) -> None:
        text = f'IF({condition},{say(sentence)},"")'
        self._findings.append(self._work.cell("Finding", _once_ready(text, _UNTESTED)))

    def write(self) -> str:
        """Returns the formula of the whole verdict."""
        work = self._work
        statement = work.cell("Statement", _once_ready(say(self.statement), _UNDEFINED))
        findings = work.cell("Findings", _joined(self._findings))
        unfit = 'OR(Fit_for_purpose="no",Fit_for_purpose="unknown")' if self.fitness else "FALSE"
        worried = f'OR({unfit},{findings}<>"",{statement}={_UNDEFINED})'
        # Text, since LibreOffice drops a saved TRUE or FALSE, which needs the add-in to restore.
        work.value("Status", f'IF(Ready,IF({worried},"attention","ok"),"incomplete")')
        parts = [part for part in (self.fitness, statement, findings) if part]
        return f"=IF(Ready,{_joined(parts)},Problem)"


def tint_by_status(page: Page, address: str) -> None:
    for status, colour in styles.STATUS_COLOURS.items():
        page.tint(address, f'Status="{status}"', colour)


def _once_ready(text: str, otherwise: str) -> str:
    return f'IF(Ready,IFERROR({text},{otherwise}),"")'


def _joined(texts: Sequence[str]) -> str:
    return "TRIM(" + '&" "&'.join(texts) + ")" if texts else '""'
