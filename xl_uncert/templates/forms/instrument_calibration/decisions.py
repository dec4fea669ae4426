"""Each point's tolerance, and its statement of conformity under the chosen decision rule."""

from xl_uncert.templates.forms.instrument_calibration.budget import Budget
from xl_uncert.templates.forms.instrument_calibration.points import SHARE, Points
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.row_checks import refuse_rows
from xl_uncert.templates.forms.parts.sentences import LEVEL, amount, counted, either, say
from xl_uncert.templates.layout import styles

_BAND = either("Guard_band_factor=1", "U", "«Guard_band_factor»·U")
_OR_FAILS = "Any other point fails."
# Each rule with CONFORMANCE's argument for it, and its words.
_RULES = {
    "guard band": (
        "Guard_band_factor",
        f"Four statements with a guard band w = {_BAND} (ILAC G8). Pass: the error is inside the "
        "tolerance by w or more. Conditional pass: inside by less. Conditional fail: outside by up "
        "to w. Fail: outside by more.",
    ),
    "binary guard band": (
        "Guard_band_factor",
        f"Pass or fail with a guard band w = {_BAND} (ILAC G8). A point passes where its error is "
        f"inside the tolerance by w or more. {_OR_FAILS}",
    ),
    "simple acceptance": (
        '"simple"',
        "Simple acceptance (ILAC G8). A point passes where its error is inside the tolerance, with "
        "no allowance for U. At the limit, the risk of a wrong statement is 50%.",
    ),
    "probability": (
        '"probability"',
        "A point passes where its true error is inside the tolerance with a probability of at "
        f"least «{LEVEL}» (JCGM 106). {_OR_FAILS}",
    ),
    "rss": (
        '"rss"',
        "Root difference of squares. With the tolerance ±T, a point passes where its error is "
        f"within ±√(T² − U²). {_OR_FAILS}",
    ),
    "Dobbert": (
        '"dobbert"',
        "Dobbert's guard band, w = U·(1.04 − exp(0.38·ln TUR − 0.54)) or 0. A point passes where "
        f"its error is inside the tolerance by w or more. {_OR_FAILS}",
    ),
}
# From the worst to the best.
_STATEMENTS = ("fail", "conditional fail", "conditional pass", "pass")
_TINTS = (styles.PALE_RED, styles.PALE_AMBER, styles.PALE_AMBER, styles.PALE_GREEN)
_FIELDS = "Tolerance,Tolerance_of_value,Tolerance_of_span"
_HAS_BOTH = 'Limited_side="both"'
# The formula for the sign that stands before a tolerance.
SIGN = 'IF(Limited_side="upper","+",IF(Limited_side="lower","−","±"))'


def add_fields(form: Form) -> None:
    for name, label, rule in (
        ("Tolerance", "Tolerance", rules.NOT_NEGATIVE),
        ("Tolerance_of_value", "   plus, of the value", SHARE),
        ("Tolerance_of_span", "   plus, of the span", SHARE),
        ("Span", "Span", rules.POSITIVE),
    ):
        form.field(name, label, None, rule, optional=True)
    form.field(
        "Limited_side", "Sides with a limit", "both", rules.one_of(["both", "upper", "lower"])
    )
    form.field("Decision_rule", "Decision rule", "guard band", rules.one_of([*_RULES]))
    form.field("Guard_band_factor", "Guard band, times U", 1, rules.POSITIVE)
    form.field("Min_TUR", "Least tolerance over U", None, rules.POSITIVE, optional=True)
    form.checks.refuse(
        "AND(N(Tolerance_of_span)>0,ISBLANK(Span))",
        "The tolerance is a share of the span, so fill in the field “Span”.",
    )
    form.checks.refuse(
        f'AND(NOT({_HAS_BOTH}),OR(Decision_rule="rss",Decision_rule="Dobbert",ISNUMBER(Min_TUR)))',
        "The rules rss and Dobbert, and a least tolerance over U, need a limit on both sides.",
    )


def _by_rule(formulas: list[str]) -> str:
    cases = (
        f'IF(Decision_rule="{name}",{each},' for name, each in zip(_RULES, formulas, strict=True)
    )
    return "".join(cases) + '""' + ")" * len(_RULES)


class Decisions:
    """`tolerance`, `statement` and `tur` are "" at a point without a tolerance.

    A tolerance on one side only may be 0, and has no TUR.

    Defines `Conformity`, which is the worst of the statements, and `Fit_for_purpose`.
    """

    def __init__(self, points: Points, budget: Budget) -> None:
        self._points, table, work = points, points.table, points.table.form.work
        own, reference = points.own_tolerance, points.reference
        common = f"N(Tolerance)+N(Tolerance_of_value)*ABS({reference})+N(Tolerance_of_span)*N(Span)"
        refuse_rows(
            table,
            f'AND({own}="",COUNT({_FIELDS})>0,{common}=0,{_HAS_BOTH})',
            "the tolerance is 0 here, which nothing can meet. Give this point its own tolerance.",
        )
        self.tolerance = limit = table.derived(
            "Tolerance", f'IF(ISNUMBER({own}),{own},IF(COUNT({_FIELDS})>0,{common},""))'
        )
        rule = work.cell("Rule", _by_rule([argument for argument, _ in _RULES.values()]))
        # The mean and not the error, so that a value on its limit is judged by its own digits.
        lower = f'IF(Limited_side="upper","",{reference}-{limit})'
        upper = f'IF(Limited_side="lower","",{reference}+{limit})'
        call = (
            f"CONFORMANCE({points.mean},{budget.stated_u},{lower},{upper},"
            f'"statement",Level,{rule},{budget.k},{budget.dof})'
        )
        of_four = table.derived("One of four", f'IF(ISNUMBER({limit}),{call},"")')
        is_conditional = f'AND(LEFT({of_four},4)="cond",Decision_rule<>"guard band")'
        self.statement = table.column("Statement", f'IF({is_conditional},"fail",{of_four})')
        self.tur = table.derived(
            "TUR", f'IF(AND(ISNUMBER({limit}),{_HAS_BOTH}),{limit}/{budget.expanded},"")'
        )
        self.is_marked = f'AND({self.statement}<>"",{self.statement}<>"pass")'
        self._judged = work.cell("Points with a tolerance", f"COUNT({limit.whole})")
        self._counts = {
            each: work.cell(each, f'SUMPRODUCT(({self.statement.whole}="{each}")*1)')
            for each in _STATEMENTS
        }
        worst = "".join(f'IF({count}>0,"{each}",' for each, count in self._counts.items())
        work.value("Conformity", worst + '""' + ")" * len(_STATEMENTS))
        is_whole = f'AND(Conformity="pass",{self._counts["pass"]}={table.count})'
        fit = f'IF(Conformity="fail","no",IF({is_whole},"yes","unknown"))'
        work.value("Fit_for_purpose", f'IF({self._judged}=0,"",{fit})')

    @property
    def sentence(self) -> str:
        """A piece for `say`."""
        judged, passed = self._judged, self._counts["pass"]
        stated = (
            either("N(Tolerance)>0", f" + {amount('Tolerance', 'Unit', 9)}")
            + either(
                "N(Tolerance_of_value)>0", " + «ROUND(100*Tolerance_of_value,10)»% of the value"
            )
            + either("N(Tolerance_of_span)>0", " + «ROUND(100*Tolerance_of_span,10)»% of the span")
        )
        terms = self._points.table.form.work.cell("Tolerance in words", say(stated))
        whole = either(f'{terms}=""', "0", f"«MID({terms},4,200)»")
        tolerance = either(
            f"COUNT({self._points.own_tolerance.whole})>0",
            "the tolerances listed",
            f"the tolerance of «{SIGN}»" + either(f"COUNT({_FIELDS})>1", f"({whole})", whole),
        ) + either(_HAS_BOTH, "", ", on the «Limited_side» side only")
        every = either(f"{judged}=1", "The one point passes", f"All «{judged}» points pass")
        some = f"«{passed}» of {counted(judged, 'point', 'points')} " + either(
            f"{passed}=1", "passes", "pass"
        )
        return either(
            f"{judged}=0",
            "No tolerance is given, so conformity is not stated.",
            either(f"{passed}={judged}", every, some) + f", against {tolerance}.",
        )

    def add_findings(self) -> None:
        table = self._points.table
        form, counts = table.form, self._counts
        for statement in _STATEMENTS[:-1]:
            first = f'MATCH("{statement}",{self.statement.whole},0)'
            where = either(
                f"{counts[statement]}=1", "", f"«{counts[statement]}» points, the first at "
            )
            sentence = f"{statement.capitalize()}: {where}No. «{first}»."
            form.finding(f"{counts[statement]}>0", sentence)
        lacking = f"({table.count}-SUM({','.join(counts.values())}))"
        form.finding(
            f"AND({self._judged}>0,{lacking}>0)",
            f"{counted(lacking, 'point has', 'points have')} no tolerance, and so no statement.",
        )
        least = f"MIN({self.tur.whole})"
        wanted = "IF(ISNUMBER(Min_TUR),Min_TUR,1)"
        form.finding(
            f"AND(COUNT({self.tur.whole})>0,{least}<{wanted}*(1-1E-12))",
            f"At No. «MATCH({least},{self.tur.whole},0)» the tolerance is only "
            f"«INT(100*{least})/100» times U"
            + either("ISNUMBER(Min_TUR)", ", where «Min_TUR» is asked for.", "."),
        )

    def state_rule(self) -> None:
        """Defines `Decision_rule_in_words`."""
        page = self._points.table.form.page
        words = _by_rule([say(text) for _, text in _RULES.values()])
        unrounded = '" Values are judged before they are rounded."'
        row = page.next_row(height=30)
        page.put(f"A{row}:B{row}", "Decision rule", styles.LABEL)
        formula = f'=IF({self._judged}=0,IF(Ready,"None.",""),{words}&{unrounded})'
        page.put(f"C{row}:J{row}", formula, styles.SMALL_PRINT)
        page.define("Decision_rule_in_words", f"C{row}")

    def tint(self, cells: str) -> None:
        """Colours the statements in these cells of the record."""
        page = self._points.table.form.page
        first = page.area(cells).first.a1
        for statement, colour in zip(_STATEMENTS, _TINTS, strict=True):
            page.tint(cells, f'${first}="{statement}"', colour)
