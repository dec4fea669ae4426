"""Units of measurement, from a fixed list. Pint is loaded only when two units really differ."""

from xl_uncert.core.uncertainty.units.conversion import conversion_factor, ratio_of
from xl_uncert.core.uncertainty.units.symbols import is_unit

__all__ = ["conversion_factor", "is_unit", "ratio_of"]
