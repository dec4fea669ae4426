"""C.-G. Persson's product of three inputs, evaluated in three ways."""

from openpyxl import Workbook

from xl_uncert.templates.examples.article import Article, Worked
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis

_BINS = 31
_SENSITIVITIES = {"X1": "600", "X2": "300", "X3": "200"}


def build() -> Workbook:
    article = Article("Combined uncertainty", "After C.-G. Persson's memo on the GUM.")
    sheet = Worked(
        article,
        "Product",
        "Combined uncertainty of Y = X1·X2·X3",
        "After C.-G. Persson's memo on the GUM. X3 is known only to lie within ±1. The model is "
        "the ordinary formula in B10: the functions trace it back to the inputs.",
    )
    inputs = sheet.inputs(
        ("X1", 10, 0.2, "normal"),
        ("X2", 20, 0.4, "normal"),
        ("X3", 30, "=U_RECT(1)", "rectangular"),
    )
    sheet.comparison("Model")
    model = sheet.compare("Y = X1·X2·X3", "=B5*B6*B7", "6000", "Y = X1·X2·X3")
    _by_derivatives(sheet, model, inputs)
    _by_differences(sheet, model, inputs)
    _by_monte_carlo(sheet, model, inputs)
    sheet.misprint(
        "The memo prints absolute sensitivities; ours keep their sign, which correlation needs. "
        "Its simulation has 50,000 trials and ours a million, so the last digits differ."
    )
    _histogram(sheet, model, inputs)
    return article.finish()


def _by_derivatives(sheet: Worked, model: str, inputs: str) -> None:
    sheet.comparison("1. Partial derivatives")
    for row, (name, printed) in enumerate(_SENSITIVITIES.items(), 2):
        sensitivity = f"=INDEX(GUM_BUDGET({model},{inputs}),{row},6)"
        sheet.compare(f"Sensitivity to {name}", sensitivity, printed)
    u = f'=GUM_MODEL({model},{inputs},"u")'
    sheet.compare("Combined standard uncertainty, u", u, "205", "u by partial derivatives")


def _by_differences(sheet: Worked, model: str, inputs: str) -> None:
    sheet.comparison("2. Central differences over ±u")
    first = sheet.row
    for name, printed in _SENSITIVITIES.items():
        row = 5 + sheet.row - first
        above, below = (
            "B5*B6*B7".replace(f"B{row}", f"(B{row}{sign}C{row})") for sign in ("+", "-")
        )
        sheet.compare(f"Sensitivity to {name}", f"=({above}-{below})/(2*C{row})", printed)
    combined = f"=GUM_COMBINED(C5:C7,B{first}:B{sheet.row - 1})"
    sheet.compare("u from these sensitivities", combined, "205")
    u = f'=GUM_MODEL({model},{inputs},"u","",0.95,"numeric")'
    sheet.compare("u in one formula", u, "205", "u by central differences")


def _by_monte_carlo(sheet: Worked, model: str, inputs: str) -> None:
    sheet.comparison("3. Monte Carlo")
    for label, item, printed, headline in (
        ("Mean", "mean", "6000", ""),
        ("Standard uncertainty, u", "u", "205", "u by Monte Carlo"),
        ("Coverage factor for 95%, k", "k", "1.95", "Coverage factor, k"),
        ("Expanded uncertainty, U", "expanded", "400", "Expanded uncertainty, U"),
        ("Lower end of the 95% interval", "lower", "5600", ""),
        ("Upper end of the 95% interval", "upper", "6400", ""),
    ):
        sheet.compare(label, f'=MC_MODEL({model},{inputs},"{item}")', printed, headline)


def _histogram(sheet: Worked, model: str, inputs: str) -> None:
    sheet.headings("Histogram: bin", "Y", "Density")
    top, bottom = sheet.row, sheet.row + _BINS - 1
    sheet.put_column(f"A{top}", range(1, _BINS + 1), styles.UNIT)
    for part, (column, shown) in enumerate((("B", "0"), ("C", "0.000000")), 1):
        histogram = f"MC_HISTOGRAM({model},{inputs},{_BINS})"
        formulas = (f"=INDEX({histogram},A{row},{part})" for row in range(top, bottom + 1))
        sheet.put_column(f"{column}{top}", formulas, styles.RESULT, shown)
    centres, densities = (sheet.at(f"{column}{top}:{column}{bottom}") for column in "BC")
    axes = Axis("Y", shown="0"), Axis("Probability density")
    sheet.chart(
        charts.histogram("Monte Carlo distribution of Y", *axes, centres, densities), 9, "D"
    )
