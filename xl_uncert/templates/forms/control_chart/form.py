"""The record of a control chart, put together from the parts in this package."""

from openpyxl import Workbook

from xl_uncert.importing.data import Column, Data
from xl_uncert.importing.layouts.control import CONTROL, DATES, REMARKS, RESULTS
from xl_uncert.templates.forms.control_chart import limits
from xl_uncert.templates.forms.control_chart.signals import ONE_IN, Signals, date_text
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.row_checks import refuse_rows
from xl_uncert.templates.forms.parts.sentences import LEVEL, cell_text, counted, either
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.parts.workings import WorkColumn
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis, Look, Plot

_GUIDE = (
    "Enter the control results in the order of time. Dates are optional. A result that is left out "
    "of the baseline is still drawn and judged."
)
_METHOD = (
    "A Shewhart chart of single results, with run rules under Nelson's numbers. The baseline is "
    "all results, unless its ends are given. By the moving range, s is the mean range over 1.128."
)
_LEFT_OUT = Column(
    "Left_out", "left out of the baseline", kind="text", optional=True, choices=("yes", "no")
)
_LIMITS = (
    Limit("Max_sd", "Largest standard deviation", "the standard deviation", "Results_sd", "Unit"),
    Limit(
        "Max_RSD",
        "Largest relative standard deviation",
        "the relative standard deviation",
        "Results_sd/ABS(Mean)",
    ),
    Limit(
        "Max_bias",
        "Largest distance of the mean from the central line",
        "the mean's distance from the central line",
        "IF(ABS(Mean-Center)<1E-14*ABS(Center),0,ABS(Mean-Center))",
        "Unit",
    ),
)
_JOINED_POINTS = Look(styles.NAVY, "solid", "circle", size=5)
_MOST_JOINED = 200
# A chart grows: this is a year of working days.
_SPARE_ROWS = 260
# With fewer days, an axis would have several marks for one date.
_FEWEST_DATES = 8


def build(data: Data) -> Workbook:
    form = Form("Control chart", _GUIDE, data, _METHOD)
    form.field("Quantity", "Quantity", "Result", panel=form.left)
    form.field("Unit", "Unit", panel=form.left)
    limits.add_fields(form)
    form.field("Rules", "Run rules", "basic", rules.one_of([*ONE_IN]))
    form.field("Judge_from", "Judge from No.", None, limits.ROW_NUMBER, optional=True)
    room = len(data.columns.get(RESULTS.name, ())) + _SPARE_ROWS
    table = Entries(form, (DATES, RESULTS, _LEFT_OUT, REMARKS), room=room)
    dates, values, left_out, remarks = table.values
    table.need(1, "result")
    _check_rows(table, dates, left_out)
    lines, signals = limits.Limits(table, values, left_out), Signals(table, values)
    form.checks.essential(
        "Rules_broken", f"SUM(CONTROL_RULES({values.whole},Center,Chart_sd,Rules))"
    )
    _verdict(form, lines, signals)
    decimals = form.decimals("Decimals", "Chart_sd")
    _chart(table, dates, values, signals)
    form.results(form.left, "Limits", *lines.results(decimals))
    form.results(form.right, "Results judged", *_results(signals, decimals))
    signals.list_on_record(dates, remarks)
    in_baseline = table.derived("In baseline", f'IF(ISNUMBER({lines.baseline}),"yes","")')
    table.show(
        ("Date", form.heading("Quantity"), "Leave out of the baseline", "Remark, cause or action"),
        [
            Shown("From the centre, in s", signals.score, shown="0.00"),
            Shown("In the baseline", in_baseline, shown="General", width=9),
        ],
        signals.note,
        widths=(12, 15, 14, 30),
        note_width=48,
    )
    return form.finish()


def _check_rows(table: Entries, dates: WorkColumn, left_out: WorkColumn) -> None:
    refuse_rows(
        table,
        f'AND({left_out}<>"",{left_out}<>"yes",{left_out}<>"no")',
        "“Leave out of the baseline” must be yes, no or empty.",
    )
    dated = table.form.work.tally("Dates so far", f"ISNUMBER({dates})", table.rows)
    before = f"INDEX({dates.whole},MATCH({dated}-1,{dated.whole},0))"
    # Whole days, since an entry without a time may follow one with a time.
    refuse_rows(
        table,
        f"IF(AND(ISNUMBER({dates}),{dated}>1),INT({dates})<INT({before}),FALSE)",
        "the date is earlier than the one above it. The results must be in the order of time.",
    )
    table.form.checks.refuse(
        f"N(Judge_from)>{table.last}",
        f"The field “Judge from No.” is beyond the last row, No. «{table.last}».",
    )


def _verdict(form: Form, lines: limits.Limits, signals: Signals) -> None:
    one_in = "".join(f'IF(Rules="{name}",{count},' for name, count in ONE_IN.items())
    form.work.value("Chance_one_in", one_in + "NA()" + ")" * len(ONE_IN))
    since = either("N(Judge_from)>1", " from No. «Judge_from» on")
    form.verdict(
        either(
            "Signals=0",
            f"No rule is broken by the {counted('Count', 'result', 'results')}{since}.",
            f"{counted('Signals', 'result breaks', 'results break')} a rule, of «Count»{since}. "
            "Even with exact limits, chance alone would mark about 1 in «Chance_one_in».",
        )
        + f" {lines.sentence}",
        *_LIMITS,
        lines=4,
    )
    latest = signals.place_of("Signals")
    form.finding(
        "Signals>0",
        either("Signals=1", "The signal", "The latest signal")
        + f" is at No. «{latest}»: look for its cause.",
    )
    lines.add_findings()


def _results(signals: Signals, decimals: str) -> list[Result]:
    judged = signals.judged.whole
    half_width = "GUM_K(Count-1,Level)*Results_sd/SQRT(Count)"
    at_level = "   its confidence limits" + either("ISNUMBER(Level)", f" at «{LEVEL}»") + ", ±"
    return [
        Result("Number of results", f"COUNT({judged})", "Count", shown="0"),
        Result("Mean", f"AVERAGE({judged})", "Mean", "Unit", decimals=decimals),
        Result(at_level, f"IF(Count>1,{half_width},NA())", unit="Unit", decimals=decimals),
        Result(
            "Standard deviation", f"_xlfn.STDEV.S({judged})", "Results_sd", "Unit", "", decimals
        ),
        Result("Signals", signals.count, "Signals", shown="0"),
        Result("   by chance alone, with exact limits", "Count/Chance_one_in", "", "", "0.00"),
    ]


def _chart(table: Entries, dates: WorkColumn, values: WorkColumn, signals: Signals) -> None:
    form, work = table.form, table.form.work
    places, axis = _time_axis(table, dates)
    ends, xs = work.span(places), work.plotted(places)
    # Deviations, since an axis that starts at zero would hide the scatter.
    deviations = table.derived("Deviation", f"{values}-Center")

    def line(name: str, level: str, look: Look) -> Plot:
        return Plot(name, ends, work.level_line(f"N({level})-Center"), look)

    look = _JOINED_POINTS if table.given <= _MOST_JOINED else Look(styles.NAVY, None, "circle", 3)
    plots = [
        line("Central line", "Center", charts.REFERENCE_LINE),
        line("Warning limits", "Warning_upper", charts.LIMIT),
        line("", "Warning_lower", charts.LIMIT),
        line("Action limits", "Action_upper", Look(styles.RED, "solid")),
        line("", "Action_lower", Look(styles.RED, "solid")),
        Plot("Results", xs, work.plotted(deviations), look),
        Plot("Signals", xs, work.plotted(deviations, signals.is_marked), charts.OUTLIERS),
    ]
    deviation = Axis(form.heading('Quantity&" − central line"'))
    form.scatter(None, "Results and limits", axis, deviation, plots)


def _time_axis(table: Entries, dates: WorkColumn) -> tuple[WorkColumn, Axis]:
    """No cell can change an axis' format, so it shows dates only in a form that is made with them.

    Results of one day would hide each other there, so then they are drawn by their numbers too.
    """
    given = table.form.data.columns.get(DATES.name, ())
    days = {int(each) for each in given if isinstance(each, float | int)}
    if len(days) == table.given >= _FEWEST_DATES:
        refuse_rows(table, f'{dates}=""', "the date is missing, which this chart's axis needs.")
        return dates, Axis("Date", rules.DATE.shown)
    first, last = (date_text(f"{end}({dates.whole})") for end in ("MIN", "MAX"))
    period = either(f"AND(Ready,COUNT({dates.whole})>1)", f", from «{first}» to «{last}»")
    return table.numbers, Axis(cell_text(f"Number in the table{period}"))


TEMPLATE = Template(
    "control-chart",
    "A control chart with limits from a baseline or given ones, and run rules",
    CONTROL,
    build,
    Data(
        {RESULTS.name: (49.6, 47.6, 49.9, 51.3, 47.8, 51.2, 52.6, 52.4, 53.6, 52.1)},
        {
            "Quantity": "Flow rate",
            "Sd_method": "moving range",
            "Remarks": "Sample data: the flow rates of the NIST/SEMATECH e-Handbook, 6.3.2.2",
        },
    ),
)
