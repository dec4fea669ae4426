"""The budget's sheet as the user sees it: the statement, the table, the results and the chart."""

from collections.abc import Collection
from dataclasses import replace
from itertools import count

from xl_uncert.budget_sheet import page as styles
from xl_uncert.budget_sheet.inputs import BudgetInput, BudgetPlan
from xl_uncert.budget_sheet.page import Page
from xl_uncert.budget_sheet.places import COLUMNS, HEADING_ROW, Places
from xl_uncert.budget_sheet.workings import Workings, value_formula
from xl_uncert.xlsx.new_sheet import BarChart, Choices, NewSheet, qualified

_GUIDE = (
    "Give each input a ± limit or a standard uncertainty, in the unit of its value; 0 marks it as "
    "exact. A limit is rectangular unless you choose otherwise. For U from a certificate, choose "
    "normal and give its k as the divisor. Numbers written inside formulas count as exact."
)
_DISTRIBUTIONS = ("normal", "rectangular", "triangular", "arcsine", "t")
_ROW_POINTS, _LINE_POINTS, _CHARACTERS_A_LINE = 17, 14, 170


def describe_sheet(plan: BudgetPlan, sheet_names: Collection[str]) -> NewSheet:
    """The sheet for a plan, under a name that is not among the workbook's `sheet_names`."""
    taken = {name.casefold() for name in sheet_names}
    titles = (f"Budget {number}" if number > 1 else "Budget" for number in count(1))
    page = Page(next(title for title in titles if title.casefold() not in taken))
    at = Places(len(plan.inputs), len(plan.notes))
    work = Workings(page, plan, at)
    page.sheet.heights = dict.fromkeys(range(1, at.workings_row), _ROW_POINTS)
    _head(page, plan, at, work)
    for column, (heading, width, is_text) in COLUMNS.items():
        page.value(
            f"{column}{HEADING_ROW}", styles.TEXT_HEADING if is_text else styles.HEADING, heading
        )
        page.sheet.widths.append(width)
    for number, given in enumerate(plan.inputs):
        _entries(page, at.first_row + number, given)
        _shares(page, at.first_row + number, number, work)
    page.sheet.names["Budget_inputs"] = page.area(f"A{HEADING_ROW}:M{at.last_row}")
    page.sheet.choices.append(Choices(page.area(f"F{at.first_row}:F{at.last_row}"), _DISTRIBUTIONS))
    _results(page, at, work)
    _correlations(page, at, work)
    for row, note in enumerate(plan.notes, at.notes_row):
        page.value(f"A{row}:M{row}", styles.REMARK, note)
        page.sheet.heights[row] = _LINE_POINTS * (len(note) // _CHARACTERS_A_LINE + 1)
    page.sheet.print_area = page.area(f"A1:M{at.workings_row - 2}")
    return page.sheet


def _head(page: Page, plan: BudgetPlan, at: Places, work: Workings) -> None:
    page.value("A1:M1", styles.TITLE, "Uncertainty budget")
    page.formula("A2:M2", styles.STATEMENT, work.statement(), "Budget_statement")
    page.formula("A3:M3", styles.WARNING, work.warning(), "Budget_warning")
    page.value("A4:B4", styles.TEXT, f"Result, in {plan.result}")
    page.value("C4:E4", styles.TEXT_ENTRY, plan.name)
    page.value("A5:B5", styles.TEXT, "Unit")
    page.value("C5:E5", styles.TEXT_ENTRY, plan.unit)
    page.value("G4:I4", styles.TEXT, "Coverage probability")
    page.value("J4", replace(styles.ENTRY, number_format="0.0#%"), 0.95)
    page.value("G5:I5", styles.TEXT, "Or a fixed k, such as 2")
    page.value("J5", styles.ENTRY)
    page.value("L4", styles.TEXT, "Trials")
    page.value("M4", replace(styles.ENTRY, number_format="#,##0"), 1e6)
    page.value("A6:M6", styles.REMARK, _GUIDE)
    page.sheet.names |= {"Budget_level": page.area(at.level), "Budget_k_fixed": page.area(at.k)}
    page.sheet.heights |= {1: 32, 2: 38, 3: 40, 6: 36, HEADING_ROW: 32}


def _entries(page: Page, row: int, given: BudgetInput) -> None:
    readings = ",".join(map(qualified, given.readings))
    source = str(given.cell) if given.cell else "Mean of " + ", ".join(map(str, given.readings))
    is_equal = given.readings and not given.scatters
    page.value(f"A{row}", styles.TEXT, given.name)
    page.value(f"B{row}", styles.SOURCE, source + (", all equal" if is_equal else ""))
    page.formula(f"C{row}", styles.NUMBER, value_formula(given))
    page.value(f"D{row}", styles.TEXT, given.unit)
    if given.scatters:
        # Type A, with the distribution that JCGM 101 6.4.9 gives to a mean.
        for column in "EG":
            page.value(f"{column}{row}", styles.NUMBER)
        page.value(f"F{row}", styles.TEXT, "t")
        page.formula(f"H{row}", styles.UNCERTAINTY, f"STDEV({readings})/SQRT(COUNT({readings}))")
        page.formula(f"I{row}", styles.NUMBER, f"COUNT({readings})-1")
    else:
        for column in "EFGHI":
            page.value(f"{column}{row}", styles.TEXT_ENTRY if column == "F" else styles.ENTRY)


def _shares(page: Page, row: int, number: int, work: Workings) -> None:
    """These formulas still hold in a copy of the row, as for a second component of an input."""
    lacks = f'IF(TRIM(E{row}&H{row})="","missing","")'
    sensitivity = work.of_row(row, "Sensitivity", otherwise=work.first_sensitivity(number))
    page.formula(f"J{row}", styles.SENSITIVITY, sensitivity)
    page.formula(f"K{row}", styles.UNCERTAINTY, work.of_row(row, "Standard uncertainty", lacks))
    page.formula(f"L{row}", styles.UNCERTAINTY, work.of_row(row, "Contribution"))
    page.formula(f"M{row}", styles.SHARE, work.of_row(row, "Share"))


def _results(page: Page, at: Places, work: Workings) -> None:
    top = at.results_row
    page.value(f"A{top}", styles.TEXT_HEADING, "Result")
    page.value(f"B{top}", styles.HEADING, "By the GUM")
    page.value(f"C{top}:D{top}", styles.HEADING, "By Monte Carlo")
    lines = (
        ("Value", "value", "mean", "", styles.NUMBER),
        ("Standard uncertainty, u", "u", "u", "Budget_u", styles.UNCERTAINTY),
        ("Effective degrees of freedom", "dof", "", "Budget_dof", styles.DEGREES),
        ("Coverage factor, k", "k", "k", "Budget_k", styles.FACTOR),
        ("Expanded uncertainty, U", "expanded", "expanded", "Budget_expanded", styles.UNCERTAINTY),
        ("Lower limit", "lower", "lower", "", styles.NUMBER),
        ("Upper limit", "upper", "upper", "", styles.NUMBER),
    )
    for row, (label, by_gum, simulated, name, style) in enumerate(lines, top + 1):
        page.value(f"A{row}", styles.TEXT, label)
        shown = work.rounded if style is styles.NUMBER else work.shown
        page.formula(f"B{row}", style, shown(work.gum(by_gum)), name)
        page.formula(f"C{row}:D{row}", style, simulated and shown(work.simulated(simulated)))
    area = page.area(f"F{top}:M{at.notes_row - 2}")
    title = "Largest shares of the variance"
    page.sheet.charts.append(BarChart(area, title, *work.largest_shares(), "0%", styles.BLUE))


def _correlations(page: Page, at: Places, work: Workings) -> None:
    top, bottom = at.correlations_row, at.notes_row - 3
    page.value(f"A{top - 1}", styles.TEXT_HEADING, "Correlated inputs, if any")
    page.value(f"B{top - 1}", styles.TEXT_HEADING, "and")
    page.value(f"C{top - 1}:D{top - 1}", styles.HEADING, "Coefficient, r")
    for row in range(top, bottom + 1):
        page.value(f"A{row}", styles.TEXT_ENTRY)
        page.value(f"B{row}", styles.TEXT_ENTRY)
        page.value(f"C{row}:D{row}", styles.ENTRY)
    page.value(f"A{bottom + 1}:B{bottom + 1}", styles.TEXT, "Share that correlations add")
    page.formula(f"C{bottom + 1}:D{bottom + 1}", styles.SHARE, work.correlated_share())
    names = page.area(f"A{at.first_row}:A{at.last_row}")
    page.sheet.choices.append(Choices(page.area(f"A{top}:B{bottom}"), names))
