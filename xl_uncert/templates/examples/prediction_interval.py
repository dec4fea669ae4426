"""R. Øverland's pressure sensor. The first sheet keeps the article's layout, cell for cell."""

from openpyxl import Workbook

from xl_uncert.functions.data_sets import PRESSURE_SENSOR
from xl_uncert.templates.examples.article import Article, Worked
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis, Look, Plot

PRESSURES, SIGNALS = PRESSURE_SENSOR.column("xs"), PRESSURE_SENSOR.column("ys")

_SERIES = {
    "Series 1": (SIGNALS, "0.184", "1.22"),
    "Series 2": ((1.1, 2.5, 3.1, 3.7, 4.9), "0.176", "1.30"),
    "Series 3": ((1.1, 2.3, 3.1, 3.9, 4.9), "0.184", "1.22"),
    "Series 4": ((1.3, 1.5, 3.2, 4.3, 5.0), "0.204", "1.02"),
    "Series 5": ((0.8, 1.5, 3.2, 4.3, 5.5), "0.244", "0.62"),
}
_DATA = "$B$6:$B$10,$A$6:$A$10"
_AXES = Axis("Applied pressure, X (barg)"), Axis("Signal read, Y (V)")
_HALF_WIDTH = "(tverdi*SEy*SQRT(1+1/(df+2)+(A{row}-xm)^2/SSxx))"


def build() -> Workbook:
    article = Article(
        "Prediction interval of a calibration", "After R. Øverland, Trainor Elsikkerhet, 2015."
    )
    sheet = Worked(
        article,
        "Calibration",
        "Prediction interval of a pressure sensor",
        "After R. Øverland, Trainor Elsikkerhet, 2015. A later point outside the 95% prediction "
        "interval is suspect: investigate it before use.",
        widths=(24, *[12.5] * 9),
    )
    _table(sheet)
    _native_statistics(sheet)
    _next_point(sheet)
    _comparison(sheet)
    _chart(sheet)
    _other_series(article)
    return article.finish()


def _table(sheet: Worked) -> None:
    for address, heading in {
        "A3:B3": "Calibration",
        "C3": "Best fit",
        "D3:E3": "Confidence interval",
        "F3:G3": "Prediction interval",
        "H3:J3": "Check: the article's own formula",
    }.items():
        sheet.put(address, heading, styles.SPAN_HEADING)
    limits = ("Lower", "Upper") * 3
    sheet.put_row("A4", ("Applied", "Read", "Estimated", *limits, "Same as"), styles.HEADING)
    units = ("X (barg)", "Y (volt)", "ŷ = bx + a", *["(volt)"] * 6, "F and G?")
    sheet.put_row("A5", units, styles.HEADING)
    sheet.put_column("A6", PRESSURES, styles.ENTRY)
    sheet.put_column("B6", SIGNALS, styles.ENTRY, "0.0##")
    for row in range(6, 11):
        functions = ("CAL_Y", "CI_LOWER", "CI_UPPER", "PI_LOWER", "PI_UPPER")
        ours = [f"={function}(A{row},{_DATA})" for function in functions]
        native = [f"=C{row}{sign}{_HALF_WIDTH.format(row=row)}" for sign in "-+"]
        same = f'=IF(ABS(F{row}-H{row})+ABS(G{row}-I{row})<=1E-9*SEy,"yes","no")'
        sheet.put_row(f"C{row}", ours, styles.RESULT, "0.0000")
        sheet.put_row(f"H{row}", [*native, same], styles.QUOTED, "0.0000")


def _native_statistics(sheet: Worked) -> None:
    moments = ("=_xlfn.COVARIANCE.S(A6:A10,B6:B10)", "=_xlfn.VAR.S(A6:A10)", "=A11/B11")
    sheet.put_row("A11", moments, styles.RESULT)
    sheet.put("D11:J11", "Covariance of x and y, variance of x, and their ratio b", styles.REMARK)
    sheet.put_column("A12", ("b", "SE b", "R²", "F", "ssreg"), styles.LABEL)
    sheet.put_array("B12:C16", "=LINEST(B6:B10,A6:A10,TRUE,TRUE)", styles.RESULT, "0.0000")
    sheet.put_column("D12", ("a", "SE a", "SE y", "df", "ssresid"), styles.TEXT)
    sheet.row = 18
    sheet.line("xm", "=AVERAGE(A6:A10)", shown="General")
    sheet.line("t.95", "=_xlfn.T.INV.2T(0.05,df)")
    sheet.line("SSxx", "=DEVSQ(A6:A10)", shown="General")
    sheet.line("ym", "=AVERAGE(B6:B10)", shown="General")
    names = {"tverdi": "B19", "SEy": "C14", "df": "C15", "xm": "B18", "SSxx": "B20"}
    for name, address in names.items():
        sheet.define(name, address)


def _next_point(sheet: Worked) -> None:
    sheet.headings("Test the next point", "")
    x, y = sheet.given("Applied X (barg)", 10), sheet.given("Read Y (volt)", 4.2)
    sheet.line("Lower limit", f"=PI_LOWER({x},{_DATA})")
    sheet.line("Upper limit", f"=PI_UPPER({x},{_DATA})")
    sheet.line("The point is", f'=IF(PI_OUTLIER({x},{y},{_DATA}),"suspect","as expected")')


def _comparison(sheet: Worked) -> None:
    sheet.comparison()
    for label, item, printed, headline in (
        ("Slope, b", "slope", "0.184", "Slope, V/barg"),
        ("Intercept, a", "intercept", "1.22", "Intercept, V"),
        ("SE b", "se_slope", "0.01890326", ""),
        ("SE a", "se_intercept", "0.2315167", ""),
        ("R²", "r2", "0.96930829", ""),
        ("SE y", "s_residual", "0.2988868", ""),
        ("F", "f", "94.7462687", ""),
        ("ssreg", "ss_regression", "8.464", ""),
        ("ssresid", "ss_residual", "0.268", ""),
        ("t.95", "t_crit", "3.18244631", ""),
        ("SSxx", "sxx", "250", ""),
    ):
        sheet.compare(label, f'=CAL_FIT({_DATA},"{item}")', printed, headline)
    sheet.comparison("Limits at 10 barg")
    for label, cell, printed, is_headline in (
        ("Lower confidence limit", "=D8", "2.63461433", False),
        ("Upper confidence limit", "=E8", "3.48538567", False),
        ("Lower prediction limit", "=F8", "2.01802217", True),
        ("Upper prediction limit", "=G8", "4.10197783", True),
    ):
        sheet.compare(label, cell, printed, f"{label} at 10 barg, V" * is_headline)
    sheet.misprint(
        "The article's main formula sums the residuals unsquared. They must be squared, as its own "
        "numbers show."
    )
    sheet.misprint("Its charts print ŷ = 0.1827x + 1.2511. Its data give ŷ = 0.184x + 1.22.")


def _chart(sheet: Worked) -> None:
    at, xs = sheet.reference, sheet.reference("A6:A10")
    plots = [
        Plot("Best fit", xs, at("C6:C10"), charts.LINE),
        Plot("Prediction limits", xs, at("F6:F10"), charts.LIMIT),
        Plot("", xs, at("G6:G10"), charts.LIMIT),
        Plot("Readings", xs, at("B6:B10"), charts.POINTS),
        Plot("Mean of x and y", at("B18"), at("B21"), charts.SPECIAL_POINT),
        Plot("Next point", at("B24"), at("B25"), charts.NEW_POINT),
    ]
    sheet.place("E13:J36", charts.scatter("95% prediction interval", *_AXES, plots))


def _other_series(article: Article) -> None:
    sheet = Worked(
        article,
        "Five series",
        "Five series, one common point",
        "Other calibrations of the same sensor give other lines. These five have the same mean, so "
        "every line goes through that point, and the intervals are narrowest there.",
    )
    readings = {name: values for name, (values, _, _) in _SERIES.items()}
    xs, *series = sheet.readings("Point", {"X (barg)": PRESSURES, **readings})
    mean = sheet.line("Mean", *(f"=AVERAGE({column})" for column in (xs, *series)), shown="0.00")
    centre = Plot("Mean", sheet.at(mean), sheet.at(mean.replace("B", "C")), charts.SPECIAL_POINT)
    sheet.headings("Fitted line", "X (barg)", *_SERIES)
    first = sheet.row
    for label, end in (("Start", "MIN"), ("End", "MAX")):
        fitted = (f"=CAL_Y($B{sheet.row},{ys},{xs})" for ys in series)
        sheet.line(label, f"={end}({xs})", *fitted, shown="0.00")
    colours = (styles.NAVY, styles.BLUE, styles.GREY, styles.ORANGE, styles.RED)
    plots = []
    sheet.comparison()
    top = sheet.row - 1
    for name, ys, letter, colour in zip(_SERIES, series, "CDEFG", colours, strict=True):
        _, slope, intercept = _SERIES[name]
        sheet.compare(f"{name}: slope", f'=CAL_FIT({ys},{xs},"slope")', slope)
        sheet.compare(f"{name}: intercept", f'=CAL_FIT({ys},{xs},"intercept")', intercept)
        ends = (sheet.at(f"{column}{first}:{column}{first + 1}") for column in ("B", letter))
        plots += [
            Plot(name, next(ends), next(ends), Look(colour, "solid")),
            Plot("", sheet.at(xs), sheet.at(ys), Look(colour, marker="circle", size=4)),
        ]
    sheet.chart(charts.scatter("Five lines through one point", *_AXES, [*plots, centre]), top, "D")
