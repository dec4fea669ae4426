"""What the forms that test a mean share: Grubbs' test, and the chart of the single values."""

from collections.abc import Callable, Sequence

from xl_uncert.templates.forms.parts import risks
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.sentences import either, yes_or_no
from xl_uncert.templates.forms.parts.workings import WorkColumn
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis, Plot

FIND_THE_CAUSE = "Look for the cause of the bias, or correct for it."


def t_test(item: Callable[[str], str]) -> list[Result]:
    """`item` gives the formula for an item of the test's report."""
    return [
        Result("t", item("t"), "T_value", shown="0.000"),
        Result("Critical t", item("t_crit"), shown="0.000"),
        Result("p-value", item("p"), "P_value", shown=styles.P_VALUE),
    ]


def weigh_significance(
    form: Form, significant: str, mean: tuple[str, str, str], accepted: tuple[str, str]
) -> str:
    """A significant bias is a finding, unless its whole confidence interval is acceptable.

    `mean` is the estimate with its confidence limits. `accepted` are the lowest and the highest
    value allowed, each a number or not. Returns a piece for the end of the statement.
    """
    (estimate, lower, upper), (lowest, highest) = mean, accepted

    def are_within(low: str, high: str) -> str:
        return (
            f"AND(OR(ISNUMBER({lowest}),ISNUMBER({highest})),"
            f"IF(ISNUMBER({lowest}),{low}>={lowest},TRUE),"
            f"IF(ISNUMBER({highest}),{high}<={highest},TRUE))"
        )

    is_harmless = are_within(lower, upper)
    form.finding(f"AND({significant},NOT({is_harmless}))", FIND_THE_CAUSE)
    return either(
        is_harmless,
        either(significant, " Its whole confidence interval is acceptable."),
        either(
            are_within(estimate, estimate), " Its confidence interval reaches beyond the limit."
        ),
    )


class Grubbs:
    """Adds its finding to the verdict; so it does where there are values that it cannot test.

    `what` names one value, and `several` more of them. Put `result` on the record. It has the
    defined name `name` with `_outlier` appended.
    """

    def __init__(
        self,
        table: Entries,
        values: WorkColumn,
        what: str,
        several: str,
        risk: str = risks.SCREEN,
        name: str = "Grubbs",
        label: str = "Outlier by Grubbs' test",
    ) -> None:
        self._table, self._values, form = table, values, table.form
        outlier, suspect = f"{name}_outlier", f"{name}_suspect"

        def item(key: str) -> str:
            return f'GRUBBS_TEST({values.whole},"{key}",1-{risk})'

        self.result = Result(
            risks.at_risk(label, risk),
            f"IF(ISNUMBER({item('g')}),{yes_or_no(item('outlier'))},NA())",
            outlier,
            shown="General",
        )
        form.work.value(suspect, f'IF({outlier}="yes",{item("suspect")},"")')
        self.is_outlier = f"AND(ISNUMBER({suspect}),{values}={suspect})"
        self.note = table.column("Outlier note", f'IF({self.is_outlier},"Outlier: check it","")')
        untested = either(
            f"{table.count}<3",
            f"There are too few {several} to test for outliers.",
            f"The {several} show no scatter, so they cannot be tested for outliers.",
        )
        form.finding(
            f'AND({table.count}>0,{outlier}<>"no")',
            either(f'{outlier}="yes"', f"One {what} is an outlier: see the table.", untested),
        )

    def chart(
        self,
        title: str,
        axis: Axis,
        target: tuple[str, str],
        mean: tuple[str, str, str],
        accepted: Sequence[str],
    ) -> None:
        """`target` is a name and its value, `mean` is the mean with its two confidence limits.

        `accepted` are the acceptance limits, each of which is drawn where it is a number.
        """
        table, form = self._table, self._table.form
        ends, level = form.work.span(table.numbers), form.work.level_line
        middle, lower, upper = map(level, mean)
        plots = [
            Plot(target[0], ends, level(target[1]), charts.REFERENCE_LINE),
            Plot("Mean", ends, middle, charts.LINE),
            Plot("Its limits", ends, lower, charts.INNER_LIMIT),
            Plot("", ends, upper, charts.INNER_LIMIT),
            *(
                Plot("" if number else "Accepted", ends, level(limit), charts.ACCEPTANCE_LIMIT)
                for number, limit in enumerate(accepted)
            ),
            *table.plots("Results", table.numbers, self._values, self.is_outlier),
        ]
        form.scatter(None, title, Axis("Number in the table"), axis, plots)
