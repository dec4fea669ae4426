"""The record of a comparison, put together from the parts in this package."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.comparison import COMPARISON
from xl_uncert.importing.layouts.comparison_columns import NAMES, RESULTS, STANDARD
from xl_uncert.templates.forms.comparison.reference import IS_CONSENSUS, Reference, add_fields
from xl_uncert.templates.forms.comparison.results import Results
from xl_uncert.templates.forms.comparison.scores import Scores
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.error_bars import plots_with_bars
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.listing import list_on_record
from xl_uncert.templates.forms.parts.sentences import counted
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis, Plot

_GUIDE = (
    "Enter each result with its standard uncertainty u, or with its expanded uncertainty U and its "
    "k. The last three yellow columns are for rows that each have their own assigned value."
)
_METHOD = (
    "Scores by ISO 13528. En is the difference d over its expanded uncertainty U(d), and ζ is d "
    "over u(d). Against a weighted consensus, U(d) is 2·u(d) and allows for the result's own part "
    "in it. z′ replaces z where the reference's u exceeds 0.3 σ."
)
# The headings of the entries with their widths. The empty one stands for the quantity.
_ENTRIES = {
    "Name": 13,
    "": 12,
    "Standard u": 10,
    "Expanded U": 10.5,
    "Its k": 6,
    "In the consensus": 12,
    "Assigned value": 11,
    "Its U": 8,
    "σ": 7,
}
_MOST_LISTED = 22


def build(data: Data) -> Workbook:
    form = Form("Comparison", _GUIDE, data, _METHOD)
    form.field("Quantity", "Quantity", "Result", panel=form.left)
    form.field("Unit", "Unit")
    add_fields(form)
    results = Results(form)
    reference = Reference(results)
    scores = Scores(results, reference)
    form.verdict(
        f"{counted('Count', 'result is', 'results are')} compared with {reference.in_words}."
        + scores.sentences
        + reference.caution,
        *_limits(results, reference, scores),
        lines=4,
    )
    reference.add_findings()
    scores.add_findings()
    finest = f"MIN({scores.expanded.whole},{scores.sigma.whole})"
    decimals = form.decimals("Decimals", finest)
    form.results(form.left, "Reference", *reference.results(decimals))
    form.results(form.right, "Scores", *scores.results(decimals))
    _chart(results, scores)
    _tables(results, scores, decimals)
    return form.finish()


def _limits(results: Results, reference: Reference, scores: Scores) -> list[Limit]:
    table = results.table
    size = table.derived("Size of d", f"ABS({scores.difference})")
    relative = table.derived("Relative d", f"{size}/ABS({reference.value})").whole
    return [
        Limit(
            "Max_difference",
            "Largest difference, of either sign",
            "the largest difference",
            f"MAX({size.whole})",
            "Unit",
        ),
        Limit(
            "Max_relative_difference",
            "Largest relative difference, of either sign",
            "the largest relative difference",
            f"IF(COUNT({relative})=Count,MAX({relative}),NA())",
        ),
    ]


def _chart(results: Results, scores: Scores) -> None:
    table = results.table
    form, work = table.form, table.form.work
    ends = work.points("ends", "0", f"{table.last}+1")
    sigmas = scores.sigma.whole
    common = f"IF(AND(COUNT({sigmas})>0,MAX({sigmas})=MIN({sigmas})),2*MAX({sigmas}),NA())"
    kinds = (
        ("Results ± U(d)", "TRUE", charts.POINTS),
        ("Left out", f"AND({IS_CONSENSUS},{results.included}=0)", charts.SPECIAL_POINT),
        ("Signals", scores.is_marked, charts.OUTLIERS),
    )
    plots = [
        Plot("Reference", ends, work.level_line("0"), charts.REFERENCE_LINE),
        Plot("Warning limits for z", ends, work.level_line(common), charts.LIMIT),
        Plot("", ends, work.level_line(f"-{common}"), charts.LIMIT),
        *plots_with_bars(table, table.numbers, scores.difference, scores.expanded, kinds),
    ]
    axes = Axis("Number in the table"), Axis(form.heading('"Result − reference"'))
    form.scatter(None, "Differences from the reference", *axes, plots, rows=16)


def _tables(results: Results, scores: Scores, decimals: str) -> None:
    table, form = results.table, results.table.form
    quantity = form.heading("Quantity")
    calculated = [
        Shown("Difference d", scores.difference, decimals, width=11),
        Shown("U(d)", scores.expanded, decimals, width=9),
        Shown("En", scores.en, shown="0.00", width=6.5),
        Shown("ζ", scores.zeta, shown="0.00", width=6.5),
        Shown("=Z_name", scores.z, shown="0.00", width=6.5),
    ]
    name = table.column(
        "Name",
        f'IF({table.filled},{table.numbers}&IF({results.names}="","",": "&{results.names}),"")',
    )
    left_out = f'IF(AND({IS_CONSENSUS},{results.included}=0)," Not in the consensus.","")'
    note = table.column("Remark", f'IF(Ready,TRIM({scores.note}&{left_out}),"")')
    listed = [
        Shown("No. and name", name, "", "General", styles.TEXT_CELL),
        Shown(quantity, results.values, decimals),
        Shown("Expanded U", results.expanded, decimals),
        *(each for each in calculated if each.column != scores.zeta),
        Shown("Note", note, "", "General", styles.FLAG),
    ]
    list_on_record(table, "Results", listed, most=_MOST_LISTED)
    headings = [heading or quantity for heading in _ENTRIES]
    table.show(headings, calculated, scores.note, [*_ENTRIES.values()], note_width=24)


_COBALT_60 = (
    *((7077, 8), (7065, 26), (7056, 10), (7047, 22), (7051, 18), (7060, 4), (7090, 11)),
    *((7053, 21), (7037, 8), (7099, 46), (7057, 16), (7098, 16), (7050, 15), (7040, 40)),
    *((7050, 8), (7039, 17), (7101, 24), (7083, 14), (7057, 17)),
)

TEMPLATE = Template(
    "comparison",
    "Results against an assigned or a consensus value, with En and z scores",
    COMPARISON,
    build,
    Data(
        {
            NAMES.name: [f"Lab {chr(ord('A') + at)}" for at in range(len(_COBALT_60))],
            RESULTS.name: [value for value, _ in _COBALT_60],
            STANDARD.name: [u for _, u in _COBALT_60],
        },
        {
            "Quantity": "Activity",
            "Unit": "kBq",
            "Consensus": "DerSimonian-Laird",
            "Remarks": "Sample data: cobalt-60, from the manual of the NIST Consensus Builder, 4.4",
        },
    ),
)
