"""Whether the standards follow the chosen curve, tested with the weights of the fit.

Mandel's test (ISO 8466-1) sets a polynomial against a higher one. The test for lack of fit sets any
curve against the scatter of the replicates. For a line without weights they are `CAL_LINEARITY`'s.
"""

from xl_uncert.templates.forms.parts import risks
from xl_uncert.templates.forms.parts.calibration import POINTS, Calibration
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.sentences import either, yes_or_no
from xl_uncert.templates.forms.parts.workings import UNDEFINED
from xl_uncert.templates.layout import styles

_WEIGHTS = {"1/x": "1/ABS({x})", "1/x^2": "1/{x}^2", "1/y": "1/ABS({y})", "1/y^2": "1/{y}^2"}
WEIGHTS = ("none", *_WEIGHTS)

_HIGHER = (
    'IF(OR(Curve="line",Curve="origin"),"quadratic",'
    'IF(Curve="quadratic","cubic",IF(Curve="cubic",4,NA())))'
)


class Shape:
    """Adds its findings. `sentence` is for the statement, and `results` are for the record."""

    def __init__(self, curve: Calibration, risk: str) -> None:
        self._curve, form = curve, curve.form
        self._dof = self._cell("Degrees of freedom", curve.item("dof"))
        self._levels = self._cell("Levels", "SUMPRODUCT(1*(FREQUENCY(X_values,X_values)>0))")
        mandel, lack_of_fit = self._mandel(), self._lack_of_fit()
        tests = "COUNT(P_mandel,P_lack_of_fit)"
        fails = f"MIN(P_mandel,P_lack_of_fit)<{risk}/{tests}"
        passes = f'IF(AND({self._agree},S_residual>0),NA(),"yes")'
        fits = f'IF({fails},"no",{passes})'
        label = risks.at_risk("The curve fits the standards", risk)
        self.results = [*mandel, *lack_of_fit, Result(label, fits, "Curve_fits", shown="General")]
        linear = yes_or_no(f'CAL_LINEARITY({POINTS},"linear",Level)')
        linear = f'IF(Curve="line",Curve_fits,IFERROR({linear},{UNDEFINED}))'
        form.work.value("Linear", f'IF(Ready,{linear},"")')
        shape = either('Curve="line"', "a straight line", "the chosen curve")
        # Where no test is possible, a limit for the standards read back can judge the curve.
        is_judged = f"AND({tests}=0,ISNUMBER(Max_error))"
        self.sentence = either(
            'Curve_fits="yes"',
            f"The standards show no departure from {shape}.",
            either(is_judged, "The standards are too few to test the curve's shape."),
        )
        untested = either(
            self._agree,
            f"The replicates agree in every digit, so the fit of {shape} cannot be tested: record "
            "more digits.",
            f"The fit of {shape} cannot be tested: measure more standards, or each of them twice.",
        )
        cause = either("N(Outliers)>0", ", which may be due to that")
        form.finding('Curve_fits="no"', f"The standards do not follow {shape}{cause}.")
        form.finding(f"AND(Curve_fits={UNDEFINED},S_residual>0,NOT({is_judged}))", untested)

    def _cell(self, label: str, formula: str) -> str:
        return self._curve.form.work.cell(label, f'IF(Ready,IFERROR({formula},""),"")')

    def _mandel(self) -> list[Result]:
        dof, rest = (
            self._cell(
                f"Higher curve: {key}", f'CAL_FIT({POINTS},"{key}",Level,{_HIGHER},Weighting)'
            )
            for key in ("dof", "ss_residual")
        )
        gain = f"MAX(0,{self._curve.item('ss_residual')}-{rest})"
        extra = f"({self._dof}-{dof})"
        f = f"{gain}/{extra}/({rest}/{dof})"
        # Points that lie exactly on the higher curve, and not on this one, leave no doubt.
        p = f"IF(AND({rest}=0,{gain}>0),0,FDIST({f},{extra},{dof}))"
        return [
            Result("Mandel's test against a higher curve, F", f),
            Result("   p-value", p, "P_mandel", shown=styles.P_VALUE),
        ]

    def _lack_of_fit(self) -> list[Result]:
        curve, table = self._curve, self._curve.table
        cases = (
            f'IF(Weights="{name}",{weight.format(x=curve.x, y=curve.y)},'
            for name, weight in _WEIGHTS.items()
        )
        weight = "".join(cases) + "1" + ")" * len(_WEIGHTS)
        residuals = table.derived("Weighted residual", f"{curve.residual}*SQRT({weight})")
        within = f'ANOVA_REPORT({residuals.whole},"ss_within",Level,{curve.x.whole})'
        pure = self._cell("Scatter of the replicates", within)
        pure_dof = f"(Count-{self._levels})"
        lack_dof = f"({self._dof}-{pure_dof})"
        self._agree = f"AND({pure_dof}>0,N({pure})=0)"
        f = f"MAX(0,SUMSQ({residuals.whole})-{pure})/{lack_dof}/({pure}/{pure_dof})"
        return [
            Result("Lack of fit against the replicates, F", f),
            Result(
                "   p-value",
                f"FDIST({f},{lack_dof},{pure_dof})",
                "P_lack_of_fit",
                shown=styles.P_VALUE,
            ),
        ]
