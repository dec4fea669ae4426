"""S. Muff's course notes: the propagation of uncertainty, and then calibration."""

from openpyxl import Workbook

from xl_uncert.functions.data_sets import RADON, VOLTMETER
from xl_uncert.templates.examples.article import WITHOUT_CHART, Article, Worked
from xl_uncert.templates.layout import charts
from xl_uncert.templates.layout.charts import Axis, Look, Plot
from xl_uncert.templates.layout.styles import ORANGE

_VOLTMETERS = {
    "A": (100.5, 95.5, 101.5, 104, 100.5, 103, 99.5, 101, 98.5, 103),
    "B": VOLTMETER.column("values"),
}
_RADON = {"C": RADON.column("xs"), "Y": RADON.column("ys")}


def build() -> Workbook:
    article = Article("Propagation and calibration", "After S. Muff, NTNU course ISTx1002, 2023.")
    for example in (_steps, _square, _kinetic_energy, _cylinder, _voltmeters, _weight, _radon):
        example(article)
    return article.finish()


def _steps(article: Article) -> None:
    sheet = Worked(
        article,
        "Steps",
        "Linear combinations: step lengths",
        "Two step lengths in cm, a and b. The variances of independent inputs add; a correlation "
        "adds a further term.",
        WITHOUT_CHART,
    )
    inputs = sheet.inputs(("a", 75, 6), ("b", 82, 9))
    r = sheet.given("Correlation of a and b", 0.5)
    sheet.headings("Five independent steps", *map(str, range(1, 6)))
    sheet.line("u (cm)", *["=$C$5"] * 5, shown="General")
    five = f"B{sheet.row - 1}:F{sheet.row - 1}"
    sheet.comparison("Five steps of a (cm)")
    sheet.compare("Length", f'=GUM_MODEL("5*a",{inputs},"value")', "375")
    sheet.compare("u of one step times five", f'=GUM_MODEL("5*a",{inputs},"u")', "30")
    sheet.compare("u of five independent steps", f"=GUM_COMBINED({five})", "30")
    sheet.misprint(
        "The article gives 30 cm for five independent steps. That is one step times five; "
        "independent steps give 13.4 cm."
    )
    sheet.comparison("Mean of a and b (cm)")
    mean = f'=GUM_MODEL("(a+b)/2",{inputs}'
    sheet.compare("Length", f'{mean},"value")', "78.5")
    sheet.compare("u if they are independent", f'{mean},"u")', "5.41", "Independent steps: u, cm")
    sheet.compare("u if they are correlated", f'{mean},"u",{r})', "", "Correlated steps: u, cm")


def _square(article: Article) -> None:
    sheet = Worked(
        article,
        "Square",
        "One variable: the area of a square",
        "The side x is read to the nearest whole unit, so its distribution is rectangular.",
        WITHOUT_CHART,
    )
    inputs = sheet.inputs(("x", 55, "=U_RESOLUTION(1)", "rectangular"))
    sheet.comparison("Area, x²")
    area = f'=GUM_MODEL("x^2",{inputs}'
    sheet.compare("Value", f'{area},"value")', "3025")
    sheet.compare("Standard uncertainty", f'{area},"u")', "31.75", "Area of a square: u")
    sheet.compare("Relative uncertainty", f'{area},"u_relative")', "0.0105")


def _kinetic_energy(article: Article) -> None:
    sheet = Worked(
        article,
        "Kinetic energy",
        "Several variables: kinetic energy",
        "E = ½·m·v², with the mass in kg and the speed in m/s. The interval uses k = 2.",
        WITHOUT_CHART,
    )
    for title, u_speed in (("As the article states them", 0.05), ("As it used them", 0.5)):
        inputs = sheet.inputs(("m", 0.45, 0.01), ("v", 10.8, u_speed), title=title)
        sheet.comparison("Energy (J)")
        for label, item, printed in (
            ("Value", "value", "26.24"),
            ("Standard uncertainty", "u", "2.50"),
            ("Lower limit", "lower", "21.24"),
            ("Upper limit", "upper", "31.24"),
        ):
            formula = f'=GUM_MODEL("0.5*m*v^2",{inputs},"{item}","",0.95,"exact",2)'
            headline = "Kinetic energy with u(v) = 0.5: u, J" * (item == "u" and u_speed == 0.5)
            sheet.compare(label, formula, printed, headline)
        for row, (name, printed) in enumerate((("m", "58.32"), ("v", "4.86")), 2):
            budget = f'=INDEX(GUM_BUDGET("0.5*m*v^2",{inputs}),{row},6)'
            sheet.compare(f"Sensitivity to {name}", budget, printed)
    sheet.misprint(
        "The article's u = 2.50 J comes from u(v) = 0.5 m/s. The 0.05 m/s that it states gives "
        "0.632 J. Its limits are from the rounded u."
    )


def _cylinder(article: Article) -> None:
    sheet = Worked(
        article,
        "Cylinder",
        "Correlated variables: the volume of a cylinder",
        "A diameter d and a height h that are measured with one caliper share its error. The "
        "numbers on this sheet, in mm, are our own illustration.",
        WITHOUT_CHART,
    )
    inputs = sheet.inputs(("d", 20, 0.05), ("h", 50, 0.05))
    r = sheet.given("Correlation of d and h", 0.8)
    sheet.headings("Volume (mm³)", "xl-uncert")
    volume = f'=GUM_MODEL("pi*d^2*h/4",{inputs}'
    sheet.line("Value", f'{volume},"value")', shown="0.0")
    sheet.line("u if they are independent", f'{volume},"u")', shown="0.0")
    sheet.line("u if they are correlated", f'{volume},"u",{r})', shown="0.0")
    sheet.misprint("The article prints V = πd²h. The volume is πd²h/4.")


def _voltmeters(article: Article) -> None:
    sheet = Worked(
        article,
        "Voltmeters",
        "Bias and correction: two voltmeters",
        "Each meter reads the same reference ten times. A is nearly right on average but scatters; "
        "B is precise, and needs a correction.",
    )
    columns = sheet.readings("Reading (V)", {f"Meter {m}": v for m, v in _VOLTMETERS.items()})
    reference = sheet.given("Reference", 100)
    figures = (("100.7", "2.49", "-0.7", ""), ("90.45", "1.17", "9.55", ""))
    for meter, values, printed in zip(_VOLTMETERS, columns, figures, strict=True):
        sheet.comparison(f"Meter {meter} (V)")
        labels = ("Mean", "Standard deviation", "Correction", "u of the correction")
        items = ("mean", "sd", "correction", "u_bias")
        for label, item, figure in zip(labels, items, printed, strict=True):
            headline = "Voltmeter B: correction, V" * ((meter, item) == ("B", "correction"))
            sheet.compare(label, f'=BIAS_TEST({values},{reference},"{item}")', figure, headline)
    numbers = columns[0].replace("B", "A")
    ends = sheet.span(numbers)
    plots = [
        Plot("Reference", ends, sheet.level_line("Reference", reference), charts.REFERENCE_LINE),
        Plot("Meter A", sheet.at(numbers), sheet.at(columns[0]), charts.POINTS),
        Plot("Meter B", sheet.at(numbers), sheet.at(columns[1]), Look(ORANGE, marker="square")),
    ]
    sheet.chart(charts.scatter("Two voltmeters", Axis("Reading"), Axis("Voltage (V)"), plots), 4)


def _weight(article: Article) -> None:
    sheet = Worked(
        article,
        "Weight",
        "A 10 g weight against a reference",
        "In mg: the certified mass of the reference, its drift of at most ±15.5, and the mean of "
        "20 weighings of the difference, with s = 64.6.",
    )
    inputs = sheet.inputs(
        ("M_ref", 10005, 22.5, "normal"),
        ("drift", 0, "=U_RECT(15.5)", "rectangular"),
        ("M_diff", 20, "=64.6/SQRT(20)", "normal", 19),
    )
    model = f'"M_ref+drift+M_diff",{inputs}'
    sheet.comparison()
    sheet.compare("Mass (g)", f'=GUM_MODEL({model},"value")/1000', "10.025")
    for row, (name, printed) in enumerate(
        (("reference", "22.5"), ("drift", "8.95"), ("weighings", "14.4")), 2
    ):
        sheet.compare(f"u from the {name} (mg)", f"=INDEX(GUM_BUDGET({model}),{row},7)", printed)
    u = f'=GUM_MODEL({model},"u")'
    sheet.compare("Standard uncertainty (mg)", u, "28.17", "10 g weight: u, mg")
    sheet.misprint("The article rounds on the way to 28.17 mg. Without that, u is 28.20 mg.")
    sheet.headings("Input", "Share")
    first = sheet.row
    for row in range(2, 5):
        sheet.line(f"=A{row + 3}", f"=INDEX(GUM_BUDGET({model}),{row},8)", shown="0.0%")
    names, shares = (sheet.at(f"{column}{first}:{column}{first + 2}") for column in "AB")
    axes = Axis("Input"), Axis("Share of the variance", shown="0%")
    sheet.chart(
        charts.bars("Where the uncertainty comes from", *axes, names, shares), first - 1, "D"
    )


def _radon(article: Article) -> None:
    sheet = Worked(
        article,
        "Radon",
        "A calibration curve, read backwards: radon",
        "A detector's response Y is calibrated against known concentrations C. The line then gives "
        "the concentration behind a new response.",
    )
    xs, ys = sheet.readings("Standard", _RADON)
    fitted = sheet.beside(xs, "D", "k·C", f'=CAL_Y(B{{row}},{ys},{xs},"origin")', "0.00")
    reading = sheet.given("New response, Y", 120)
    for title, curve, headline in (
        ("Line with an intercept", "line", "Radon, with an intercept: slope"),
        ("Line through the origin, Y = k·C", "origin", ""),
    ):
        sheet.comparison(title)
        sheet.compare("Slope, k", f'=CAL_FIT({ys},{xs},"slope",0.95,"{curve}")', "44.36", headline)
        sheet.compare("u of the slope", f'=CAL_FIT({ys},{xs},"se_slope",0.95,"{curve}")', "0.45")
    sheet.comparison("Read back through the origin")
    x, u = (f'=CAL_X({reading},{ys},{xs},"{item}",0.95,"origin")' for item in ("x", "u_empirical"))
    found = sheet.compare("Concentration, C", x, "2.71", "Radon: concentration at Y = 120")
    sheet.compare("Empirical uncertainty", u, "0.16")
    sheet.misprint(
        "The article's k = 44.36 ± 0.45 for Y = k·C belongs to the line with an intercept. Through "
        "the origin, k = 44.31 ± 0.32."
    )
    plots = [
        Plot("Y = k·C", sheet.at(xs), sheet.at(fitted), charts.LINE),
        Plot("Standards", sheet.at(xs), sheet.at(ys), charts.POINTS),
        Plot("Read back", sheet.at(found), sheet.at(reading), charts.NEW_POINT),
    ]
    axes = Axis("Concentration, C"), Axis("Response, Y")
    sheet.chart(charts.scatter("Radon calibration", *axes, plots), 4)
