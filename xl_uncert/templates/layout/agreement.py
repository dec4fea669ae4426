"""The chart of the joint test of a line against y = x, which an example and a template share."""

from openpyxl.chart import ScatterChart

from xl_uncert.templates.layout import charts
from xl_uncert.templates.layout.charts import Axis, Plot

ELLIPSE_POINTS = 61

# The items of IDENTITY_TEST that go once round the rectangle of the separate intervals.
RECTANGLE_INTERCEPTS = (
    "intercept_lower",
    "intercept_upper",
    "intercept_upper",
    "intercept_lower",
    "intercept_lower",
)
RECTANGLE_SLOPES = ("slope_lower", "slope_lower", "slope_upper", "slope_upper", "slope_lower")

Points = tuple[str, str]


def joint_plots(ellipse: Points, rectangle: Points, estimate: Points, ideal: Points) -> list[Plot]:
    """Each argument is a reference to intercepts and one to slopes."""
    return [
        Plot("Joint region", *ellipse, charts.LINE),
        Plot("Separate intervals", *rectangle, charts.LIMIT),
        Plot("Fit", *estimate, charts.POINTS),
        Plot("(0, 1)", *ideal, charts.SPECIAL_POINT),
    ]


def joint_chart(*points: Points) -> ScatterChart:
    """Takes the arguments of `joint_plots`."""
    return charts.scatter(
        "Is the line y = x?", Axis("Intercept"), Axis("Slope"), joint_plots(*points)
    )
