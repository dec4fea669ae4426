"""The record of a calibration curve, put together from the parts in this package."""

import statistics

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.calibration import CURVE, X, Y
from xl_uncert.templates.forms.calibration_curve.coefficients import (
    CURVES,
    IS_LOGISTIC,
    write_coefficients,
)
from xl_uncert.templates.forms.calibration_curve.samples import Samples
from xl_uncert.templates.forms.calibration_curve.shape import WEIGHTS, Shape
from xl_uncert.templates.forms.parts import risks, rules
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.calibration import POINTS, Calibration
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.scales import Scale, SwitchingScale, least_above_zero
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import styles

_GUIDE = (
    "Enter the standards in the yellow columns, and unknown samples on the sheet Samples. Choose "
    "weights if the residuals grow with x."
)
_METHOD = (
    "Least squares in y. The curve is tested by Mandel's test (ISO 8466-1) and for lack of fit, "
    "and each point by its studentised residual. The tests share the risk of a false alarm."
)
_SHAPE = ",Curve,Weighting"
# Standards suit a logarithmic axis if they span this ratio, with half of them in the first tenth.
_WIDE_RANGE, _CROWDED = 100, 0.1


def build(data: Data) -> Workbook:
    form = Form("Calibration curve", _GUIDE, data, _METHOD)
    curve = Calibration(form, risks.share(0.5), _SHAPE)
    form.field("Curve", "Curve", "line", rules.offering(CURVES))
    form.field("Weights", "Weights", "none", rules.one_of(WEIGHTS))
    form.work.value("Weighting", 'IF(Weights="none","",Weights)')
    shape, samples = Shape(curve, risks.share(0.5)), Samples(curve)
    largest_error = _show_standards(curve)
    samples.list_beside_the_standards()
    subject = "the largest error of a standard read back"
    form.verdict(
        f"{shape.sentence} {curve.outlier_sentence}",
        Limit("Max_error", "Largest error of a standard read back", subject, largest_error),
        lines=4,
    )
    scale = _scale(form)
    curve.chart("Calibration curve", samples.plot(scale), scale=scale, rows=24)
    form.results(
        form.left,
        "Fit",
        curve.count(),
        *curve.quality(unit='IF(Weighting="",Y_unit,"at weight 1")'),
        Result("Relative standard error, read back", curve.item("rse"), "RSE", shown="0.00%"),
        samples.count,
    )
    form.results(form.left, "Shape of the curve", *shape.results)
    write_coefficients(curve)
    curve.residual_chart(scale, rows=13)
    return form.finish()


def _show_standards(curve: Calibration) -> str:
    """Returns the formula for the largest relative error of a standard that is read back."""
    table = curve.table
    arrays = curve.form.work.array(("x", "Error"), f"CAL_BACK({POINTS}{_SHAPE})", table.rows)
    back, error = (table.derived("Read back", str(array)) for array in arrays)
    is_off = f"IF(ISNUMBER({error}),ABS({error})>Max_error*(1+1E-12),{curve.x}<>0)"
    off = f'IF(ISNUMBER(Max_error),IF({is_off},"Beyond the limit",""),"")'
    note = table.derived("Standard's note", f'IF({curve.note}<>"",{curve.note},{off})')
    results = [
        Shown("Residual", curve.residual, curve.decimals, width=10),
        Shown("Read back", back, width=10),
        Shown("Its error", error, shown=styles.PERCENT, width=8),
    ]
    table.show((curve.x_heading, curve.y_heading), results, note, (14, 14), note_width=14)
    are_all_read = f"COUNT({error.whole})=Count-COUNTIF(X_values,0)"
    return f"IF({are_all_read},MAX(MAX({error.whole}),-MIN({error.whole})),NA())"


def _scale(form: Form) -> Scale:
    """Logarithmic for a logistic curve, and for standards in a series of dilutions."""
    xs = [x for x in form.data.columns.get(X.name, ()) if isinstance(x, float | int)] or [0]
    least = min((x for x in xs if x > 0), default=float("inf"))
    is_wide = max(xs) >= _WIDE_RANGE * least and statistics.median(xs) <= _CROWDED * max(xs)
    is_logistic = "pl" in str(form.fields.given("Curve")).casefold()[:3]
    suits = (
        f"AND(MIN(X_values)>=0,OR({IS_LOGISTIC},AND(MEDIAN(X_values)<={_CROWDED}*MAX(X_values),"
        f"MAX(X_values)>={_WIDE_RANGE}*{least_above_zero(X.name)})))"
    )
    return SwitchingScale(form.work, X.name, suits, min(xs) >= 0 and (is_logistic or is_wide))


TEMPLATE = Template(
    "calibration-curve",
    "A line, polynomial or nonlinear curve with its tests, and unknown samples read back",
    CURVE,
    build,
    Data(
        {
            X.name: (0.5, 0.5, 1, 1, 2, 2, 4, 4, 6, 6, 8, 8),
            Y.name: (
                *(0.054, 0.057, 0.106, 0.101, 0.199, 0.202),
                *(0.404, 0.401, 0.596, 0.602, 0.799, 0.794),
            ),
            "Sample_names": ("Well 1", "Well 2", "Tap"),
            "Readings_1": (0.312, 0.688, 0.149),
            "Readings_2": (0.318, 0.695, 0.153),
        },
        {"X_name": "Nitrate", "X_unit": "mg/L", "Y_name": "Absorbance"},
    ),
)
