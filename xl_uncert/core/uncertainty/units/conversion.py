"""The size and the dimension of a unit, from a small Pint registry of our own."""

import math
from functools import cache, lru_cache
from typing import Any, NamedTuple

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.uncertainty.units.symbols import (
    ANGLES,
    PLAIN_UNITS,
    PREFIXED_UNITS,
    Unit,
    parse_unit,
)

_RATIOS = frozenset({"percent", "permille", "ppm", "ppb"})


class Measure(NamedTuple):
    """A unit as a multiple of the base units. `dimension` has their powers, in a fixed order."""

    size: float
    dimension: tuple[tuple[str, float], ...]


def conversion_factor(source: str, target: str) -> float:
    """The number that turns a value in `source` into one in `target`. No offset is ever added.

    Units that are written alike need not be known. A refusal's text continues a sentence.

    >>> conversion_factor("mg/L", "µg/L")
    1000.0
    """
    if source.strip() == target.strip():
        return 1.0
    one, other = parse_unit(source), parse_unit(target)
    # An angle has no dimension, but rpm are no rad/s, and degrees no per cent.
    if (factor := factor_between(one, other)) is None or _angles_in(one) != _angles_in(other):
        raise WrongKindError(f"{source or 1} cannot be converted to {target or 1}")
    return factor


def ratio_of(text: str) -> float | None:
    """The fraction that `%`, `‰`, `ppm` or `ppb` stands for; None for any other unit."""
    for name in _RATIOS:
        definition, symbol = PLAIN_UNITS[name]
        if text == symbol:
            return float(definition)
    return None


def factor_between(source: Unit, target: Unit) -> float | None:
    """None where the dimensions differ."""
    if source == target:
        return 1.0
    one, other = measure(source), measure(target)
    if one.dimension != other.dimension:
        return None
    # So that mm to µm is 1000, and not the float beside it.
    factor = one.size / other.size
    short = float(f"{factor:.12g}")
    return short if math.isclose(factor, short, rel_tol=1e-14) else factor


@lru_cache(maxsize=1024)
def measure(unit: Unit) -> Measure:
    if not unit:
        return Measure(1.0, ())
    quantity = _registry().Quantity(1.0)
    for symbol, power in unit:
        quantity = quantity * _registry().Quantity(10.0**symbol.power_of_ten, symbol.name) ** power
    powers = ((name, round(power, 9)) for name, power in quantity.dimensionality.items())
    size = float(quantity.to_root_units().magnitude)
    if not 0 < size < math.inf:
        raise WrongKindError("a unit is raised to too high a power")
    return Measure(size, tuple(sorted(pair for pair in powers if pair[1])))


def _angles_in(unit: Unit) -> float:
    return sum(power for symbol, power in unit if symbol.name in ANGLES)


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None)
    for name, (definition, _) in (PREFIXED_UNITS | PLAIN_UNITS).items():
        registry.define(f"{name} = {definition}")
    return registry
