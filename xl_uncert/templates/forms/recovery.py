"""The recovery of a known addition."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.recovery import COLUMNS, SPIKES
from xl_uncert.templates.examples.method_validation import SPIKED, UNSPIKED
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.entries import Entries, Shown
from xl_uncert.templates.forms.parts.form import Form, Result
from xl_uncert.templates.forms.parts.replicates import Grubbs, t_test
from xl_uncert.templates.forms.parts.sentences import LEVEL, either
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.charts import Axis

_GUIDE = (
    "Fill in the yellow cells; each sample's results before and after the addition go in the table "
    "below the chart. Give the amount added once, or in each row where it differs."
)


def build(data: Data) -> Workbook:
    form = Form("Recovery", _GUIDE, data)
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
    grubbs = Grubbs(table, single, "recovery")
    significant = form.checks.essential("Significant", item("significant"))
    form.verdict(
        "The mean recovery is «ROUND(100*Recovery,1)»%, which "
        + either(significant, "differs", "does not differ")
        + f" significantly from 100% at «{LEVEL}» confidence."
        + grubbs.sentence,
        f"OR({significant},{grubbs.found})",
    )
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
    form.results(form.left, "Tests", *t_test(item), grubbs.result)
    mean = ("Recovery", "Recovery_lower", "Recovery_upper")
    axis = Axis("Recovery", shown=styles.PERCENT)
    form.chart(form.right, grubbs.chart("Recovery of each sample", axis, ("100%", "1"), mean))
    row = form.next_row()
    headings = [f"={form.heading(name)}" for name in ('"Unspiked"', '"Spiked"', '"Added"')]
    table.show_numbers(f"A{row}")
    table.show(f"B{row}", headings, [Shown("Recovery", single, shown=styles.PERCENT)], grubbs.note)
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
