"""The tables of Excel's Analysis ToolPak, in its layout but with live formulas."""

from collections.abc import Mapping, Sequence

from xl_uncert.formulas.syntax.addresses import column_letters
from xl_uncert.templates.examples.article import Worked
from xl_uncert.templates.layout import styles

_SHOWN = {"df": "0", "Count": "0", "P-value": styles.P_VALUE, "Significance F": styles.P_VALUE}


def anova(sheet: Worked, data: str, groups: Sequence[str]) -> None:
    def item(key: str) -> str:
        return f'=ANOVA_REPORT({data},"{key}")'

    _title(sheet, "Anova: Single Factor")
    functions = ("COUNT", "SUM", "AVERAGE", "_xlfn.VAR.S")
    summary = {
        f"Column {number}": [f"={function}({group})" for function in functions]
        for number, group in enumerate(groups, 1)
    }
    _table(sheet, ("SUMMARY: Groups", "Count", "Sum", "Average", "Variance"), summary)
    between = ("ss_between", "dof_between", "ms_between", "f", "p", "f_crit")
    _table(
        sheet,
        ("ANOVA: Source of Variation", "SS", "df", "MS", "F", "P-value", "F crit"),
        {
            "Between Groups": [*map(item, between)],
            "Within Groups": [*map(item, ("ss_within", "dof_within", "ms_within"))],
            "Total": [item("ss_total"), item("n") + "-1"],
        },
    )


def regression(sheet: Worked, ys: str, xs: str) -> None:
    def item(key: str) -> str:
        return f'=CAL_FIT({ys},{xs},"{key}")'

    _title(sheet, "SUMMARY OUTPUT")
    sheet.headings("Regression Statistics", "")
    sheet.line("Multiple R", f"=SQRT(B{sheet.row + 1})", shown="0.000000")
    sheet.line("R Square", item("r2"), shown="0.000000")
    sheet.line("Adjusted R Square", item("r2_adjusted"), shown="0.000000")
    sheet.line("Standard Error", item("s_residual"), shown="0.000000")
    sheet.line("Observations", item("n"), shown="0")
    top = sheet.row + 2
    _table(
        sheet,
        ("ANOVA", "df", "SS", "MS", "F", "Significance F"),
        {
            "Regression": [1, item("ss_regression"), f"=C{top}/B{top}", item("f"), item("p")],
            "Residual": [item("dof"), item("ss_residual"), f"=C{top + 1}/B{top + 1}"],
            "Total": [f"={column}{top}+{column}{top + 1}" for column in "BC"],
        },
    )
    keys = ("{}", "se_{}", "t_{}", "p_{}", "{}_lower", "{}_upper")
    _table(
        sheet,
        ("", "Coefficients", "Standard Error", "t Stat", "P-value", "Lower 95%", "Upper 95%"),
        {
            label: [item(key.format(coefficient)) for key in keys]
            for label, coefficient in (("Intercept", "intercept"), ("X Variable 1", "slope"))
        },
    )


def paired_t(sheet: Worked, first: str, second: str) -> None:
    def item(key: str) -> str:
        return f'=PAIRED_TEST({first},{second},"{key}")'

    _title(sheet, "t-Test: Paired Two Sample for Means")
    sheet.headings("", "Variable 1", "Variable 2")
    sheet.line("Mean", item("mean_first"), item("mean_second"))
    sheet.line("Variance", item("var_first"), item("var_second"))
    sheet.line("Observations", item("n"), item("n"), shown="0")
    for label, content, shown in (
        ("Pearson Correlation", item("pearson"), "0.0000"),
        ("Hypothesized Mean Difference", 0, "0"),
        ("df", item("dof"), "0"),
        ("t Stat", item("t"), "0.0000"),
        ("P(T<=t) one-tail", item("p_one_sided"), styles.P_VALUE),
        ("t Critical one-tail", item("t_crit_one_sided"), "0.0000"),
        ("P(T<=t) two-tail", item("p"), styles.P_VALUE),
        ("t Critical two-tail", item("t_crit"), "0.0000"),
    ):
        sheet.line(label, content, None, shown=shown)


def _title(sheet: Worked, text: str) -> None:
    sheet.put(f"A{sheet.row + 1}", text, styles.SECTION)
    sheet.set_height(sheet.row + 1, 20)
    sheet.set_height(sheet.row + 2, 5)
    sheet.row += 2


def _table(
    sheet: Worked, headings: Sequence[str], rows: Mapping[str, Sequence[float | str]]
) -> None:
    sheet.headings(*headings)
    for label, contents in rows.items():
        for index, heading in enumerate(headings[1:]):
            address = f"{column_letters(index + 2)}{sheet.row}"
            content = contents[index] if index < len(contents) else None
            sheet.put(address, content, styles.RESULT, _SHOWN.get(heading, "0.0000"))
        sheet.line(label)
