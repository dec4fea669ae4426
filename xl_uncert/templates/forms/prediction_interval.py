"""A calibration line with its prediction interval, and the test of a later point."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.calibration import LINE, X, Y
from xl_uncert.templates.examples.prediction_interval import PRESSURES, SIGNALS
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.calibration import POINTS, Calibration
from xl_uncert.templates.forms.parts.entries import Shown
from xl_uncert.templates.forms.parts.form import Form, Result
from xl_uncert.templates.forms.parts.sentences import either, yes_or_no
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import charts
from xl_uncert.templates.layout.charts import Plot

_GUIDE = (
    "Fill in the yellow cells; the calibration points go in the table below the chart. A later "
    "point outside the prediction interval is suspect: investigate it before use."
)
_LIMITS = {
    "CI_LOWER": "Confidence, lower",
    "CI_UPPER": "Confidence, upper",
    "PI_LOWER": "Prediction, lower",
    "PI_UPPER": "Prediction, upper",
}


def build(data: Data) -> Workbook:
    form = Form("Prediction interval", _GUIDE, data)
    line = Calibration(form)
    form.field("Next_x", "Next point, x", None, rules.NUMBER, optional=True, panel=form.left)
    form.right.row += 1
    form.field("Next_y", "Next point, y", None, rules.NUMBER, optional=True)
    form.checks.refuse("COUNT(Next_y)>COUNT(Next_x)", "The next point has a y but no x.")
    outside = form.checks.essential(
        "Next_test", f'IF(COUNT(Next_x,Next_y)=2,PI_OUTLIER(Next_x,Next_y,{POINTS},Level),"")'
    )
    _verdict(form, line)
    form.results(form.left, "Calibration line", *line.coefficients(), *line.quality())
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
    form.chart(form.right, line.chart("Line and prediction interval", new, also_at="Next_x"))
    limits = [
        Shown(heading, line.table.derived(heading, str(line.limits(name, line.x))), line.decimals)
        for name, heading in _LIMITS.items()
    ]
    line.show(form.next_row(), *limits)
    return form.finish()


def _at_next(call: str) -> str:
    return f'IF(ISNUMBER(Next_x),{call},"")'


def _verdict(form: Form, line: Calibration) -> None:
    beyond = "AND(ISNUMBER(Next_x),OR(Next_x<MIN(X_values),Next_x>MAX(X_values)))"
    next_point = either(
        'Next_outside="yes"',
        " The next point lies outside the interval: investigate it before use.",
        either(
            'Next_outside="no"',
            " The next point lies within the interval.",
            either("ISNUMBER(Next_x)", " The next point has no y, so it is not tested."),
        ),
    )
    sentence = line.outlier_sentence() + next_point
    sentence += either(beyond, " Its x is outside the calibrated range.")
    unsettled = 'AND(ISNUMBER(Next_x),Next_outside<>"no")'
    form.verdict(sentence, f"OR({line.doubtful},{unsettled},{beyond})")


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
