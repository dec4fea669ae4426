"""The recovery of a known addition."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.recovery import COLUMNS, SPIKES
from xl_uncert.templates.examples.method_validation import SPIKED, UNSPIKED
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.replicates import Grubbs, t_test, weigh_significance
from xl_uncert.templates.forms.parts.sentences import LEVEL, either
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.charts import Axis

_GUIDE = (
    "Enter each sample's results before and after the addition in the yellow columns. Give the "
    "amount added once on the sheet Record, or in each row where it differs."
)
_METHOD = (
    "Each recovery is (spiked − unspiked)/added, and their mean is set against 100% by Student's t "
    "test. Grubbs' test screens the recoveries; an outlier stays in the calculation."
)
_RECOVERY = rules.between("from 0% to 300%, and look like this: 90%", "0", "3", "0.0##%")
_LIMITS = (
    Limit(
        "Min_recovery",
        "Lowest mean recovery",
        "the mean recovery",
        "Recovery",
        is_lower=True,
        rule=_RECOVERY,
    ),
    Limit("Max_recovery", "Highest mean recovery", "the mean recovery", "Recovery", rule=_RECOVERY),
    Limit(
        "Max_RSD",
        "Largest relative standard deviation",
        "the relative standard deviation",
        "Standard_deviation/ABS(Recovery)",
    ),
)


def build(data: Data) -> Workbook:
    form = Form("Recovery", _GUIDE, data, _METHOD)
    form.field("Quantity", "Analyte")
    form.field("Unit", "Unit")
    form.field("Added", "Amount added", None, rules.POSITIVE, optional=True)
    table = Entries(form, COLUMNS)
    unspiked, spiked, own = table.values
    table.need(2, "samples")
    form.checks.refuse(
        f"AND(ISBLANK(Added),COUNT(Additions)<{table.count})",
        "Fill in the field “Amount added”, or give the amount in every row.",
    )
    form.checks.refuse(
        "AND(COUNT(Additions)>0,MIN(Additions)<=0)", "Each amount added must be above 0."
    )
    added = table.column("Added", f'IF({table.filled},IF({own}="",Added,{own}),"")')

    def item(key: str) -> str:
        return f'RECOVERY_TEST({unspiked.whole},{spiked.whole},{added.whole},"{key}",Level)'

    single = table.derived("Recovery", f"({spiked}-{unspiked})/{added}")
    mean = ("Recovery", "Recovery_lower", "Recovery_upper")
    accepted = ("Min_recovery", "Max_recovery")
    significant = form.checks.essential("Significant", item("significant"))
    form.verdict(
        "The mean recovery is «ROUND(100*Recovery,1)»%, which "
        + either(significant, "differs", "does not differ")
        + f" significantly from 100% at «{LEVEL}» confidence."
        + weigh_significance(form, significant, mean, accepted),
        *_LIMITS,
    )
    form.checks.refuse(
        "AND(COUNT(Min_recovery,Max_recovery)=2,Min_recovery>Max_recovery)",
        "The lowest mean recovery must not be above the highest.",
    )
    grubbs = Grubbs(table, single, "recovery", "recoveries")
    shares = [
        Result(label, item(key), name, shown="0.00%")
        for label, key, name in (
            ("Mean recovery", "recovery", "Recovery"),
            ("   lower confidence limit", "lower", "Recovery_lower"),
            ("   upper confidence limit", "upper", "Recovery_upper"),
            ("Standard deviation", "sd", "Standard_deviation"),
        )
    ]
    count = Result("Number of samples", item("n"), "Count", shown="0")
    form.results(form.left, "Recovery", count, *shares)
    form.results(form.right, "Tests", *t_test(item), grubbs.result)
    axis = Axis('=TRIM("Recovery "&IF(Quantity="","","of "&Quantity))&" (%)"', styles.PERCENT)
    grubbs.chart("Recovery of each sample", axis, ("100%", "1"), mean, accepted)
    headings = [form.heading(name) for name in ('"Unspiked"', '"Spiked"', '"Added"')]
    table.show(headings, [Shown("Recovery", single, shown=styles.PERCENT)], grubbs.note)
    return form.finish()


TEMPLATE = Template(
    "recovery",
    "The recovery of a known addition, tested against 100%",
    SPIKES,
    build,
    Data(
        {"Unspiked": UNSPIKED, "Spiked": SPIKED},
        {"Quantity": "Chloride", "Unit": "mg/L", "Added": 25},
    ),
)
