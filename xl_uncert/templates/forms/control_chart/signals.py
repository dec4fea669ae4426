"""The results that break a run rule, each explained in words."""

from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.sentences import amount, cell_text, either, say
from xl_uncert.templates.forms.parts.workings import NUMBER, WorkColumn
from xl_uncert.templates.layout import styles

# Chance alone marks one in so many independent normal results, where the limits are exact.
ONE_IN = {"basic": 216, "western": 60, "nelson": 43}

_LISTED = 8
_RUN = either('Rules="western"', "eight", "nine")
_RULES_IN_USE = either(
    'Rules="basic"',
    "Rules: one result beyond 3 s (1); two of three beyond 2 s on one side (5).",
    either(
        'Rules="western"',
        "Rules: one result beyond 3 s (1); on one side, eight in a row (2), two of three beyond "
        "2 s (5), or four of five beyond 1 s (6).",
        "Rules: one beyond 3 s (1); nine on one side (2); six rising or falling (3); fourteen "
        "alternating (4); two of three beyond 2 s (5); four of five beyond 1 s (6); fifteen "
        "within 1 s (7); eight beyond 1 s, on both sides (8).",
    ),
)


def date_text(date: str) -> str:
    """The formula for 2026-03-31. The codes of TEXT differ with the PC's language."""
    return f'YEAR({date})&"-"&RIGHT("0"&MONTH({date}),2)&"-"&RIGHT("0"&DAY({date}),2)'


class Signals:
    """`is_marked` holds in a row that breaks a rule, and `note` says which.

    Only rows from `Judge_from` on count in `count` and `judged`, but a run may begin before that.
    """

    def __init__(self, table: Entries, values: WorkColumn) -> None:
        self._table, self._values, work = table, values, table.form.work
        call = f"CONTROL_RULES({values.whole},Center,Chart_sd,Rules)"
        (broken,) = work.array(["Rule, as array"], call, table.rows)
        self.rule = table.derived("Rule", str(broken))
        self.score = table.derived("Score", f"({values}-Center)/Chart_sd")
        self.is_marked = f"N({self.rule})>0"
        is_judged = f"AND({table.filled},{NUMBER}>=N(Judge_from))"
        self.judged = table.column("Judged", f'IF({is_judged},{values},"")')
        self._so_far = work.tally(
            "Signals so far", f"AND({is_judged},{self.is_marked})", table.rows
        )
        self.count = work.cell("Signals", f"MAX({self._so_far.whole})")
        reasons = ",".join(map(say, self._reasons()))
        self.note = table.column(
            "Reason",
            f'IF({self.is_marked},CHOOSE({self.rule},{reasons})&" (rule "&{self.rule}&")","")',
        )

    def _reasons(self) -> list[str]:
        """In the order of Nelson's numbers."""
        is_high = f"{self.score}>0"
        side, limit = either(is_high, "above", "below"), either(is_high, "upper", "lower")
        return [
            f"Beyond the {limit} action limit",
            f"A shift: {_RUN} in a row {side} the central line",
            "A trend: six in a row rising or falling",
            "Fourteen in a row going up and down in turn",
            f"Two of three beyond the {limit} warning limit",
            f"A shift: four of five more than 1 s {side} the central line",
            "Little scatter: fifteen in a row within 1 s",
            "Two levels: eight in a row beyond 1 s, on both sides",
        ]

    def place_of(self, signal: str) -> str:
        """The formula for the No. of the row that has the first signal, the second, and so on."""
        return f"MATCH({signal},{self._so_far.whole},0)"

    def list_on_record(self, dates: WorkColumn, remarks: WorkColumn) -> None:
        """The latest ones first, since they are those to act on."""
        table, page = self._table, self._table.form.page
        line = (
            f"No. «{NUMBER}»"
            + either(f"ISNUMBER({dates})", f", «{date_text(str(dates))}»")
            + f", {amount(str(self._values), 'Unit', 12)}. «{self.note}». «{remarks}»"
        )
        lines = table.column("Signal", f'IF({self.is_marked},TRIM({say(line)}),"")')
        row = page.next_row()
        title = either(f"{self.count}>{_LISTED}", f"The latest {_LISTED} signals", "Signals")
        page.put(f"A{row}:J{row}", cell_text(title), styles.SECTION)
        row = page.next_row(height=30)
        page.put(f"A{row}:J{row}", cell_text(_RULES_IN_USE), styles.REMARK)
        for earlier in range(_LISTED):
            found = f"INDEX({lines.whole},{self.place_of(f'{self.count}-{earlier}')})"
            otherwise = '""' if earlier else 'IF(Ready,"There are none.","")'
            row = page.next_row()
            formula = f"=IF({self.count}>{earlier},{found},{otherwise})"
            page.put(f"A{row}:J{row}", formula, styles.TEXT_CELL)
        page.leave_gap()
