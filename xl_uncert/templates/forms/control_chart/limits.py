"""The central line and the standard deviation: given ones, or those of a baseline."""

from dataclasses import replace

from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.sentences import either
from xl_uncert.templates.forms.parts.workings import NUMBER, WorkColumn

ROW_NUMBER = replace(
    rules.POSITIVE,
    must_be="a number from the column No.",
    test="IF(ISNUMBER({0}),AND({0}>=1,{0}=INT({0})),FALSE)",
    kind="whole",
    limits=("1", "1000000"),
)
# The name of each line, with its distance from the centre in standard deviations.
LINES = {"Action_upper": 3, "Warning_upper": 2, "Warning_lower": -2, "Action_lower": -3}

_BY_RANGE = 'Sd_method="moving range"'
_NEEDS_BASELINE = "COUNT(Given_center,Given_sd)<2"
_SETTLED_BASELINE = 20


def add_fields(form: Form) -> None:
    form.field("Baseline_first", "Baseline from No.", None, ROW_NUMBER, optional=True)
    form.field("Baseline_last", "Baseline up to No.", None, ROW_NUMBER, optional=True)
    methods = ("standard deviation", "moving range")
    form.field("Sd_method", "Baseline's s from its", methods[0], rules.one_of(methods))
    form.field("Given_center", "Central line, if given", None, rules.NUMBER, optional=True)
    form.field("Given_sd", "s, if given", None, rules.POSITIVE, optional=True)


class Limits:
    """Defines the names `Center` and `Chart_sd`. `baseline` has the results that they rest on."""

    def __init__(self, table: Entries, values: WorkColumn, left_out: WorkColumn) -> None:
        self._form = form = table.form
        chosen = (
            f"AND({_NEEDS_BASELINE},ISNUMBER({values}),{NUMBER}>=N(Baseline_first),"
            f'OR(ISBLANK(Baseline_last),{NUMBER}<=Baseline_last),{left_out}<>"yes")'
        )
        self.baseline = table.column("Baseline", f'IF({chosen},{values},"")')
        whole = self.baseline.whole
        form.work.value("Baseline_count", f"COUNT({whole})")
        form.checks.refuse(
            f"AND({_NEEDS_BASELINE},N(Baseline_last)>{table.last})",
            f"The baseline reaches beyond the table, which ends at No. «{table.last}».",
        )
        form.checks.refuse(
            f"AND({_NEEDS_BASELINE},Baseline_count<2)",
            "The baseline needs at least 2 results; it has «Baseline_count». Enter more, or give "
            "the central line and s.",
        )
        form.checks.refuse(
            f"AND(ISBLANK(Given_sd),MAX({whole})=MIN({whole}))",
            "The baseline's results are all the same, so they give no limits. Enter them with "
            "more digits, or give s.",
        )
        for name, given, key in (
            ("Center", "Given_center", "center"),
            ("Chart_sd", "Given_sd", "sd"),
        ):
            call = f'CONTROL_LIMITS({whole},"{key}",IF({_BY_RANGE},"mr","sd"))'
            form.checks.essential(name, f"IF(ISNUMBER({given}),{given},{call})")
        self._count = table.count

    def add_findings(self) -> None:
        """No result among n lies more than (n − 1)/√n of their own s from their own mean."""
        count = "Baseline_count"
        reach = f"IF({_BY_RANGE},1.128*({count}-1)^2/{count},({count}-1)/SQRT({count}))"
        self._form.finding(
            f"IF(AND(COUNT(Given_center,Given_sd)=0,{count}={self._count}),{reach}<=3,FALSE)",
            f"With only «{count}» results, none can lie beyond limits that are made from them.",
        )

    @property
    def sentence(self) -> str:
        """A piece for `say` on where the limits come from."""
        results = "«Baseline_count» results"
        origin = either(
            "ISNUMBER(Given_sd)",
            f"The s is a given one, and the central line rests on {results}",
            either(
                "ISNUMBER(Given_center)",
                f"The central line is given, and s rests on {results}",
                f"The baseline has {results}",
            ),
        )
        caution = either(f"Baseline_count<{_SETTLED_BASELINE}", ", so the limits are provisional")
        return either(_NEEDS_BASELINE, f"{origin}{caution}.", "The limits are given ones.")

    def results(self, decimals: str) -> list[Result]:
        def line(name: str) -> Result:
            kind, side = name.lower().split("_")
            label = f"{side.capitalize()} {kind} limit, at {abs(LINES[name])} s"
            return Result(label, f"Center{LINES[name]:+}*Chart_sd", name, "Unit", "", decimals)

        lines = [*map(line, LINES)]
        lines.insert(2, Result("Central line", "Center", unit="Unit", decimals=decimals))
        return [*lines, Result("Standard deviation, s", "Chart_sd", unit="Unit", decimals=decimals)]
