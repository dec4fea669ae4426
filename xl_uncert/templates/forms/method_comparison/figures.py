"""The three charts of a method comparison."""

from xl_uncert.templates.forms.method_comparison.calls import PAIRS, identity_item
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.replicates import Grubbs
from xl_uncert.templates.forms.parts.workings import WorkColumn
from xl_uncert.templates.layout import agreement, charts
from xl_uncert.templates.layout.charts import Axis, Plot

_CHART_ROWS = 16


def chart_differences(
    table: Entries, means: WorkColumn, differences: WorkColumn, grubbs: Grubbs, heading: str
) -> None:
    form, level = table.form, table.form.work.level_line
    ends = form.work.span(means)
    plots = [
        Plot("Bias", ends, level("Bias"), charts.LINE),
        Plot("Its limits", ends, level("Bias_lower"), charts.INNER_LIMIT),
        Plot("", ends, level("Bias_upper"), charts.INNER_LIMIT),
        Plot("Agreement", ends, level("Agreement_lower"), charts.LIMIT),
        Plot("", ends, level("Agreement_upper"), charts.LIMIT),
        *table.plots("", means, differences, grubbs.is_outlier),
    ]
    axes = Axis(form.heading('"Mean of x and y"')), Axis(heading)
    form.scatter(form.right, "Bland–Altman plot", *axes, plots, rows=15)


def chart_regression(table: Entries, headings: list[str], grubbs: Grubbs) -> None:
    form, (x, y) = table.form, table.values
    ends = form.work.span(x)
    fitted = (f"Intercept+Slope*{end}(X_values)" for end in ("MIN", "MAX"))
    plots = [
        Plot("y = x", ends, ends, charts.REFERENCE_LINE),
        Plot("Regression", ends, form.work.points("Regression", *fitted), charts.LINE),
        *table.plots("", x, y, grubbs.is_outlier),
    ]
    axes = Axis(headings[0]), Axis(headings[1])
    form.scatter(form.left, "The two methods", *axes, plots, _CHART_ROWS)


def chart_joint_region(form: Form) -> None:
    work, rows = form.work, agreement.ELLIPSE_POINTS
    ellipse = work.array(("Intercept", "Slope"), f"IDENTITY_ELLIPSE({PAIRS},Level,{rows})", rows)
    keys = {*agreement.RECTANGLE_INTERCEPTS, *agreement.RECTANGLE_SLOPES, "intercept", "slope"}
    cells = {key: work.cell(key, f'IF(Ready,{identity_item(key)},"")') for key in sorted(keys)}

    def points(*wanted: str) -> str:
        return work.points(wanted[0], *(cells[key] for key in wanted))

    plots = agreement.joint_plots(
        (work.plotted(ellipse[0]), work.plotted(ellipse[1])),
        (points(*agreement.RECTANGLE_INTERCEPTS), points(*agreement.RECTANGLE_SLOPES)),
        (points("intercept"), points("slope")),
        (work.points("ideal", "0"), work.points("ideal", "1")),
    )
    axes = Axis(form.heading('"Intercept"')), Axis("Slope")
    form.scatter(form.right, "Is the least-squares line y = x?", *axes, plots, _CHART_ROWS)
