"""The worked answers to chapter 6 of a Dutch textbook of laboratory statistics."""

from collections.abc import Sequence

from openpyxl import Workbook

from xl_uncert.functions.data_sets import BLANKS, REFERENCE_MATERIAL, SPIKES
from xl_uncert.templates.examples import method_agreement, toolpak
from xl_uncert.templates.examples.article import WITHOUT_CHART, Article, Worked
from xl_uncert.templates.layout import charts
from xl_uncert.templates.layout.charts import Axis, Plot

REFERENCE_RESULTS = REFERENCE_MATERIAL.column("values")
GROUPS = (
    (30.5, 29.2, 30.1, 29.1),
    (26.7, 28.2, 27.6, 27.8),
    (29.1, 29.3, 29.3, 28.8),
    (31.3, 30.8, 31.1, 31.8),
    (30.1, 29.2, 32.2, 31.5),
)
UNSPIKED, SPIKED = SPIKES.column("unspiked"), SPIKES.column("spiked")

_OTHER_GROUPS = (
    (0.48, 0.444, 0.47, 0.677, 0.475),
    (0.382, 0.407, 0.448, 0.417, 0.416),
    (0.374, 0.256, 0.358, 0.282, 0.348),
    (0.423, 0.491, 0.572, 0.498, 0.658),
)
_ANOVA = {
    "MS between": "ms_between",
    "MS within": "ms_within",
    "F": "f",
    "p": "p",
    "Critical F, 95%": "f_crit",
}
_LIMITS = {
    "Signal at the detection limit": "detection_signal",
    "Detection limit": "detection_limit",
    "Signal at the quantification limit": "quantification_signal",
    "Quantification limit": "quantification_limit",
}


def build() -> Workbook:
    article = Article(
        "Method validation",
        'After "Uitwerkingen, Hoofdstuk 6": the worked answers to chapter 6 of a Dutch textbook of '
        "laboratory statistics. Our copy names neither the book nor its author.",
    )
    _bias(article)
    _precision(
        article, "6.2", GROUPS, ("0.77", "1.59", "8.3508", "0.5868", "14.23", "5.44E-05", "3.06")
    )
    printed = ("0.0711", "0.114", "4.462E-02", "5.060E-03", "8.82", "0.001108", "3.24")
    _precision(article, "6.3", _OTHER_GROUPS, printed)
    _recovery(article)
    method_agreement.apparent_recovery(article)
    method_agreement.two_methods(article)
    method_agreement.two_methods_jointly(article)
    _limits_from_blanks(article)
    _limits_from_intercept(article)
    return article.finish()


def _bias(article: Article) -> None:
    sheet = Worked(
        article,
        "6.1",
        "6.1 Bias against a reference",
        "Ten results on a reference material. The bias is significant where t = (mean − reference)"
        "/(s/√n) exceeds Student's t.",
    )
    (values,) = sheet.readings("Replicate", {"Result": REFERENCE_RESULTS})
    reference = sheet.given("Reference value", 0.012)
    test = f"BIAS_TEST({values},{reference}"
    sheet.comparison()
    sheet.compare("Mean", f'={test},"mean")', "0.01273")
    sheet.compare("Bias", f'={test},"bias")', "0.0073")
    sheet.compare("Standard deviation", f'={test},"sd")', "0.00107")
    sheet.compare("t", f'={test},"t")', "2.156", "6.1 Bias: t")
    sheet.compare("Critical t, 95%", f'={test},"t_crit")', "2.262")
    sheet.decide("The bias is significant", f'{test},"significant")', "no")
    sheet.misprint("The answer prints a bias of 0.0073, for 0.00073.")
    _run_chart(sheet, values, "Result", {"Reference": reference, "Mean": f'{test},"mean")'})


def _precision(
    article: Article, name: str, groups: Sequence[Sequence[float]], printed: Sequence[str]
) -> None:
    sheet = Worked(
        article,
        name,
        f"{name} Repeatability and reproducibility",
        "One-way ANOVA, with k replicates a group: s_r² = MS within, and s_R² = s_r² + "
        "(MS between − MS within)/k.",
        WITHOUT_CHART,
    )
    named = {f"Group {number}": group for number, group in enumerate(groups, 1)}
    columns = sheet.readings("Replicate", named)
    data = f"{columns[0].partition(':')[0]}:{columns[-1].partition(':')[2]}"
    sheet.comparison()
    sheet.compare("Repeatability, s_r", f"=ANOVA_REPEATABILITY({data})", printed[0])
    headline = f"{name} Reproducibility, s_R"
    sheet.compare("Reproducibility, s_R", f"=ANOVA_SR({data})", printed[1], headline)
    for (label, item), figure in zip(_ANOVA.items(), printed[2:], strict=True):
        sheet.compare(label, f'=ANOVA_REPORT({data},"{item}")', figure)
    sheet.decide("The groups differ", f'ANOVA_REPORT({data},"significant")', "yes")
    sheet.misprint(
        "The answer calls s_r and s_R themselves r and R. ISO 5725 keeps those letters for the "
        "limits, 2.8·s."
    )
    toolpak.anova(sheet, data, columns)


def _recovery(article: Article) -> None:
    sheet = Worked(
        article,
        "6.4",
        "6.4 Recovery of an addition",
        "Each sample gives a recovery T = (spiked − unspiked)/added. Their mean should be 1.",
    )
    unspiked, spiked = sheet.readings("Sample", {"Unspiked": UNSPIKED, "Spiked": SPIKED})
    added = sheet.given("Amount added", 25)
    single = sheet.beside(spiked, "D", "Recovery, T", f"=(C{{row}}-B{{row}})/{added}", "0.000")
    test = f"RECOVERY_TEST({unspiked},{spiked},{added}"
    sheet.comparison()
    mean = sheet.compare("Mean recovery", f'={test},"recovery")', "0.988", "6.4 Recovery")
    sheet.compare("Standard deviation", f'={test},"sd")', "0.0319")
    sheet.compare("|t|", f'=ABS({test},"t"))', "1.190")
    sheet.compare("Lower 95% limit", f'={test},"lower")', "0.965")
    sheet.compare("Upper 95% limit", f'={test},"upper")', "1.011")
    sheet.decide("The recovery differs from 1", f'{test},"significant")', "no")
    _run_chart(sheet, single, "Recovery", {"Full recovery": "1", "Mean": mean})


def _limits_from_blanks(article: Article) -> None:
    sheet = Worked(
        article,
        "6.8",
        "6.8 Limits from blanks",
        "The signal is mean + t·s/√n for detection and mean + 2·t·s/√n for quantification, with "
        "one-sided t. The calibration line turns it into x.",
    )
    (blanks,) = sheet.readings("Blank", {"Signal": BLANKS.column("blanks")})
    line = f"{sheet.given('Slope, b₁', 16.54)},{sheet.given('Intercept, b₀', 0.0045)}"
    limits = f"LOD_BLANKS({blanks},{line}"
    _limits(sheet, f'{limits},"t"', ("0.0396", "2.12E-03", "0.0493", "2.71E-03"))
    usual = f'={limits},"3s","detection_limit")'
    sheet.line("Detection limit by mean + 3s", usual, None, shown="0.00000")
    sheet.misprint("This detection limit is much lower than the usual one, from mean + 3s.")
    levels = {"Mean": f"AVERAGE({blanks})", "Detection": f'{limits},"t","detection_signal")'}
    _run_chart(sheet, blanks, "Blank signal", levels)


def _limits_from_intercept(article: Article) -> None:
    sheet = Worked(
        article,
        "6.9",
        "6.9 Limits from the intercept",
        "The signal is b₀ + t·s(b₀) for detection and b₀ + 2·t·s(b₀) for quantification, with "
        "one-sided t at n − 2 degrees of freedom.",
        WITHOUT_CHART,
    )
    sheet.headings("Calibration line", "Value")
    line = {"Slope, b₁": 21.5, "Intercept, b₀": 0.023, "s(b₀)": 0.025, "Number of points, n": 7}
    cells = ",".join(sheet.given(label, value) for label, value in line.items())
    _limits(sheet, f"LOD_INTERCEPT({cells}", ("0.073", "2.34E-03", "0.124", "4.69E-03"))


def _limits(sheet: Worked, call: str, printed: Sequence[str]) -> None:
    sheet.comparison()
    for (label, item), figure in zip(_LIMITS.items(), printed, strict=True):
        headline = f"{sheet.title} {label}" * (item == "detection_limit")
        sheet.compare(label, f'={call},"{item}")', figure, headline)


def _run_chart(sheet: Worked, values: str, quantity: str, levels: dict[str, str]) -> None:
    area = sheet.area(values)
    numbers = f"A{area.top}:A{area.bottom}"
    ends = sheet.span(numbers)
    plots = [
        Plot(label, ends, sheet.level_line(label, value), look)
        for (label, value), look in zip(levels.items(), (charts.LINE, charts.LIMIT), strict=True)
    ]
    plots.append(Plot(quantity, sheet.at(numbers), sheet.at(values), charts.POINTS))
    sheet.chart(charts.scatter(f"{quantity}, one by one", Axis("Number"), Axis(quantity), plots), 4)
