"""Exercises 6.5 to 6.7 of the method validation example: whether y agrees with x."""

from collections.abc import Sequence

from openpyxl.chart import ScatterChart

from xl_uncert.functions.data_sets import TWO_METHODS
from xl_uncert.templates.examples import toolpak
from xl_uncert.templates.examples.article import Article, Worked
from xl_uncert.templates.layout import agreement, charts, styles
from xl_uncert.templates.layout.charts import Axis, Plot
from xl_uncert.templates.layout.page import Page

FIRST_METHOD, SECOND_METHOD = TWO_METHODS.column("xs"), TWO_METHODS.column("ys")

_JOINT_TEST = (
    ("Intercept, b₀", "intercept"),
    ("Slope, b₁", "slope"),
    ("Residual standard deviation, s", "s_residual"),
    ("Joint test: distance from y = x", "joint_statistic"),
    ("Joint test: limit, 2·F·s²/n", "joint_limit"),
)


def apparent_recovery(article: Article) -> None:
    sheet = Worked(
        article,
        "6.5",
        "6.5 Apparent recovery as a slope",
        "Without bias, the amount found is the amount present: the line has intercept 0 and slope "
        "1. The two are tested apart, and then together.",
    )
    present = tuple(range(92, 100))
    found = (89.3, 90.3, 91.3, 92.2, 93.3, 94.2, 95.2, 96.1)
    xs, ys = sheet.readings("Sample", {"Present, x": present, "Found, y": found})
    fitted, lower, upper = (
        sheet.at(sheet.beside(xs, column, heading, f"={function}(B{{row}},{ys},{xs})", "0.000"))
        for column, heading, function in (
            ("D", "Fitted", "CAL_Y"),
            ("E", "Band, lower", "CI_LOWER"),
            ("F", "Band, upper", "CI_UPPER"),
        )
    )
    _joint_test(
        sheet, ys, xs, ("-0.3750", "0.9750", "0.0456", "7.63", "2.68E-03", "no", "yes", "yes")
    )
    sheet.misprint("The answer prints b₀ = −0.357 once, for −0.375.")
    toolpak.regression(sheet, ys, xs)
    plots = [
        Plot("Fitted line", sheet.at(xs), fitted, charts.LINE),
        Plot("95% band", sheet.at(xs), lower, charts.LIMIT),
        Plot("", sheet.at(xs), upper, charts.LIMIT),
        Plot("Samples", sheet.at(xs), sheet.at(ys), charts.POINTS),
    ]
    line = charts.scatter("The line and its band", Axis("Present, x"), Axis("Found, y"), plots)
    sheet.charts_below(line, _joint_chart(sheet, ys, xs))


def two_methods(article: Article) -> None:
    sheet = Worked(
        article,
        "6.6",
        "6.6 Two methods on the same samples",
        "A paired t test, a Bland–Altman plot and an orthogonal regression. Differences are x − y.",
    )
    first = (8.6, 8.7, 9, 9.6, 9.8, 11.2, 11.5, 11.8, 12.2, 12.5)
    second = (7.4, 7.5, 7.9, 7.6, 8.7, 9.9, 9, 9.9, 9.9, 12.3)
    _compare_methods(sheet, first, second, ("6.790", "1.480", "0.99", "1.97", "1.025", "-1.740"))


def two_methods_jointly(article: Article) -> None:
    sheet = Worked(
        article,
        "6.7",
        "6.7 Two methods, with the joint test",
        "As 6.6, with the tests of 6.5. The separate intervals find no bias; the joint test does, "
        "because intercept and slope are correlated.",
    )
    printed = ("-3.6754", "-1.700", "-2.718", "-0.682", "1.006", "1.531")
    xs, ys = _compare_methods(sheet, FIRST_METHOD, SECOND_METHOD, printed)
    sheet.start_page()
    toolpak.regression(sheet, ys, xs)
    top = sheet.row + 1
    _joint_test(sheet, ys, xs, ("1.5961", "1.0035", "", "2.897", "1.926", "no", "no", "yes"))
    sheet.chart(_joint_chart(sheet, ys, xs), top, "D")


def _compare_methods(
    sheet: Worked, first: Sequence[float], second: Sequence[float], printed: Sequence[str]
) -> tuple[str, str]:
    xs, ys = sheet.readings("Sample", {"Method x": first, "Method y": second})
    means = sheet.beside(xs, "D", "Mean", "=(B{row}+C{row})/2", "0.00")
    differences = sheet.beside(xs, "E", "x − y", "=B{row}-C{row}", "0.00")
    sheet.comparison()
    top = sheet.row - 1
    results = {
        "Paired t": f'=PAIRED_TEST({xs},{ys},"t")',
        "Bias, x − y": f'=BLAND_ALTMAN({xs},{ys},"bias")',
        "Lower 95% limit of the bias": f'=BLAND_ALTMAN({xs},{ys},"bias_lower")',
        "Upper 95% limit of the bias": f'=BLAND_ALTMAN({xs},{ys},"bias_upper")',
        "Orthogonal regression: slope": f'=DEMING_FIT({ys},{xs},"slope")',
        "Orthogonal regression: intercept": f'=DEMING_FIT({ys},{xs},"intercept")',
    }
    _, bias, lower, upper, slope, intercept = (
        sheet.compare(label, formula, figure, f"{sheet.title} Paired t" * (label == "Paired t"))
        for (label, formula), figure in zip(results.items(), printed, strict=True)
    )
    sheet.decide("The methods differ", f'PAIRED_TEST({xs},{ys},"significant")', "yes")
    fitted = sheet.beside(xs, "F", "Orthogonal", f"={intercept}+{slope}*B{{row}}", "0.00")
    toolpak.paired_t(sheet, xs, ys)
    ends = sheet.span(means)
    plots = [
        Plot("Bias", ends, sheet.level_line("Bias", bias), charts.LINE),
        Plot("95% interval of the bias", ends, sheet.level_line("Lower", lower), charts.LIMIT),
        Plot("", ends, sheet.level_line("Upper", upper), charts.LIMIT),
        Plot("Samples", sheet.at(means), sheet.at(differences), charts.POINTS),
    ]
    axes = Axis("Mean of the two methods"), Axis("Difference, x − y")
    sheet.place(f"D{top}:I{top + 14}", charts.scatter("Bland–Altman plot", *axes, plots))
    plots = [
        Plot("y = x", sheet.at(xs), sheet.at(xs), charts.REFERENCE_LINE),
        Plot("Orthogonal line", sheet.at(xs), sheet.at(fitted), charts.LINE),
        Plot("Samples", sheet.at(xs), sheet.at(ys), charts.POINTS),
    ]
    line = charts.scatter("Orthogonal regression", Axis("Method x"), Axis("Method y"), plots)
    sheet.place(f"D{top + 16}:I{top + 30}", line)
    sheet.row = max(sheet.row, top + 31)
    return xs, ys


def _joint_test(sheet: Worked, ys: str, xs: str, printed: Sequence[str]) -> None:
    sheet.comparison("Is the line y = x?")
    for (label, item), figure in zip(_JOINT_TEST, printed, strict=False):
        function = "CAL_FIT" if item == "s_residual" else "IDENTITY_TEST"
        sheet.compare(label, f'={function}({ys},{xs},"{item}")', figure)
    constant, proportional, joint = printed[len(_JOINT_TEST) :]
    test = f"IDENTITY_TEST({ys},{xs}"
    sheet.decide("The intercept differs from 0", f'{test},"constant_bias")', constant)
    sheet.decide("The slope differs from 1", f'{test},"proportional_bias")', proportional)
    headline = f"{sheet.title} The joint test finds a bias"
    sheet.decide("The joint test finds a bias", f'{test},"joint_bias")', joint, headline)


def _joint_chart(sheet: Worked, ys: str, xs: str) -> ScatterChart:
    """Its coordinates go on a hidden sheet."""
    page = Page(sheet.book, f"{sheet.title} chart", [12.5] * 8)
    page.sheet.sheet_state = "hidden"
    data = f"{sheet.at(ys)},{sheet.at(xs)}"
    shapes = ("Ellipse", "Rectangle", "Fit", "Ideal")
    page.put_row("A1", (f"{shape} {b}" for shape in shapes for b in ("b₀", "b₁")), styles.HEADING)
    rows = agreement.ELLIPSE_POINTS
    for row in range(1, rows + 1):
        point = (f"=INDEX(IDENTITY_ELLIPSE({data},0.95,{rows}),{row},{part})" for part in (1, 2))
        page.put_row(f"A{row + 1}", point, styles.CELL)
    items = (agreement.RECTANGLE_INTERCEPTS, agreement.RECTANGLE_SLOPES, ["intercept"], ["slope"])
    for column, keys in zip("CDEF", items, strict=True):
        formulas = (f'=IDENTITY_TEST({data},"{key}")' for key in keys)
        page.put_column(f"{column}2", formulas, styles.CELL)
    page.put_row("G2", (0, 1), styles.CELL)
    at = page.reference
    return agreement.joint_chart(
        (at(f"A2:A{rows + 1}"), at(f"B2:B{rows + 1}")),
        (at("C2:C6"), at("D2:D6")),
        (at("E2"), at("F2")),
        (at("G2"), at("H2")),
    )
