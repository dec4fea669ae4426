"""Charts on the record, with the titles of their axes in the cells beside them.

LibreOffice does not link a chart's own titles to cells, so there they would keep the old quantity
and unit after the user has typed others. A cell follows in every spreadsheet.
"""

from typing import Any

from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from xl_uncert.templates.forms.parts.panels import Panel, RecordPage
from xl_uncert.templates.layout import styles

_TITLE_WIDTH = 24  # pixels


def place_chart(
    page: RecordPage, panel: Panel, chart: Any, titles: tuple[str, str], rows: int
) -> None:
    """`titles` are those of x and y, as texts or formulas. `rows` includes the row of the first."""
    left, right = panel.columns[0], panel.columns[-1]
    top, bottom = panel.row, panel.row + rows - 1
    chart.graphical_properties = GraphicalProperties(noFill=True, ln=LineProperties(noFill=True))
    if chart.legend:
        chart.legend.position = "t"
    page.place(f"{left}{top}:{right}{bottom - 1}", chart, _TITLE_WIDTH)
    page.put(f"{left}{bottom}:{right}{bottom}", titles[0], styles.X_TITLE)
    # The chart's title and legend take its first rows.
    page.put(f"{left}{top + 2}:{left}{bottom - 1}", titles[1], styles.Y_TITLE)
    panel.row += rows + 1
