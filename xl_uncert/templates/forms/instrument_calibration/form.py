"""The results page of a certificate, put together from the parts in this package."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.instrument import INSTRUMENT
from xl_uncert.templates.forms.instrument_calibration import budget as budgets
from xl_uncert.templates.forms.instrument_calibration import decisions as deciding
from xl_uncert.templates.forms.instrument_calibration.components import Components
from xl_uncert.templates.forms.instrument_calibration.points import Points
from xl_uncert.templates.forms.instrument_calibration.screen import screen_scatter
from xl_uncert.templates.forms.parts.error_bars import plots_with_bars
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.listing import list_on_record
from xl_uncert.templates.forms.parts.sentences import LEVEL, cell_text, counted, either
from xl_uncert.templates.forms.parts.table_sheet import HEADING_ROW, Shown
from xl_uncert.templates.forms.parts.workings import NUMBER, WorkColumn
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis, Look, Plot

_GUIDE = (
    "Enter each reference value with its readings. A point's own U, resolution or tolerance "
    "replaces the field on Record."
)
_METHOD = (
    "The error is the mean reading less the reference value. Each point's uncertainty combines "
    "the repeatability of its mean, the resolution, the reference and any further components "
    "(JCGM 100)."
)
_FEWEST_LISTED, _MOST_LISTED = 13, 30
# More marks than these make a line by themselves, and would be slow to sort.
_MOST_JOINED = 200
_TOLERANCE_MARKS = Look(styles.RED, marker="dash", size=7)
# The columns of the record that the statements take.
_STATEMENT_COLUMNS = "I", "J"


def build(data: Data) -> Workbook:
    form = Form(
        "Calibration results", _GUIDE, data, _METHOD, level=("Coverage probability", 0.9545)
    )
    form.field("Quantity", "Quantity", panel=form.left)
    form.field("Unit", "Unit", panel=form.left)
    budgets.add_fields(form)
    deciding.add_fields(form)
    form.fields.add_wide("Conditions", "Conditions")
    points, components = Points(form), Components(form)
    budget = budgets.Budget(points, components)
    decisions = deciding.Decisions(points, budget)
    components.state_on_record()
    form.verdict(f"{decisions.sentence} {_largest_error(points, budget)}")
    decisions.add_findings()
    budget.add_findings()
    _tables(points, budget, decisions, screen_scatter(points, budget.resolution))
    _state_coverage(form)
    decisions.state_rule()
    form.page.leave_gap()
    _chart(points, budget, decisions)
    # So that a laptop's first screen reaches the statements.
    form.table_sheet.sheet.sheet_view.zoomScale = 85
    return form.finish()


def _largest_error(points: Points, budget: budgets.Budget) -> str:
    """Defines the names that a summary takes, and returns a piece for `say`."""
    table, work = points.table, points.table.form.work
    sizes = table.derived("Size of the error", f"ABS({points.error})").whole
    place = work.cell("Largest error at", f'IF(Ready,MATCH(MAX({sizes}),{sizes},0),"")')

    def there(column: WorkColumn) -> str:
        return f"INDEX({column.whole},{place})"

    work.value("Count", table.count)
    work.value("Largest_error", f'IF(Ready,{there(points.error)},"")')
    work.value("Largest_expanded", f'IF(Ready,MAX({budget.expanded.whole}),"")')
    expanded = there(budget.expanded)
    # The text of one half has this PC's decimal mark.
    stated = f'«GUM_FORMAT(Largest_error,{expanded},2,Unit&"",MID(1/2,2,1))»'
    error = either(f"{expanded}>0", stated, '«TRIM(Largest_error&" "&Unit)»')
    return f'The largest error is {error}, at «TRIM({there(points.reference)}&" "&Unit)».'


def _tables(
    points: Points, budget: budgets.Budget, decisions: deciding.Decisions, note: WorkColumn
) -> None:
    table, form = points.table, points.table.form
    rounded = {
        title: (form.heading(f'"{title}"'), budget.rounded(title, column))
        for title, column in (
            ("Reference", points.reference),
            ("Mean reading", points.mean),
            ("Error", points.error),
            ("Uncertainty U", budget.expanded),
        )
    }
    tolerance = form.heading(f'"Tolerance "&{deciding.SIGN}')

    def results(heading_row: int) -> list[Shown]:
        decimals = budget.decimals_below(heading_row)
        return [
            *(Shown(*each, decimals, width=11.5) for each in rounded.values()),
            Shown("k", budget.k, shown="0.00", width=6),
            # With the decimals of a large U, a tolerance of 0.025 would show as 0.03.
            Shown(tolerance, decisions.tolerance, width=11),
            Shown("Statement", decisions.statement, "", "General", styles.TEXT_CELL, 16),
        ]

    name = table.column(
        "Name",
        f'IF({table.filled},{table.numbers}&IF({points.label}="","",": "&{points.label}),"")',
    )
    form.page.align_panels()
    heading_row = form.left.row + 1
    reference, *others = results(heading_row)
    listed = [
        Shown("No.", name, "", "General", styles.TEXT_CELL),
        reference,
        Shown("Number of readings", points.count, shown="0"),
        *others,
    ]
    # A form that is typed in needs room on its signed page for points to come.
    fewest = 1 if form.data.source else _FEWEST_LISTED
    list_on_record(table, "Results", listed, most=_MOST_LISTED, fewest=fewest)
    left, right = _STATEMENT_COLUMNS
    decisions.tint(f"{left}{heading_row + 1}:{right}{form.left.row - 2}")
    shown = [
        *results(HEADING_ROW)[1:],
        Shown("TUR", decisions.tur, shown="0.0", width=6),
        *budget.shown,
    ]
    table.show([*points.headings], shown, note, [*points.headings.values()], note_width=12)


def _state_coverage(form: Form) -> None:
    basis = either(
        "ISNUMBER(Given_k)",
        "a fixed coverage factor, k = «Given_k».",
        "the coverage factor k, which is Student's t for the point's effective degrees of freedom "
        f"and a coverage probability of «IFERROR({LEVEL},Level)».",
    )
    row = form.page.next_row(height=30)
    form.page.put(f"A{row}:B{row}", "Uncertainty", styles.LABEL)
    raised = either(
        "IFERROR(Raised_to_capability,0)>0",
        f" At {counted('Raised_to_capability', 'point', 'points')}, U is raised to the "
        "laboratory's capability (CMC).",
    )
    text = cell_text(
        f"The expanded uncertainty U is the standard uncertainty times {basis}{raised}"
    )
    form.page.put(f"C{row}:J{row}", text, styles.SMALL_PRINT)


def _chart(points: Points, budget: budgets.Budget, decisions: deciding.Decisions) -> None:
    form, work = points.table.form, points.table.form.work
    kinds = (
        ("Error ± U", "TRUE", charts.POINTS),
        ("Does not pass", decisions.is_marked, charts.OUTLIERS),
    )
    plots = [
        Plot("", work.span(points.reference), work.level_line("0"), charts.REFERENCE_LINE),
        *_tolerance_plots(points, decisions.tolerance),
        *plots_with_bars(points.table, points.reference, points.error, budget.expanded, kinds),
    ]
    quantity = 'IF(Quantity="","Reference",Quantity&", reference")'
    axes = Axis(form.heading(quantity)), Axis(form.heading('"Error"'))
    form.scatter(None, "Errors with their uncertainty", *axes, plots, rows=17)


def _tolerance_plots(points: Points, tolerance: WorkColumn) -> list[Plot]:
    """Lines in the order of the reference values, and a mark for each point's own limits."""
    table, work = points.table, points.table.form.work
    sources = [(points.reference, str(tolerance), _TOLERANCE_MARKS)]
    if table.given <= _MOST_JOINED:
        references = points.reference.whole
        rising = table.column("Rising", f'IFERROR(SMALL({references},{NUMBER}),"")')
        there = f"INDEX({tolerance.whole},MATCH({rising},{references},0))"
        sources.insert(0, (rising, f'IF({rising}="","",{there})', charts.ACCEPTANCE_LIMIT))
    plots = []
    for xs, limit, look in sources:
        size = table.column("Limit", limit)
        upper, lower = (
            table.column(title, f'IF(AND(ISNUMBER({size}),Limited_side<>"{off}"),{sign}{size},"")')
            for title, sign, off in (("Upper limit", "", "lower"), ("Lower limit", "-", "upper"))
        )
        plots += [Plot("", work.plotted(xs), work.plotted(each), look) for each in (upper, lower)]
    return [plots[0]._replace(name="Tolerance"), *plots[1:]]


_READINGS = (
    (0.001, 2.003, 4.006, 6.008, 8.012, 10.017),
    (0.000, 2.004, 4.005, 6.010, 8.011, 10.020),
    (0.001, 2.002, 4.007, 6.009, 8.014, 10.018),
    (0.002, 2.003, 4.005, 6.007, 8.012, 10.016),
    (0.001, 2.004, 4.006, 6.009, 8.013, 10.019),
)

TEMPLATE = Template(
    "instrument-calibration",
    "The results page of a certificate: errors, uncertainties and statements of conformity",
    INSTRUMENT,
    build,
    Data(
        {
            "References": (0, 2, 4, 6, 8, 10),
            **{f"Readings_{number}": each for number, each in enumerate(_READINGS, 1)},
            "Component_names": ("Drift of the reference", "Temperature"),
            "Component_figures": (0.0005, None),
            "Component_shares": (None, 0.0001),
            "Component_distributions": ("rectangular", "rectangular"),
        },
        {
            "Quantity": "Pressure",
            "Unit": "bar",
            "Resolution": 0.001,
            "Reference_expanded": 0.0004,
            "Reference_share": 0.0002,
            "Tolerance_of_value": 0.001,
            "Tolerance_of_span": 0.001,
            "Span": 10,
            "Remarks": "Sample data, made up: the last error is in tolerance, but by less than U",
        },
    ),
)
