"""What the three forms with a calibration line share."""

from xl_uncert.importing.layouts.calibration import X, Y
from xl_uncert.templates.forms.parts import risks
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.scales import Scale
from xl_uncert.templates.forms.parts.sentences import counted, either
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.parts.workings import WorkColumn
from xl_uncert.templates.layout import charts
from xl_uncert.templates.layout.charts import Axis, Plot

POINTS = "Y_values,X_values"
PER_X = 'TRIM(Y_unit&IF(X_unit="",""," per "&X_unit))'

_GRID = 41


class Calibration:
    """The fields, the table of points, and the test for outliers with its findings.

    `risk` is the chance that any of the points is wrongly called an outlier, however many they are.
    `shape` is the arguments curve and weights, each after its comma, or nothing for a line.
    """

    def __init__(self, form: Form, risk: str, shape: str = "") -> None:
        self.form, self.shape, self._risk = form, shape, risk
        form.field("X_name", "Applied quantity, x", "Applied value, x")
        form.field("X_unit", "Unit of x")
        form.field("Y_name", "Measured quantity, y", "Response, y")
        form.field("Y_unit", "Unit of y")
        self.x_heading, self.y_heading = (form.heading(f"{v}_name", f"{v}_unit") for v in "XY")
        self.table = table = Entries(form, (X, Y))
        self.x, self.y = table.values
        table.need(3, "points")
        form.checks.refuse("MAX(X_values)=MIN(X_values)", "All x are equal: a line needs two.")
        form.checks.essential("Fit_scatter", self.item("s_residual"))
        # Bonferroni's rule, which is nearly exact here.
        form.work.value("Outlier_level", f'IFERROR(1-{risk}/{table.count},"")')
        titles = ("Fitted", "Residual", "Studentised", "Leverage", "Outside")
        # As numbers, since LibreOffice saves an array's TRUE as 1, which `--check` would list.
        call = f"1*CAL_RESIDUALS({POINTS},Outlier_level{shape})"
        self._fitted, residual, _, _, outside = form.work.array(titles, call, table.rows)
        self.residual = table.derived("Residual", str(residual))
        self.outlier = table.derived("Outlier", f"IF({outside},1,0)")
        self.note = table.column("Outlier note", f'IF({self.outlier}=1,"Outlier: check it","")')
        # In a weighted fit, s belongs to weight 1 and says nothing of the digits of y.
        spread = f"SQRT(SUMSQ({self.residual.whole})/{table.count})" if shape else "S_residual"
        self.decimals = form.decimals("Y_decimals", spread)
        self.outlier_sentence = self._test_for_outliers()

    def item(self, key: str) -> str:
        return f'CAL_FIT({POINTS},"{key}",Level{self.shape})'

    def count(self) -> Result:
        return Result("Number of points", self.item("n"), "Count", shown="0")

    def coefficients(self) -> list[Result]:
        slope = self.form.decimals("Slope_decimals", "U_slope")
        intercept = self.form.decimals("Intercept_decimals", "U_intercept")
        uncertainty = "   standard uncertainty"
        return [
            Result("Slope", self.item("slope"), "Slope", PER_X, decimals=slope),
            Result(uncertainty, self.item("se_slope"), "U_slope", PER_X, decimals=slope),
            Result("Intercept", self.item("intercept"), "Intercept", "Y_unit", decimals=intercept),
            Result(uncertainty, self.item("se_intercept"), "U_intercept", "Y_unit", "", intercept),
        ]

    def quality(self, unit: str = "Y_unit") -> list[Result]:
        label = risks.at_risk("Outliers among the points", self._risk)
        found = f"IF(COUNT({self.outlier.whole})>0,SUM({self.outlier.whole}),NA())"
        return [
            Result("Residual standard deviation", self.item("s_residual"), "S_residual", unit),
            Result("R²", self.item("r2"), "R_squared", shown="0.000000"),
            Result(label, found, "Outliers", shown="0"),
        ]

    def _test_for_outliers(self) -> str:
        """Adds the findings, and returns the piece of the statement for when there is none."""
        tested, found = f"COUNT({self.outlier.whole})", f"SUM({self.outlier.whole})"
        some = counted(found, "point is an outlier", "points are outliers")
        self.form.finding(f"{found}>0", f"{some}: see the table.")
        untested = either(
            "S_residual=0",
            "The points show no scatter, so no uncertainty follows from them: record more digits.",
            either(
                f"{tested}=0",
                "There are too few points to test for outliers.",
                f"Only «{tested}» of the «Count» points can be tested for outliers.",
            ),
        )
        is_untested = f"OR(S_residual=0,{tested}<Count)"
        self.form.finding(is_untested, untested)
        return either(
            f"OR({found}>0,{is_untested})", "", "None of the «Count» points is an outlier."
        )

    def limits(self, function: str, at: WorkColumn) -> WorkColumn:
        level = "" if function == "CAL_Y" else ",Level"
        call = f"{function}({at.whole},{POINTS}{level}{self.shape})"
        return self.form.work.array([function], call, at.rows)[0]

    def chart(
        self, title: str, *extra: Plot, scale: Scale, also_at: str = "X_values", rows: int = 19
    ) -> None:
        """The points, the curve and its prediction limits, drawn as far as `also_at`."""
        form, work = self.form, self.form.work
        grid = scale.grid(f"MIN(X_values,{also_at})", f"MAX(X_values,{also_at})", _GRID)
        curve, lower, upper = (
            work.plotted(self.limits(function, grid))
            for function in ("CAL_Y", "PI_LOWER", "PI_UPPER")
        )
        along = work.plotted(scale.places(grid))
        plots = [
            Plot("Fit", along, curve, charts.LINE),
            Plot("Prediction limits", along, lower, charts.LIMIT),
            Plot("", along, upper, charts.LIMIT),
            *self.table.plots("Points", scale.places(self.x), self.y, f"{self.outlier}=1"),
            *extra,
        ]
        axes = scale.axis(self.x_heading), Axis(self.y_heading)
        form.scatter(form.right, title, *axes, plots, rows)

    def residual_chart(self, scale: Scale, rows: int) -> None:
        form, places = self.form, scale.places(self.x)
        zero = Plot("", form.work.span(places), form.work.level_line("0"), charts.REFERENCE_LINE)
        residuals = self.table.plots("", places, self.residual, f"{self.outlier}=1")
        axes = scale.axis(self.x_heading), Axis(form.heading('"Residual"', "Y_unit"))
        plots = [plot._replace(name="") for plot in (zero, *residuals)]
        form.scatter(None, "Residuals", *axes, plots, rows)

    def fit_columns(self) -> list[Shown]:
        return [
            Shown("Fitted", self.table.derived("Fitted", str(self._fitted)), self.decimals),
            Shown("Residual", self.residual, self.decimals),
        ]
