"""What the forms that test a mean share: Grubbs' test, and the chart of the single values."""

from collections.abc import Callable

from openpyxl.chart import ScatterChart

from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Result
from xl_uncert.templates.forms.parts.sentences import either, yes_or_no
from xl_uncert.templates.forms.parts.workings import WorkColumn
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis, Plot


def t_test(item: Callable[[str], str]) -> list[Result]:
    """`item` gives the formula for an item of the test's report."""
    return [
        Result("t", item("t"), "T_value", shown="0.000"),
        Result("Critical t", item("t_crit"), shown="0.000"),
        Result("p-value", item("p"), "P_value", shown=styles.P_VALUE),
    ]


class Grubbs:
    found = 'Grubbs_outlier="yes"'

    def __init__(self, table: Entries, values: WorkColumn, what: str) -> None:
        self._table, self._values = table, values
        test = f"GRUBBS_TEST({values.whole}"
        self.result = Result(
            "Outlier by Grubbs' test",
            yes_or_no(f'{test},"outlier",Level)'),
            "Grubbs_outlier",
            shown="General",
        )
        table.form.work.value("Grubbs_suspect", f'IF({self.found},{test},"suspect",Level),"")')
        self.is_outlier = f"AND(ISNUMBER(Grubbs_suspect),{values}=Grubbs_suspect)"
        self.note = table.column("Outlier note", f'IF({self.is_outlier},"Outlier: check it","")')
        self.sentence = either(self.found, f" One {what} is an outlier: see the table.")

    def chart(
        self, title: str, axis: Axis, target: tuple[str, str], mean: tuple[str, str, str]
    ) -> ScatterChart:
        """`target` is a name and its value; `mean` is the mean with its two limits."""
        table, work = self._table, self._table.form.work
        ends = work.span(table.numbers)
        middle, lower, upper = map(work.level_line, mean)
        plots = [
            Plot(target[0], ends, work.level_line(target[1]), charts.REFERENCE_LINE),
            Plot("Mean", ends, middle, charts.LINE),
            Plot("Confidence limits", ends, lower, charts.LIMIT),
            Plot("", ends, upper, charts.LIMIT),
            *table.plots("Results", table.numbers, self._values, self.is_outlier),
        ]
        return charts.scatter(title, Axis("Number"), axis, plots)
