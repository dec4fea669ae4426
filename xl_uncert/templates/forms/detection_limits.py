"""Limits of detection and quantification by four conventions, side by side."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.calibration import BLANKS, LINE_AND_BLANKS, X, Y
from xl_uncert.templates.forms.parts import risks, rules
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.calibration import POINTS, Calibration
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.replicates import Grubbs
from xl_uncert.templates.forms.parts.scales import Scale
from xl_uncert.templates.forms.parts.sentences import amount, either
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import charts
from xl_uncert.templates.layout.charts import Plot

_GUIDE = (
    "Enter standards near the limit in the yellow columns on the left, and any blanks on the right."
)
_METHOD = (
    "The conventions differ several-fold, so state the chosen one with the limit. Points are "
    "tested by their studentised residuals and blanks by Grubbs' test, sharing the risk of a "
    "false alarm."
)
_LINE = f'CAL_FIT({POINTS},"slope"),CAL_FIT({POINTS},"intercept")'
_INTERCEPT = f'CAL_FIT({POINTS},"se_intercept"),CAL_FIT({POINTS},"n")'

# For each convention: its title, and its call up to the item.
_CONVENTIONS = {
    "DIN 32645": ("DIN 32645, from the calibration", f"LOD_CALIBRATION({POINTS}"),
    "blanks 3s": ("Blanks: mean + 3s and + 10s", f'LOD_BLANKS(Blanks,{_LINE},"3s"'),
    "blanks t": ("Blanks: mean + t·s/√n and twice that", f'LOD_BLANKS(Blanks,{_LINE},"t"'),
    "intercept": ("From the uncertainty of the intercept", f"LOD_INTERCEPT({_LINE},{_INTERCEPT}"),
}


def build(data: Data) -> Workbook:
    form = Form("Detection limits", _GUIDE, data, _METHOD)
    line = Calibration(form, risks.share("IF(COUNT(Blanks)>0,0.5,1)"))
    form.field("Convention", "Convention to report", "DIN 32645", rules.one_of([*_CONVENTIONS]))
    blanks = Entries(form, [BLANKS])
    form.checks.refuse(
        f'AND(LEFT(Convention,6)="blanks",{blanks.count}<2)',
        "This convention needs at least 2 blanks, on the right of the sheet Data.",
    )
    grubbs = Grubbs(blanks, blanks.values[0], "blank", "blanks", risks.share(0.5))
    _verdict(form, line)
    form.results(form.left, "Calibration line", line.count(), *line.coefficients(), *line.quality())
    form.results(
        form.left,
        "Blanks",
        Result("Number of blanks", blanks.count, shown="0"),
        Result("Mean", "AVERAGE(Blanks)", unit="Y_unit", decimals=line.decimals),
        Result("Standard deviation", "_xlfn.STDEV.S(Blanks)", unit="Y_unit"),
        grubbs.result,
    )
    x = form.work.points("x", "Detection_limit", "Quantification_limit")
    y = form.work.points(
        "y", *(f"Intercept+Slope*{name}" for name in ("Detection_limit", "Quantification_limit"))
    )
    limits = Plot("The two limits", x, y, charts.SPECIAL_POINT)
    line.chart("Calibration near the limit", limits, scale=Scale(form.work), also_at="0")
    _conventions(form)
    line.table.show((line.x_heading, line.y_heading), line.fit_columns(), line.note)
    blanks.show([form.heading('"Blank"', "Y_unit")], note=grubbs.note)
    return form.finish()


def _chosen(item: str) -> str:
    cases = (
        f'IF(Convention="{name}",{call},"{item}",Level),'
        for name, (_, call) in _CONVENTIONS.items()
    )
    return "".join(cases) + "NA()" + ")" * len(_CONVENTIONS)


def _verdict(form: Form, line: Calibration) -> None:
    form.checks.essential("Detection_limit", _chosen("detection_limit"))
    quantification = f'IF(Ready,IFERROR({_chosen("quantification_limit")},""),"")'
    form.work.value("Quantification_limit", quantification)
    has_limit = "ISNUMBER(Quantification_limit)"
    form.finding(
        f"NOT({has_limit})", "The calibration scatters too much for a quantification limit."
    )
    form.finding("Detection_limit>MAX(X_values)", "The limit lies above the highest standard.")
    form.finding(
        "Detection_limit<=0", "A limit that is not above 0 has no meaning: check the blanks."
    )
    quantified = f" and the quantification limit is {amount('Quantification_limit', 'X_unit')}"
    form.verdict(
        "By the convention “«Convention»”, the detection limit is "
        f"{amount('Detection_limit', 'X_unit')}{either(has_limit, quantified)}. "
        + line.outlier_sentence,
        *(
            Limit(
                f"Required_{kind}_limit",
                f"Required {kind} limit",
                f"the {kind} limit",
                f"IF(N({kind.capitalize()}_limit)>0,{kind.capitalize()}_limit,NA())",
                "X_unit",
            )
            for kind in ("detection", "quantification")
        ),
        lines=4,
    )


def _conventions(form: Form) -> None:
    panels = (form.left, form.right) * 2
    for (name, (title, call)), panel in zip(_CONVENTIONS.items(), panels, strict=True):
        if panel is form.left:
            form.page.align_panels()
        items = {
            "Detection limit": "detection_limit",
            "Quantification limit": "quantification_limit",
        }
        if name == "DIN 32645":
            items = {"Critical value": "critical_value", **items}
        results = (
            Result(label, f'{call},"{item}",Level)', unit="X_unit") for label, item in items.items()
        )
        form.results(panel, title, *results)


TEMPLATE = Template(
    "detection-limits",
    "Limits of detection and quantification, from a calibration line and from blanks",
    LINE_AND_BLANKS,
    build,
    Data(
        {
            X.name: (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0),
            Y.name: (168, 251, 389, 472, 611, 688, 829, 905, 1046, 1127),
            BLANKS.name: (41, 66, 52, 29, 73, 48, 58, 35, 62, 50),
        },
        {"X_name": "Lead", "X_unit": "µg/L", "Y_name": "Signal", "Y_unit": "counts"},
    ),
)
