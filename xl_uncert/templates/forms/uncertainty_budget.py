"""An uncertainty budget by the GUM, beside a Monte Carlo simulation of the same model."""

from openpyxl import Workbook

from xl_uncert.importing.data import Column, Data
from xl_uncert.importing.layouts.budget import BUDGET, COLUMNS, SAMPLE_INPUTS, SAMPLE_MODEL
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.sentences import LEVEL, either, yes_or_no
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.parts.workings import NUMBER, WorkColumn
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis, Plot

_GUIDE = (
    "Enter the inputs in the yellow columns, and the model on the sheet Record. Each "
    "needs its standard uncertainty, whatever its distribution: =U_RECT(0.5) gives that of ±0.5."
)
_CORRELATIONS_GUIDE = "Name two inputs and their correlation coefficient. Others are independent."
_HEADINGS = ("Name", "Value", "Standard uncertainty", "Distribution", "Degrees of freedom", "Unit")
_PAIR_COLUMNS = (
    Column("Correlated_first", "first input", kind="text"),
    Column("Correlated_second", "second input", kind="text"),
    Column("Correlated_r", "r"),
)
_MODEL = "Model,Inputs"
_BINS = 40
_LARGEST_SHARES = 8
_CHART_ROWS = 16
_SAMPLE = Data(
    {
        "Input_names": SAMPLE_INPUTS,
        "Input_values": (0.45, 10.8),
        "Input_uncertainties": (0.01, 0.05),
        "Input_distributions": ("normal", "rectangular"),
        "Input_units": ("kg", "m/s"),
    },
    {"Quantity": "Kinetic energy", "Unit": "J", "Model": SAMPLE_MODEL},
)


def _gum(key: str) -> str:
    return f'GUM_MODEL({_MODEL},"{key}",Correlations,Level)'


def _simulated(key: str) -> str:
    return f'MC_MODEL({_MODEL},"{key}",Correlations,Level,Trials)'


def build(data: Data) -> Workbook:
    form = Form("Uncertainty budget", _GUIDE, data)
    form.field("Quantity", "Measurand", "Result")
    form.field("Unit", "Unit")
    form.field("Trials", "Monte Carlo trials", 1_000_000, rules.TRIALS)
    form.fields.add_wide("Model", "Model", lines=2)
    form.checks.refuse("ISBLANK(Model)", "Fill in the field “Model”, such as 0.5*m*v^2.")
    table = Entries(form, COLUMNS)
    table.need(1, "input")
    _correlations(form)
    _verdict(form)
    size = table.rows + 2
    titles = (*_HEADINGS[:5], "Sensitivity", "Contribution", "Share")
    budget = form.work.array(titles, f"GUM_BUDGET({_MODEL},Correlations)", size)
    place = form.work.tally("Inputs so far", str(table.filled), table.rows)
    sensitivity, contribution, share = (
        table.derived(title, f"INDEX({column.whole},{place}+1)")
        for title, column in zip(titles[5:], budget[5:], strict=True)
    )
    _results(form, share)
    _shares(table, share)
    _histogram(form)
    results = [
        Shown("Sensitivity", sensitivity),
        Shown(form.heading('"Contribution"'), contribution),
        Shown("Share of the variance", share, shown=styles.PERCENT),
    ]
    letters = table.show(_HEADINGS, results)
    table.sheet.define("Inputs", table.area(letters[0], letters[4]))
    return form.finish()


def _correlations(form: Form) -> None:
    sheet = form.add_sheet("Correlations", "Correlations", _CORRELATIONS_GUIDE, printed=False)
    pairs = Entries(form, _PAIR_COLUMNS, sheet, room=30)
    letters = pairs.show(("First input", "Second input", "Coefficient, r"))
    sheet.define("Correlations", pairs.area(letters[0], letters[-1]))


def _verdict(form: Form) -> None:
    form.checks.essential("Warning", _gum("warning"))
    valid = form.work.value("Gum_valid", f'IF(Ready,{_simulated("gum_valid")},"")')
    # The text of one half has this PC's decimal mark.
    statement = 'GUM_FORMAT(Result,Expanded,2,Unit&"",MID(1/2,2,1))'
    form.finding(
        f"NOT(IFERROR({valid},FALSE))",
        either(
            f"ISERROR({valid})",
            f"Monte Carlo gives no result: «UNCERT_WHY({valid})»",
            "The limits by Monte Carlo differ from these at two digits of u: compare them below.",
        ),
    )
    form.finding('Warning<>""', "«Warning»")
    form.verdict(
        f"«Quantity» = «{statement}», with k = «ROUND(Coverage_factor,2)» for «{LEVEL}» coverage."
        + either(f"IFERROR({valid},FALSE)", " Monte Carlo confirms this interval."),
        Limit("Target_uncertainty", "Target for the expanded uncertainty", "U", "Expanded", "Unit"),
        lines=4,
    )


def _results(form: Form, share: WorkColumn) -> None:
    decimals = form.decimals("Decimals", "U_combined")

    def amount(label: str, formula: str, name: str) -> Result:
        return Result(label, formula, name, "Unit", decimals=decimals)

    form.results(
        form.left,
        "By the GUM",
        amount("Value", _gum("value"), "Result"),
        amount("Standard uncertainty, u", _gum("u"), "U_combined"),
        Result("Coverage factor, k", _gum("k"), "Coverage_factor", shown="0.000"),
        amount("Expanded uncertainty, U", _gum("expanded"), "Expanded"),
        amount("Lower limit", _gum("lower"), "Lower_limit"),
        amount("Upper limit", _gum("upper"), "Upper_limit"),
        Result("Effective degrees of freedom", _gum("dof"), "Effective_dof", shown="0.0"),
        Result(
            "Share that correlations add",
            f"IF(COUNT(Correlated_r)>0,1-SUM({share.whole}),0)",
            "Correlated_share",
            shown=styles.PERCENT,
        ),
    )
    form.results(
        form.right,
        "By Monte Carlo",
        amount("Mean", _simulated("mean"), "MC_mean"),
        amount("Standard uncertainty, u", _simulated("u"), "MC_u"),
        Result("Coverage factor, k", _simulated("k"), shown="0.000"),
        amount("Expanded uncertainty, U", _simulated("expanded"), "MC_expanded"),
        amount("Lower limit", _simulated("lower"), "MC_lower"),
        amount("Upper limit", _simulated("upper"), "MC_upper"),
        Result("Seed of the random numbers", _simulated("seed"), shown="0"),
        Result("Confirms the GUM's interval", yes_or_no("Gum_valid"), shown="General"),
    )


def _shares(table: Entries, share: WorkColumn) -> None:
    work = table.form.work
    # Equal shares keep the order of their rows.
    rank = table.derived("Order", f"ROUND({share},9)-{NUMBER}*1E-14")
    found = f'IFERROR(MATCH(LARGE({rank.whole},{NUMBER}),{rank.whole},0),"")'
    row = work.column("Largest", found, _LARGEST_SHARES)
    names, shares = (
        work.column("Largest", f'IF({row}="","",INDEX({column.whole},{row}))', _LARGEST_SHARES)
        for column in (table.values[0], share)
    )
    chart = charts.bars(
        "Largest shares", Axis(""), Axis("", "0%"), names.whole, work.plotted(shares)
    )
    table.form.chart(table.form.left, chart, ("Input", "Share of the variance"), _CHART_ROWS)


def _histogram(form: Form) -> None:
    """Drawn as an outline, since a bar chart has no true scale for the GUM's curve."""
    work = form.work
    call = f"MC_HISTOGRAM({_MODEL},{_BINS},Correlations,Trials)"
    centres, densities = work.array(("Centre", "Density"), call, _BINS, "AND(Ready,ISNUMBER(MC_u))")
    half = work.cell(
        "Half a bin", f'IFERROR((INDEX({centres.whole},2)-INDEX({centres.whole},1))/2,"")'
    )
    in_bin = f"INT(({NUMBER}+1)/2)"
    edge = f"INDEX({centres.whole},{in_bin})+IF(MOD({NUMBER},2)=1,-{half},{half})"
    edges = work.column("Edge", f'IFERROR({edge},"")', 2 * _BINS)
    heights = work.column("Height", f'IFERROR(INDEX({densities.whole},{in_bin}),"")', 2 * _BINS)
    z = f"({centres}-Result)/U_combined"
    density = f"EXP(-(({z})^2)/2)/SQRT(2*PI())/U_combined"
    curve = work.column("GUM density", f'IFERROR({density},"")', _BINS)
    upright = work.points("upright", "0", f"MAX({heights.whole})")
    plots = [
        Plot("Monte Carlo", work.plotted(edges), work.plotted(heights), charts.LINE),
        Plot(
            "Normal, with the GUM's u",
            work.plotted(centres),
            work.plotted(curve),
            charts.INNER_LIMIT,
        ),
        Plot("Monte Carlo limits", work.level_line("MC_lower"), upright, charts.LIMIT),
        Plot("", work.level_line("MC_upper"), upright, charts.LIMIT),
    ]
    axes = Axis(form.heading("Quantity")), Axis("Probability density")
    form.scatter(form.right, "Histogram of the trials", *axes, plots, _CHART_ROWS)


TEMPLATE = Template(
    "uncertainty-budget",
    "A GUM budget beside Monte Carlo, with shares and a histogram",
    BUDGET,
    build,
    _SAMPLE,
)
