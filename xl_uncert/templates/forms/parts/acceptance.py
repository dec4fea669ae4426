"""The lab's own acceptance limits, and whether the results meet them."""

from collections.abc import Sequence
from typing import NamedTuple

from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.fields import Fields
from xl_uncert.templates.forms.parts.panels import RecordPage, Result
from xl_uncert.templates.forms.parts.sentences import amount, either, percentage, say
from xl_uncert.templates.forms.parts.workings import Workings
from xl_uncert.templates.layout import styles

# A result that is on its limit but for rounding meets it.
_ROUNDING = "1E-12"
_PERCENTAGE = "[<0.001]0.00000%;0.00%"
_MET, _NOT_MET, _UNKNOWN = '"met"', '"not met"', '"cannot be judged"'


class Limit(NamedTuple):
    """An optional field `name` with the largest value of `found`, a formula, or else the smallest.

    `subject` names what was found within a sentence, such as `the bias`. Without a `unit`, which
    is a formula, the limit is a percentage, unless its `rule` says otherwise.
    """

    name: str
    label: str
    subject: str
    found: str
    unit: str = ""
    is_lower: bool = False
    rule: rules.Rule | None = None

    @property
    def checked_by(self) -> rules.Rule:
        return self.rule or (rules.POSITIVE if self.unit else rules.PERCENTAGE)

    @property
    def is_percentage(self) -> bool:
        return "%" in self.checked_by.shown

    def in_words(self, number: str, digits: int) -> str:
        if self.is_percentage:
            return percentage(number, digits)
        return amount(number, self.unit or '""', digits)


def write_limits(page: RecordPage, fields: Fields, work: Workings, limits: Sequence[Limit]) -> str:
    """Lays out the table, and defines `Fit_for_purpose`. Returns the reference to its sentence."""
    row = page.next_row()
    page.put(f"A{row}:E{row}", "Acceptance limits", styles.SECTION)
    for cells, heading in (("F{0}", "Limit"), ("G{0}", "Found"), ("H{0}", ""), ("I{0}:J{0}", "")):
        page.put(cells.format(row), heading or None, styles.SUBHEADING)
    sentences = [_write_limit(page, fields, work, limit) for limit in limits]
    outcomes = f"I{row + 1}:I{row + len(limits)}"
    merged = outcomes.replace(":I", ":J")
    page.tint(merged, f"$I{row + 1}={_MET}", styles.PALE_GREEN)
    page.tint(merged, f"OR($I{row + 1}={_NOT_MET},$I{row + 1}={_UNKNOWN})", styles.PALE_RED)
    page.leave_gap()
    met, missed, unknown = (
        f"COUNTIF({page.reference(outcomes)},{outcome})" for outcome in (_MET, _NOT_MET, _UNKNOWN)
    )
    fit = work.value(
        "Fit_for_purpose", f'IF({missed}>0,"no",IF({unknown}>0,"unknown",IF({met}>0,"yes","")))'
    )
    # Each sentence starts with "; ".
    reasons = "«MID(" + "&".join(sentences) + ",3,2000)»."
    several = either(f"{met}=2", "both", f"all «{met}»")
    all_met = either(f"{met}=1", "the acceptance limit is", f"{several} acceptance limits are")
    text = either(
        f'{fit}="no"',
        f"Not fit for purpose: {reasons}",
        either(
            f'{fit}="unknown"',
            f"Fitness for purpose cannot be judged: {reasons}",
            either(f'{fit}="yes"', f"Fit for purpose: {all_met} met."),
        ),
    )
    return work.cell("Fitness", say(text))


def _write_limit(page: RecordPage, fields: Fields, work: Workings, limit: Limit) -> str:
    """Returns the reference to the reason why the limit is not met, which is "" where it is."""
    row, name, rule = page.next_row(), limit.name, limit.checked_by
    page.put(f"A{row}:E{row}", limit.label, styles.LABEL)
    fields.put(f"F{row}", name, limit.label, rule=rule, optional=True, style=styles.ENTRY)
    page.put_result(
        f"G{row}", Result("", limit.found, shown=_PERCENTAGE if limit.is_percentage else "")
    )
    page.put(f"H{row}", f'={limit.unit}&""' if limit.unit else None, styles.UNIT)
    found, outcome = page.reference(f"G{row}"), page.reference(f"I{row}")
    excess = f"{name}-G{row}" if limit.is_lower else f"G{row}-{name}"
    judged = f"IF({excess}<={_ROUNDING}*ABS({name}),{_MET},{_NOT_MET})"
    formula = f'IF(ISBLANK({name}),"no limit set",IF(ISNUMBER(G{row}),{judged},{_UNKNOWN}))'
    page.put(f"I{row}:J{row}", f'=IF(Ready,{formula},"")', styles.LABEL)
    # Three digits could round a result onto the limit that it misses.
    is_close = f"ABS({found}-{name})<0.01*ABS({name})"
    figure = either(is_close, limit.in_words(found, 7), limit.in_words(found, 3))
    side = "below" if limit.is_lower else "above"
    reason = either(
        f"{outcome}={_NOT_MET}",
        f"; {limit.subject} is {figure}, {side} the limit of {limit.in_words(name, 9)}",
        either(f"{outcome}={_UNKNOWN}", f"; {limit.subject} is undefined"),
    )
    return work.cell("Limit missed", say(reason))
