"""Points that are drawn with their uncertainties."""

from collections.abc import Sequence

from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.workings import WorkColumn
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.charts import Look, Plot


def plots_with_bars(
    table: Entries,
    x: WorkColumn,
    y: WorkColumn,
    half_width: WorkColumn,
    kinds: Sequence[tuple[str, str, Look]],
) -> list[Plot]:
    """Each kind has a name, a condition and a look. A row is drawn as the last kind that it is."""
    work = table.form.work
    bars = table.derived("Bar", f"N({half_width})")
    plots = []
    for at, (name, condition, look) in enumerate(kinds):
        conditions = [condition, *(f"NOT({later})" for _, later, _ in kinds[at + 1 :])]
        ys = work.plotted(y, f"AND({','.join(conditions)})")
        plots.append(Plot(name, work.plotted(x), ys, look, work.plotted(bars)))
    # LibreOffice scales an axis by the points alone, so two unseen ones make room for the bars.
    low, high = (table.derived("End of the bar", f"{y}{sign}{bars}").whole for sign in "-+")
    ends = work.points("ends of the bars", f"MIN({low})", f"MAX({high})")
    return [Plot("", work.span(x), ends, Look(styles.WHITE)), *plots]
