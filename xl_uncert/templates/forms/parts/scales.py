"""The x axis of a calibration's charts, which may be logarithmic."""

from xl_uncert.templates.forms.parts.workings import NUMBER, WorkColumn, Workings
from xl_uncert.templates.layout.charts import Axis


class Scale:
    """A linear axis."""

    def __init__(self, work: Workings) -> None:
        self.work = work

    def axis(self, heading: str) -> Axis:
        return Axis(heading)

    def places(self, x: WorkColumn) -> WorkColumn:
        """Where each x is drawn."""
        return x

    def grid(self, low: str, high: str, points: int) -> WorkColumn:
        """Values of x at even steps along the axis."""
        return self.work.column("Curve x", f'IF(Ready,{self._step(low, high, points)},"")', points)

    def _step(self, low: str, high: str, points: int) -> str:
        return f"{low}+({high}-{low})*({NUMBER}-1)/{points - 1}"


class SwitchingScale(Scale):
    """Logarithmic while the formula `is_logarithmic` holds.

    No cell can switch a chart's axis. So the form is made with a logarithmic one where that is
    known to suit (`has_log_axis`), and otherwise draws log₁₀ x on a linear one.
    """

    def __init__(self, work: Workings, x: str, is_logarithmic: str, has_log_axis: bool) -> None:
        super().__init__(work)
        self._x, self._has_log_axis = x, has_log_axis
        condition = "TRUE" if has_log_axis else is_logarithmic
        self._is_log = work.cell("Logarithmic", f"IFERROR(IF({condition},1,0),0)") + "=1"
        self._places: dict[WorkColumn, WorkColumn] = {}

    def axis(self, heading: str) -> Axis:
        before = '""' if self._has_log_axis else f'IF({self._is_log},"log₁₀ of ","")'
        after = f'IF(AND({self._is_log},MIN({self._x})<=0),"; only x above 0 is drawn","")'
        return Axis(f"={before}&{heading.removeprefix('=')}&{after}", "General", self._has_log_axis)

    def places(self, x: WorkColumn) -> WorkColumn:
        if x not in self._places:
            place = x if self._has_log_axis else f"LOG10({x})"
            formula = f'IF({self._is_log},IF(N({x})>0,{place},""),{x})'
            self._places[x] = self.work.column("Place", f'IFERROR({formula},"")', x.rows)
        return self._places[x]

    def _step(self, low: str, high: str, points: int) -> str:
        least = self.work.cell("Least x above 0", f'IFERROR({least_above_zero(self._x)},"")')
        geometric = f'IFERROR({least}*({high}/{least})^(({NUMBER}-1)/{points - 1}),"")'
        return f"IF({self._is_log},{geometric},{super()._step(low, high, points)})"


def least_above_zero(values: str) -> str:
    return f'SMALL({values},COUNTIF({values},"<=0")+1)'
