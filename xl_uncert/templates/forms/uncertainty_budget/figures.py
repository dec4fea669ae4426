"""The budget's two charts: the largest shares of the variance, and the Monte Carlo trials."""

from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.workings import NUMBER, WorkColumn
from xl_uncert.templates.layout import charts
from xl_uncert.templates.layout.charts import Axis, Plot

_BINS = 40
_LARGEST_SHARES = 8
_CHART_ROWS = 17


def chart_shares(table: Entries, labels: WorkColumn, share: WorkColumn) -> None:
    work = table.form.work
    # Equal shares keep the order of their rows.
    rank = table.derived("Order", f"ROUND({share},9)-{NUMBER}*1E-14")
    found = f'IFERROR(MATCH(LARGE({rank.whole},{NUMBER}),{rank.whole},0),"")'
    row = work.column("Largest", found, _LARGEST_SHARES)
    names, shares = (
        work.column("Largest", f'IF({row}="","",INDEX({column.whole},{row}))', _LARGEST_SHARES)
        for column in (labels, share)
    )
    chart = charts.bars(
        "Largest shares", Axis(""), Axis("", "0%"), names.whole, work.plotted(shares)
    )
    table.form.chart(table.form.left, chart, ("Input", "Share of the variance"), _CHART_ROWS)


def chart_trials(form: Form) -> None:
    """Drawn as an outline, since a bar chart has no true scale for the GUM's curve."""
    work = form.work
    call = f'MC_HISTOGRAM(Model,Inputs,{_BINS},Correlations,Trials,"",Result_unit)'
    centres, densities = work.array(
        ("Centre", "Density"), call, _BINS, "AND(Ready,ISNUMBER(MC_lower))"
    )
    half = work.cell(
        "Half a bin", f'IFERROR((INDEX({centres.whole},2)-INDEX({centres.whole},1))/2,"")'
    )
    in_bin = f"INT(({NUMBER}+1)/2)"
    edge = f"INDEX({centres.whole},{in_bin})+IF(MOD({NUMBER},2)=1,-{half},{half})"
    edges = work.column("Edge", f'IFERROR({edge},"")', 2 * _BINS)
    heights = work.column("Height", f'IFERROR(INDEX({densities.whole},{in_bin}),"")', 2 * _BINS)
    z = f"({centres}-Result)/U_combined"
    density = f"EXP(-(({z})^2)/2)/SQRT(2*PI())/U_combined"
    curve = work.column("GUM density", f'IFERROR({density},"")', _BINS)
    upright = work.points("upright", "0", f"MAX({heights.whole})")
    plots = [
        Plot("Monte Carlo", work.plotted(edges), work.plotted(heights), charts.LINE),
        Plot("Its limits", work.level_line("MC_lower"), upright, charts.LIMIT),
        Plot("", work.level_line("MC_upper"), upright, charts.LIMIT),
        Plot("GUM", work.plotted(centres), work.plotted(curve), charts.INNER_LIMIT),
    ]
    axes = Axis(form.heading("Quantity")), Axis("Probability density")
    form.scatter(form.right, "Histogram of the trials", *axes, plots, _CHART_ROWS)
