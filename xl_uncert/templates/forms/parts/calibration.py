"""What the three forms with a calibration line share."""

from openpyxl.chart import ScatterChart

from xl_uncert.importing.layouts.calibration import X, Y
from xl_uncert.templates.forms.parts.entries import Entries, Shown
from xl_uncert.templates.forms.parts.form import Form, Result
from xl_uncert.templates.forms.parts.sentences import LEVEL, counted, either
from xl_uncert.templates.forms.parts.workings import NUMBER, WorkColumn
from xl_uncert.templates.layout import charts
from xl_uncert.templates.layout.charts import Plot

POINTS = "Y_values,X_values"

_GRID = 41


class Calibration:
    """`shape` is the arguments curve and weights, each after its comma, or nothing for a line."""

    def __init__(self, form: Form, shape: str = "") -> None:
        self.form, self.shape = form, shape
        form.field("X_name", "Applied quantity, x", "Applied value, x")
        form.field("X_unit", "Unit of x")
        form.field("Y_name", "Measured quantity, y", "Response, y")
        form.field("Y_unit", "Unit of y")
        self.x_heading, self.y_heading = (form.heading(f"{v}_name", f"{v}_unit") for v in "XY")
        self.x_axis = form.axis(self.x_heading, "Applied value, x")
        self.table = table = Entries(form, (X, Y))
        self.x, self.y = table.values
        table.need(3, "points")
        form.checks.refuse("MAX(X_values)=MIN(X_values)", "All x are equal: a line needs two.")
        middle = "MAX(X_values)/2+MIN(X_values)/2"
        form.checks.essential("Middle_limit", f"PI_UPPER({middle},{POINTS},Level{shape})")
        titles = ("Fitted", "Residual", "Studentised", "Leverage", "Outside")
        # As numbers, since LibreOffice saves an array's TRUE as 1, which `--check` would list.
        arrays = form.work.array(titles, f"1*CAL_RESIDUALS({POINTS},Level{shape})", table.rows)
        self.fitted, self.residual, self.studentised = (
            table.derived(title, str(array))
            for title, array in zip(titles[:3], arrays, strict=False)
        )
        self.outlier = table.derived("Outlier", f"IF({arrays[-1]},1,0)")
        self.note = table.column("Outlier note", f'IF({self.outlier}=1,"Outlier: check it","")')
        form.work.value("Outliers", f"SUM({self.outlier.whole})")
        self.doubtful = f"OR(Outliers>0,COUNT({self.outlier.whole})=0)"
        # In a weighted fit, s belongs to weight 1 and says nothing of the digits of y.
        spread = f"SQRT(SUMSQ({self.residual.whole})/{table.count})" if shape else "S_residual"
        self.decimals = form.decimals("Y_decimals", spread)

    def item(self, key: str) -> str:
        return f'CAL_FIT({POINTS},"{key}",Level{self.shape})'

    def coefficients(self) -> list[Result]:
        per_x = 'TRIM(Y_unit&IF(X_unit="",""," per "&X_unit))'
        slope = self.form.decimals("Slope_decimals", "U_slope")
        intercept = self.form.decimals("Intercept_decimals", "U_intercept")
        uncertainty = "   standard uncertainty"
        return [
            Result("Number of points", self.item("n"), "Count", shown="0"),
            Result("Slope", self.item("slope"), "Slope", per_x, decimals=slope),
            Result(uncertainty, self.item("se_slope"), "U_slope", per_x, decimals=slope),
            Result("Intercept", self.item("intercept"), "Intercept", "Y_unit", decimals=intercept),
            Result(uncertainty, self.item("se_intercept"), "U_intercept", "Y_unit", "", intercept),
        ]

    def quality(self, unit: str = "Y_unit") -> list[Result]:
        return [
            Result("Residual standard deviation", self.item("s_residual"), "S_residual", unit),
            Result("R²", self.item("r2"), "R_squared", shown="0.000000"),
        ]

    def outlier_sentence(self) -> str:
        interval = f"the «{LEVEL}» prediction interval of the other points"
        chance = "ROUND((1-Level)*Count,0)"
        some = (
            f"{counted('Outliers', 'point lies', 'points lie')} outside {interval}: see the table"
            + either(f"{chance}>0", f" (chance explains about «{chance}» of «Count»).", ".")
        )
        tested = f"COUNT({self.outlier.whole})"
        none = either(
            f"{tested}=Count",
            f"Each of the «Count» points lies within {interval}.",
            either(
                f"{tested}=0",
                "There are too few points to test for outliers.",
                f"No outlier was found, but only «{tested}» of the «Count» points can be tested.",
            ),
        )
        return either("Outliers>0", some, none)

    def limits(self, function: str, at: WorkColumn) -> WorkColumn:
        level = "" if function == "CAL_Y" else ",Level"
        call = f"{function}({at.whole},{POINTS}{level}{self.shape})"
        return self.form.work.array([function], call, at.rows)[0]

    def chart(self, title: str, *extra: Plot, also_at: str = "X_values") -> ScatterChart:
        """The points, the curve and its prediction limits, drawn as far as `also_at`."""
        work = self.form.work
        low, high = (f"{end}(X_values,{also_at})" for end in ("MIN", "MAX"))
        step = f"{low}+({high}-{low})*({NUMBER}-1)/{_GRID - 1}"
        grid = work.column("Curve x", f'IF(Ready,{step},"")', _GRID)
        curve, lower, upper = (
            work.plotted(self.limits(function, grid))
            for function in ("CAL_Y", "PI_LOWER", "PI_UPPER")
        )
        along = work.plotted(grid)
        plots = [
            Plot("Fit", along, curve, charts.LINE),
            Plot("Prediction limits", along, lower, charts.LIMIT),
            Plot("", along, upper, charts.LIMIT),
            *self.table.plots("Points", self.x, self.y, f"{self.outlier}=1"),
            *extra,
        ]
        return charts.scatter(
            title, self.x_axis, self.form.axis(self.y_heading, "Response, y"), plots
        )

    def show(self, row: int, *more: Shown, last: str = "J") -> None:
        self.table.show_numbers(f"A{row}")
        results = [
            Shown("Fitted", self.fitted, self.decimals),
            Shown("Residual", self.residual, self.decimals),
            *more,
        ]
        headings = (f"={self.x_heading}", f"={self.y_heading}")
        self.table.show(f"B{row}", headings, results, self.note, last)
