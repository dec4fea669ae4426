"""From the cell that calculates a result to a measurement model over the input cells."""

from xl_uncert.formulas.tracing.models import trace
from xl_uncert.formulas.tracing.source import Source
from xl_uncert.formulas.tracing.typed_numbers import Average, Found, typed_numbers

__all__ = ["Average", "Found", "Source", "trace", "typed_numbers"]
