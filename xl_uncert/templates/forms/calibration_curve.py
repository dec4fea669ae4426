"""A calibration curve with its residuals and linearity, and unknown samples read back from it."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.calibration import CURVE, SAMPLE_COLUMNS, X, Y
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.calibration import POINTS, Calibration
from xl_uncert.templates.forms.parts.entries import Entries, Shown
from xl_uncert.templates.forms.parts.form import Form, Result
from xl_uncert.templates.forms.parts.sentences import counted, either, yes_or_no
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Plot

_GUIDE = (
    "Fill in the yellow cells; the standards go in the table below the charts, and unknown samples "
    "on the sheet Samples. Choose weights if the residuals grow with x."
)
_SAMPLES_GUIDE = (
    "Enter one to three readings of each sample. Their mean is read back from the curve; u and the "
    "limits come from the scatter of the standards."
)
_SHAPE = ",Curve,Weighting"


def build(data: Data) -> Workbook:
    form = Form("Calibration curve", _GUIDE, data)
    curve = Calibration(form, _SHAPE)
    shapes = rules.one_of(("line", "origin", "quadratic", "cubic"))
    form.field("Curve", "Curve", "line", shapes)
    form.field("Weights", "Weights", "none", rules.one_of(("none", "1/x", "1/x^2")))
    form.work.value("Weighting", 'IF(Weights="none","",Weights)')
    samples = _Samples(form, curve)
    linearity = either(
        'Linear="yes"',
        "The standards show no departure from a straight line. ",
        either(
            'Linear="no"',
            "The standards do not follow a straight line. ",
            "Linearity cannot be tested with these standards. ",
        ),
    )
    wrong_shape = 'AND(Linear<>"yes",OR(Curve="line",Curve="origin"))'
    form.verdict(
        linearity + curve.outlier_sentence() + samples.sentence,
        f"OR({wrong_shape},{curve.doubtful},{samples.doubtful})",
        lines=3,
    )
    _results(form, curve)
    form.chart(form.right, curve.chart("Calibration curve", samples.plot), rows=19)
    zero = Plot("", form.work.span(curve.x), form.work.level_line("0"), charts.REFERENCE_LINE)
    residuals = curve.table.plots("Standards", curve.x, curve.residual, f"{curve.outlier}=1")
    axis = form.axis(form.heading('"Residual"', "Y_unit"), "Residual")
    form.wide_chart(charts.scatter("Residuals", curve.x_axis, axis, [zero, *residuals]), rows=13)
    curve.show(form.next_row(), Shown("Studentised residual", curve.studentised, shown="0.00"))
    return form.finish()


def _results(form: Form, curve: Calibration) -> None:
    def linearity(key: str) -> str:
        return f'CAL_LINEARITY({POINTS},"{key}",Level)'

    higher = [
        Result(label, curve.item(key), name, shown="0.00000E+00")
        for power, sign in ((2, "²"), (3, "³"))
        for label, key, name in (
            (f"Coefficient of x{sign}", f"b{power}", f"Coefficient_{power}"),
            ("   standard uncertainty", f"se_b{power}", f"U_coefficient_{power}"),
        )
    ]
    quality = curve.quality(unit='IF(Weighting="",Y_unit,"at weight 1")')
    form.results(form.left, "Curve", *curve.coefficients(), *higher, *quality)
    form.results(
        form.left,
        "Linearity, tested without weights",
        Result("Mandel's test, F", linearity("mandel_f")),
        Result("   p-value", linearity("mandel_p"), "P_mandel", shown=styles.P_VALUE),
        Result("Lack of fit, F (needs replicates)", linearity("lack_of_fit_f")),
        Result("   p-value", linearity("lack_of_fit_p"), "P_lack_of_fit", shown=styles.P_VALUE),
        Result("A straight line fits", yes_or_no(linearity("linear")), "Linear", shown="General"),
    )


class _Samples:
    """The sheet of unknown samples, and what it adds to the verdict and the chart."""

    def __init__(self, form: Form, curve: Calibration) -> None:
        sheet = form.add_sheet("Samples", "Unknown samples", _SAMPLES_GUIDE)
        table = Entries(form, SAMPLE_COLUMNS, sheet)
        readings = f"{table.values[1]}:{table.values[-1]}"

        def item(key: str) -> str:
            return f'CAL_X({readings},{POINTS},"{key}",Level{_SHAPE})'

        has_reading = f"AND(Ready,COUNT({readings})>0)"
        attempt = table.column("Read back", f'IF({has_reading},{item("x")},"")')
        x = table.derived("x", f"IF({has_reading},{attempt},NA())")
        u, lower, upper, beyond = (
            table.derived(key, f"IF(ISNUMBER({x}),{item(key)},NA())")
            for key in ("u", "lower", "upper", "extrapolated")
        )
        outside = table.derived("Extrapolated", f"IF(ISNUMBER({x}),IF({beyond},1,0),0)")
        failed = table.derived("Failed", f"IF(ISERROR({attempt}),1,0)")
        note = table.derived(
            "Sample note",
            f'IF({failed}=1,"Cannot be read back",IF({outside}=1,"Outside the calibrated range",'
            f'IF({has_reading},"","No reading")))',
        )
        decimals = form.decimals("X_decimals", f"MIN({u.whole})")
        columns = {f"={curve.x_heading}": x, "Standard uncertainty": u, "Lower limit": lower}
        shown = [Shown(*each, decimals) for each in {**columns, "Upper limit": upper}.items()]
        table.show("A4", ("Sample", "Reading 1", "Reading 2", "Reading 3"), shown, note)
        sheet.define("Sample_results", f"E5:H{4 + table.rows}")
        sheet.put("A3:J3", "=Problem", styles.FLAG)
        extrapolated, unread = f"SUM({outside.whole})", f"SUM({failed.whole})"
        self.doubtful = f"{extrapolated}+{unread}>0"
        self.sentence = either(
            f"{extrapolated}>0",
            f" {counted(extrapolated, 'sample is', 'samples are')} outside the calibrated range.",
        ) + either(
            f"{unread}>0",
            f" {counted(unread, 'sample', 'samples')} cannot be read back: "
            f"«UNCERT_WHY({attempt.whole})»",
        )
        mean = table.derived("Mean reading", f"IF(ISNUMBER({x}),AVERAGE({readings}),NA())")
        self.plot = Plot(
            "Samples",
            form.work.places(x, "MIN(X_values)"),
            form.work.plotted(mean),
            charts.NEW_POINT,
        )


TEMPLATE = Template(
    "calibration-curve",
    "A line or polynomial with residuals and linearity, and unknown samples read back",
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
