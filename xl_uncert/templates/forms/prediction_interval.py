"""A calibration line with its prediction interval, and the test of a later point."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.calibration import LINE, X, Y
from xl_uncert.templates.examples.prediction_interval import PRESSURES, SIGNALS
from xl_uncert.templates.forms.parts import risks, rules
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.calibration import POINTS, Calibration
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.scales import Scale
from xl_uncert.templates.forms.parts.sentences import LEVEL, either, yes_or_no
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import charts
from xl_uncert.templates.layout.charts import Plot

_GUIDE = (
    "Enter the calibration points in the yellow columns, and a later point on the sheet Record."
)
_METHOD = (
    "Least squares in y. The next point is tested against the line's prediction interval, and each "
    "calibration point by its studentised residual, allowing for the number of points."
)
_LIMITS = {
    "CI_LOWER": "Confidence, lower",
    "CI_UPPER": "Confidence, upper",
    "PI_LOWER": "Prediction, lower",
    "PI_UPPER": "Prediction, upper",
}


def build(data: Data) -> Workbook:
    form = Form("Prediction interval", _GUIDE, data, _METHOD)
    line = Calibration(form, f"IF(ISNUMBER(Next_y),{risks.SCREEN},{risks.share(1)})")
    form.field("Next_x", "Next point, x", None, rules.NUMBER, optional=True)
    form.field("Next_y", "Next point, y", None, rules.NUMBER, optional=True)
    form.checks.refuse("COUNT(Next_y)>COUNT(Next_x)", "The next point has a y but no x.")
    outside = form.checks.essential(
        "Next_test", f'IF(COUNT(Next_x,Next_y)=2,PI_OUTLIER(Next_x,Next_y,{POINTS},Level),"")'
    )
    _verdict(form, line, _show_points(line))
    form.results(form.left, "Calibration line", line.count(), *line.coefficients(), *line.quality())
    form.results(
        form.left,
        "Next point",
        *(
            Result(label, _at_next(call), name, "Y_unit", decimals=line.decimals)
            for label, call, name in (
                ("Expected y", f"CAL_Y(Next_x,{POINTS})", "Next_expected"),
                ("Lower prediction limit", f"PI_LOWER(Next_x,{POINTS},Level)", "Next_lower"),
                ("Upper prediction limit", f"PI_UPPER(Next_x,{POINTS},Level)", "Next_upper"),
            )
        ),
        Result(
            "Outside the limits",
            f'IF({outside}="","",{yes_or_no(outside)})',
            "Next_outside",
            shown="General",
        ),
    )
    x = form.work.places(
        form.work.listed("Next x", ['IF(ISBLANK(Next_x),"",Next_x)']), "MIN(X_values)"
    )
    new = Plot("Next point", x, form.work.points("Next y", "Next_y"), charts.NEW_POINT)
    scale = Scale(form.work)
    line.chart("Line and prediction interval", new, scale=scale, also_at="Next_x")
    line.residual_chart(scale, rows=13)
    return form.finish()


def _show_points(line: Calibration) -> str:
    """Returns the formula for the largest half-width of the prediction interval."""
    table = line.table
    limits = {
        name: table.derived(heading, str(line.limits(name, line.x)))
        for name, heading in _LIMITS.items()
    }
    shown = [Shown(_LIMITS[name], column, line.decimals) for name, column in limits.items()]
    table.show((line.x_heading, line.y_heading), [*line.fit_columns(), *shown], line.note)
    half_widths = table.derived("Half-width", f"({limits['PI_UPPER']}-{limits['PI_LOWER']})/2")
    return f"IF(S_residual>0,MAX({half_widths.whole}),NA())"


def _at_next(call: str) -> str:
    return f'IF(ISNUMBER(Next_x),{call},"")'


def _verdict(form: Form, line: Calibration, half_width: str) -> None:
    interval = f"the «{LEVEL}» prediction interval"
    form.finding(
        'AND(ISNUMBER(Next_x),Next_outside<>"no")',
        either(
            'Next_outside="yes"',
            f"The next point lies outside {interval}: investigate it before use.",
            "The next point has no y, so it is not tested.",
        ),
    )
    form.finding(
        "AND(ISNUMBER(Next_x),OR(Next_x<MIN(X_values),Next_x>MAX(X_values)))",
        "The next point's x is outside the calibrated range.",
    )
    within = either('Next_outside="no"', f" The next point lies within {interval}.")
    residual = f"MAX(MAX({line.residual.whole}),-MIN({line.residual.whole}))"
    form.verdict(
        line.outlier_sentence + within,
        Limit("Max_residual", "Largest residual", "the largest residual", residual, "Y_unit"),
        Limit(
            "Target_uncertainty",
            "Largest half-width of the prediction interval",
            "the half-width of the prediction interval",
            half_width,
            "Y_unit",
        ),
    )


TEMPLATE = Template(
    "prediction-interval",
    "A calibration line, its prediction interval, and the test of a later point",
    LINE,
    build,
    Data(
        {X.name: PRESSURES, Y.name: SIGNALS},
        {
            "X_name": "Pressure",
            "X_unit": "barg",
            "Y_name": "Signal",
            "Y_unit": "V",
            "Next_x": 12.5,
            "Next_y": 3.9,
        },
    ),
)
