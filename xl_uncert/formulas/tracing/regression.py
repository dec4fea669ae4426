"""Least squares, where any of the points may depend on the inputs."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import total
from xl_uncert.formulas.operands import SKIPPED, Constant, Operand
from xl_uncert.formulas.tracing.arrays import dot, matrix
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.scalars import NOT_AVAILABLE, NoRuleError, condition, number_of

Column = Sequence[Any]


class Fit:
    """ys on columns of xs, by Gram–Schmidt orthogonalisation, which needs no pivoting."""

    def __init__(self, ys: Column, columns: Sequence[Column], has_intercept: bool = True) -> None:
        self.count, self.has_intercept = len(ys), has_intercept
        self.y_mean, *self.x_means = (
            op.DIVIDE(total(column), float(len(ys))) if has_intercept else 0.0
            for column in (ys, *columns)
        )
        self.residuals = [y - self.y_mean for y in ys]
        self.total_squares = dot(self.residuals, self.residuals)
        # Each orthogonal column, its squared length, and the xs' columns that it is made of.
        self._basis: list[tuple[Column, Any, Column]] = []
        self.slopes: Column = [0.0] * len(columns)
        for index, (column, mean) in enumerate(zip(columns, self.x_means, strict=True)):
            vector: Column = [x - mean for x in column]
            recipe: Column = [float(at == index) for at in range(len(columns))]
            for other, length, other_recipe in self._basis:
                share = op.DIVIDE(dot(other, vector), length)
                vector, recipe = _less(vector, share, other), _less(recipe, share, other_recipe)
            self._basis.append((vector, length := dot(vector, vector), recipe))
            share = op.DIVIDE(dot(vector, self.residuals), length)
            self.residuals = _less(self.residuals, share, vector)
            self.slopes = _less(self.slopes, -share, recipe)

    def at(self, *xs: Any) -> Any:
        return self.y_mean + dot(self.slopes, _less(xs, 1.0, self.x_means))

    @property
    def intercept(self) -> Any:
        return self.at(*[0.0] * len(self.slopes))

    @property
    def dof(self) -> float:
        return float(self.count - len(self.slopes) - self.has_intercept)

    @property
    def residual_squares(self) -> Any:
        return dot(self.residuals, self.residuals)

    @property
    def variance(self) -> Any:
        return op.DIVIDE(self.residual_squares, self.dof)

    def leverage(self, weights: Column) -> Any:
        """The variance of this combination of the slopes, in units of the residual variance."""
        parts = [(dot(recipe, weights), length) for _, length, recipe in self._basis]
        return total([op.DIVIDE(part * part, length) for part, length in parts])


def _less(first: Column, factor: Any, second: Column) -> list[Any]:
    return [a - factor * b for a, b in zip(first, second, strict=True)]


def pairs(reader: Reader, first: Operand, second: Operand) -> tuple[Column, Column]:
    """The numbers of two lists, without the pairs in which either is text or empty."""
    (height, width), (other_height, other_width) = map(reader.shape, (first, second))
    if height * width != other_height * other_width:
        raise NoRuleError
    ones, others = (
        {i * across + j: v for i, row in enumerate(reader.table(each)) for j, v in enumerate(row)}
        for each, across in ((first, width), (second, other_width))
    )
    kept = [at for at in ones if reader.counted(ones[at]) and reader.counted(others.get(at))]
    if not kept:
        raise NoRuleError
    return [number_of(ones[at]) for at in kept], [number_of(others[at]) for at in kept]


def _of_line(item: Callable[[Fit], Any], reader: Reader, ys: Operand, xs: Operand) -> Any:
    numbers, column = pairs(reader, ys, xs)
    return item(Fit(numbers, [column]))


def _forecast(reader: Reader, new_x: Operand, ys: Operand, xs: Operand) -> Any:
    fit = _of_line(lambda fit: fit, reader, ys, xs)
    return reader.each(lambda x: fit.at(reader.number(x)), new_x)


def _of_pairs(item: Callable[..., Any], reader: Reader, first: Operand, second: Operand) -> Any:
    return item(*pairs(reader, first, second))


def _comoment(ys: Column, xs: Column) -> Any:
    y_mean, x_mean = (op.DIVIDE(total(column), float(len(xs))) for column in (ys, xs))
    return dot([y - y_mean for y in ys], [x - x_mean for x in xs])


def _correlation(ys: Column, xs: Column) -> Any:
    return op.DIVIDE(_comoment(ys, xs), op.SQRT(_comoment(ys, ys) * _comoment(xs, xs)))


def _covariance(lost: int, ys: Column, xs: Column) -> Any:
    return op.DIVIDE(_comoment(ys, xs), float(len(xs) - lost))


def _squared_distance(ys: Column, xs: Column) -> Any:
    differences = _less(ys, 1.0, xs)
    return dot(differences, differences)


def _is_true(reader: Reader, option: Operand, default: bool) -> bool:
    value = default if option is SKIPPED else reader.value(option)
    if not isinstance(value, float | bool | None):
        raise NoRuleError
    return bool(condition(value))


def _fit(reader: Reader, ys: Operand, xs: Operand, intercept: Operand) -> tuple[Fit, Any, bool]:
    """LINEST's fit, its xs, and whether each point's xs are a row of them."""
    responses = matrix(reader, ys)
    height, width = len(responses), len(responses[0])
    counting = [[float(i * width + j + 1) for j in range(width)] for i in range(height)]
    given = counting if xs is SKIPPED else matrix(reader, xs)
    columns: list[Column]
    if (len(given), len(given[0])) == (height, width):
        columns = [[x for row in given for x in row]]
    elif width == 1 and len(given) == height:
        columns = [*zip(*given, strict=True)]
    elif height == 1 and len(given[0]) == width:
        columns = [*given]
    else:
        raise NoRuleError
    reader.source.spend(height * width * len(columns) ** 2)
    fit = Fit([y for row in responses for y in row], columns, _is_true(reader, intercept, True))
    return fit, given, width == 1


def _linest(
    reader: Reader,
    ys: Operand,
    xs: Operand = SKIPPED,
    intercept: Operand = SKIPPED,
    stats: Operand = SKIPPED,
) -> Any:
    fit, *_ = _fit(reader, ys, xs, intercept)
    count = len(fit.slopes)
    rows = [[*reversed(fit.slopes), fit.intercept]]
    if not _is_true(reader, stats, False):
        return rows
    variance, residual = fit.variance, fit.residual_squares
    explained = fit.total_squares - residual
    units = [[float(at == index) for at in range(count)] for index in reversed(range(count))]
    at_origin = op.SQRT(variance * (1 / fit.count + fit.leverage(fit.x_means)))
    errors = [op.SQRT(variance * fit.leverage(unit)) for unit in units]
    rows.append([*errors, at_origin if fit.has_intercept else NOT_AVAILABLE])
    return rows + [
        [*row, *[NOT_AVAILABLE] * (count - 1)]
        for row in (
            (op.DIVIDE(explained, fit.total_squares), op.SQRT(variance)),
            (op.DIVIDE(explained, count * variance), fit.dof),
            (explained, residual),
        )
    ]


def _trend(
    reader: Reader,
    ys: Operand,
    xs: Operand = SKIPPED,
    new_xs: Operand = SKIPPED,
    intercept: Operand = SKIPPED,
) -> Any:
    fit, given, by_rows = _fit(reader, ys, xs, intercept)
    new = given if new_xs is SKIPPED else matrix(reader, new_xs)
    if len(fit.slopes) == 1:
        return [[*map(fit.at, row)] for row in new]
    if len(fit.slopes) != (len(new[0]) if by_rows else len(new)):
        raise NoRuleError
    return [[fit.at(*row)] for row in new] if by_rows else [[*map(fit.at, *new)]]


def _growth(reader: Reader, ys: Operand, *others: Operand) -> Any:
    if len(others) > 3:
        raise NoRuleError
    return [[*map(op.EXP, row)] for row in _trend(reader, _logarithms(reader, ys), *others)]


def _logest(reader: Reader, ys: Operand, *others: Operand) -> Any:
    """Its statistics are those of the logarithms."""
    if len(others) > 3:
        raise NoRuleError
    coefficients, *statistics = _linest(reader, _logarithms(reader, ys), *others)
    return [[*map(op.EXP, coefficients)], *statistics]


def _logarithms(reader: Reader, ys: Operand) -> Operand:
    return reader.holding([[*map(op.LN, row)] for row in matrix(reader, ys)])


RULES: dict[str, Rule] = {
    "SLOPE": partial(_of_line, lambda fit: fit.slopes[0]),
    "INTERCEPT": lambda reader, ys, xs: _forecast(reader, Constant(0.0), ys, xs),
    "STEYX": partial(_of_line, lambda fit: op.SQRT(fit.variance)),
    **dict.fromkeys(("FORECAST", "FORECAST.LINEAR"), _forecast),
    **dict.fromkeys(("CORREL", "PEARSON"), partial(_of_pairs, _correlation)),
    "RSQ": partial(_of_pairs, lambda ys, xs: op.POWER(_correlation(ys, xs), 2.0)),
    **dict.fromkeys(("COVAR", "COVARIANCE.P"), partial(_of_pairs, partial(_covariance, 0))),
    "COVARIANCE.S": partial(_of_pairs, partial(_covariance, 1)),
    "SUMXMY2": partial(_of_pairs, _squared_distance),
    "LINEST": _linest,
    "LOGEST": _logest,
    "TREND": _trend,
    "GROWTH": _growth,
}
