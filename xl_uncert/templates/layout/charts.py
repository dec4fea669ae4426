"""Native charts, all in one look."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import (
    AxDataSource,
    NumDataSource,
    NumFmt,
    NumRef,
    StrRef,
)
from openpyxl.chart.error_bar import ErrorBars
from openpyxl.chart.legend import Legend, LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Font,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
)

from xl_uncert.templates.layout.styles import BLUE, GREY, INK, NAVY, ORANGE, RED, RULE, TEAL, WHITE

_POINT = 12_700  # EMU


@dataclass(frozen=True)
class Look:
    colour: str
    line: Literal["solid", "dash", "sysDot"] | None = None
    marker: Literal["circle", "dash", "diamond", "square", "triangle"] | None = None
    size: int = 7


POINTS = Look(NAVY, marker="circle", size=6)
OUTLIERS = Look(RED, marker="circle", size=9)
SPECIAL_POINT = Look(TEAL, marker="diamond", size=11)
MEANS = Look(ORANGE, marker="dash", size=16)
NEW_POINT = Look(ORANGE, marker="triangle", size=9)
LINE = Look(BLUE, "solid")
LIMIT = Look(ORANGE, "dash")
INNER_LIMIT = Look(TEAL, "sysDot")
REFERENCE_LINE = Look(GREY, "solid")
ACCEPTANCE_LIMIT = Look(RED, "dash")


class Plot(NamedTuple):
    """`xs` and `ys` are references. A plot without a name is left out of the legend.

    `error_bars` is a reference to the length of each point's bar, above and below it.
    """

    name: str
    xs: str
    ys: str
    look: Look
    error_bars: str = ""


class Axis(NamedTuple):
    """`shown` is the number format of the labels. An empty `title` is left out."""

    title: str
    shown: str = "General"
    logarithmic: bool = False


def scatter(title: str, x_axis: Axis, y_axis: Axis, plots: Sequence[Plot]) -> ScatterChart:
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.series = [_series(number, plot) for number, plot in enumerate(plots)]
    _dress(chart, title, x_axis, y_axis)
    chart.x_axis.axPos = "b"
    # An axis through zero would run across the data, with its labels.
    chart.x_axis.crosses = chart.y_axis.crosses = "min"
    unnamed = [LegendEntry(at, delete=True) for at, plot in enumerate(plots) if not plot.name]
    if len(unnamed) < len(plots):
        chart.legend = Legend("b", unnamed, overlay=False, txPr=_lettering(9))
    return chart


def bars(title: str, name_axis: Axis, value_axis: Axis, names: str, values: str) -> BarChart:
    chart = BarChart(gapWidth=60, varyColors=False)
    series = Series(
        tx=SeriesLabel(v=value_axis.title or title),
        cat=AxDataSource(strRef=StrRef(names)),
        val=NumDataSource(NumRef(values)),
        spPr=GraphicalProperties(solidFill=BLUE),
        invertIfNegative=False,
    )
    chart.series = [series]
    _dress(chart, title, name_axis, value_axis)
    chart.x_axis.axPos = "b"
    chart.y_axis.scaling.min = 0
    return chart


def histogram(title: str, x_axis: Axis, y_axis: Axis, centres: str, densities: str) -> BarChart:
    chart = bars(title, x_axis, y_axis, centres, densities)
    chart.series[0].cat = AxDataSource(numRef=NumRef(centres))
    chart.gapWidth, chart.x_axis.tickLblSkip = 10, 5
    return chart


def _series(number: int, plot: Plot) -> XYSeries:
    look = plot.look
    stroke = LineProperties(w=int(1.5 * _POINT), solidFill=look.colour, prstDash=look.line)
    paint = GraphicalProperties(solidFill=look.colour, ln=LineProperties(solidFill=look.colour))
    return XYSeries(
        idx=number,
        order=number,
        tx=SeriesLabel(v=plot.name or "Other limit"),
        xVal=AxDataSource(numRef=NumRef(plot.xs)),
        yVal=NumDataSource(NumRef(plot.ys)),
        spPr=GraphicalProperties(ln=stroke if look.line else LineProperties(noFill=True)),
        marker=Marker(look.marker, look.size, paint) if look.marker else Marker("none"),
        errBars=_error_bars(plot) if plot.error_bars else None,
        smooth=False,
    )


def _error_bars(plot: Plot) -> ErrorBars:
    plus, minus = (NumDataSource(NumRef(plot.error_bars)) for _ in range(2))
    stroke = GraphicalProperties(ln=_hairline(plot.look.colour))
    return ErrorBars("y", "both", "cust", noEndCap=False, plus=plus, minus=minus, spPr=stroke)


def _dress(chart: Any, title: str, x_axis: Axis, y_axis: Axis) -> None:
    chart.title = _title(title, _letters(11, bold=True, colour=NAVY))
    chart.legend = None
    chart.roundedCorners = False
    chart.graphical_properties = GraphicalProperties(solidFill=WHITE, ln=_hairline(RULE))
    for axis, wanted in ((chart.x_axis, x_axis), (chart.y_axis, y_axis)):
        axis.title = _title(wanted.title, _letters(10)) if wanted.title else None
        axis.scaling.logBase = 10 if wanted.logarithmic else None
        axis.delete = False
        axis.numFmt = NumFmt(wanted.shown, sourceLinked=False)
        axis.majorTickMark, axis.minorTickMark, axis.tickLblPos = "out", None, "low"
        axis.txPr = _lettering(9)
        axis.spPr = GraphicalProperties(ln=_hairline(GREY))
    chart.x_axis.majorGridlines = None
    chart.y_axis.majorGridlines = ChartLines(GraphicalProperties(ln=_hairline(RULE)))


def _title(text: str, letters: CharacterProperties) -> Title:
    style = ParagraphProperties(defRPr=letters)
    paragraph = Paragraph(style, r=[RegularTextRun(letters, text)])
    return Title(Text(rich=RichText(p=[paragraph])), overlay=False)


def _letters(size: int, bold: bool = False, colour: str = INK) -> CharacterProperties:
    return CharacterProperties(sz=size * 100, b=bold, solidFill=colour, latin=Font("Calibri"))


def _lettering(size: int) -> RichText:
    letters = _letters(size)
    return RichText(p=[Paragraph(ParagraphProperties(defRPr=letters), letters, [])])


def _hairline(colour: str) -> LineProperties:
    return LineProperties(w=int(0.75 * _POINT), solidFill=colour)
