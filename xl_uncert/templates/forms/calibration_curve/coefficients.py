"""The table of a curve's coefficients, with a row for just those that the chosen curve has."""

from xl_uncert.templates.forms.parts.calibration import PER_X, POINTS, Calibration
from xl_uncert.templates.forms.parts.digits import decimals_for
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.sentences import say
from xl_uncert.templates.forms.parts.workings import NUMBER, UNDEFINED, WorkColumn
from xl_uncert.templates.layout import styles

_MOST = 6
_REPORT_ROWS = 48
_EQUATIONS = {
    "line": "y = intercept + slope·x",
    "origin": "y = slope·x",
    "quadratic": "y = intercept + slope·x + b2·x²",
    "cubic": "y = intercept + slope·x + b2·x² + b3·x³",
    "4pl": "y = d + (a − d)/(1 + (x/c)^b)",
    "5pl": "y = d + (a − d)/(1 + (x/c)^b)^g",
    "5pl-mirror": "y = a + (d − a)/(1 + (c/x)^b)^g",
    "exponential": "y = a·exp(b·x)",
    "power": "y = a·x^b",
}
CURVES = tuple(_EQUATIONS)
IS_LOGISTIC = 'OR(Curve="4pl",Curve="5pl",Curve="5pl-mirror")'
_NAMES = {
    "Slope": "slope",
    "Intercept": "intercept",
    "Coefficient_2": "b2",
    "Coefficient_3": "b3",
}


def write_coefficients(curve: Calibration) -> None:
    """Takes them from the fit's whole report, in which each has a row `se_` and its name."""
    form, work = curve.form, curve.form.work
    count = f"{curve.item('n')}-{curve.item('dof')}"
    too_many = f"The form has room for {_MOST} coefficients; for more, use the function CAL_FIT."
    form.checks.refuse(f"IFERROR({count}>{_MOST},FALSE)", too_many)
    # Its meanings, in the third column, are not needed.
    keys, values = work.array(
        ("Item", "Value"), f'CAL_FIT({POINTS},"",Level{curve.shape})', _REPORT_ROWS
    )

    def item(key: str) -> str:
        return f"INDEX({values.whole},MATCH({key},{keys.whole},0))"

    is_one = (
        f'IFERROR(AND(LEFT({keys},3)="se_",NOT(AND(Curve="origin",{keys}="se_intercept"))),FALSE)'
    )
    tally = work.tally("Coefficients so far", is_one, _REPORT_ROWS)
    found = f"MID(INDEX({keys.whole},MATCH({NUMBER},{tally.whole},0)),4,99)"
    names = work.column("Coefficient", f'IFERROR({found},"")', _MOST)
    estimates, uncertainties = (
        work.column(title, f'IF({names}="","",IFERROR({item(key)},{UNDEFINED}))', _MOST)
        for title, key in (("Estimate", str(names)), ("Uncertainty", f'"se_"&{names}'))
    )
    _show(curve, names, estimates, uncertainties)
    for name, key in _NAMES.items():
        for defined, wanted in ((name, key), (f"U_{name.lower()}", f"se_{key}")):
            work.value(defined, f'IF(Ready,IFERROR({curve.item(wanted)},{UNDEFINED}),"")')
    work.name_column("Coefficient_names", names)
    work.name_column("Coefficients", estimates)


def _show(
    curve: Calibration, names: WorkColumn, estimates: WorkColumn, uncertainties: WorkColumn
) -> None:
    form, page, panel = curve.form, curve.form.page, curve.form.left
    equation = "".join(f'IF(Curve="{name}",{say(text)},' for name, text in _EQUATIONS.items())
    page.put(panel.cells(0, 4), f'={equation}"Coefficients"{")" * len(_EQUATIONS)}', styles.SECTION)
    panel.row += 1
    page.put(panel.cells(0, 1), "Coefficient", styles.UNIT)
    page.put_row(panel.cells(2, 2), ("Value", "Standard unc."), styles.QUOTED)
    page.put(panel.cells(4, 4), None, styles.UNIT)
    panel.row += 1
    for number in range(1, _MOST + 1):
        name, estimate, u = (
            f"INDEX({column.whole},{number})" for column in (names, estimates, uncertainties)
        )
        decimals = form.work.value(f"Coefficient_{number}_decimals", decimals_for(u))
        label = panel.cells(0, 0)
        page.put(panel.cells(0, 1), f"={name}", styles.TEXT_CELL)
        for column, formula in ((2, estimate), (3, u)):
            result = Result("", formula, decimals=decimals)
            page.put_result(panel.cells(column, column), result, styles.CELL)
        page.put(panel.cells(4, 4), f'={_unit_of(label)}&""', styles.TABLE_UNIT)
        panel.row += 1


def _unit_of(name: str) -> str:
    logistic = f'IF(OR({name}="a",{name}="d"),Y_unit,IF({name}="c",X_unit,""))'
    return (
        f'IF({name}="slope",{PER_X},IF({name}="intercept",Y_unit,IF({IS_LOGISTIC},{logistic},"")))'
    )
