"""What a model has done to its Celsius temperatures, so that a missing 273.15 is noticed."""

from typing import NamedTuple

from xl_uncert.core.uncertainty.units.symbols import Unit


class Temperatures(NamedTuple):
    """The first four describe the sum in which a quantity stands; the others last for good."""

    celsius_added: bool = False
    celsius_subtracted: bool = False
    kelvin_added: bool = False
    has_number: bool = False
    written_with_celsius: bool = False
    number_subtracted: bool = False

    @property
    def is_celsius(self) -> bool:
        """Whether it still depends on where the Celsius scale has its zero."""
        return self.celsius_added != self.celsius_subtracted and not self.has_number

    @property
    def is_kelvin_minus_celsius(self) -> bool:
        return self.is_celsius and self.celsius_subtracted and self.kelvin_added

    def plus(self, other: "Temperatures") -> "Temperatures":
        return Temperatures(*(mine or theirs for mine, theirs in zip(self, other, strict=True)))

    def negated(self) -> "Temperatures":
        return self._replace(
            celsius_added=self.celsius_subtracted,
            celsius_subtracted=self.celsius_added,
            kelvin_added=False,
        )

    def closed(self) -> "Temperatures":
        """At the end of its sum. A difference of two is no Celsius temperature any more."""
        if self.is_celsius:
            return self._replace(kelvin_added=False)
        return self._replace(celsius_added=False, celsius_subtracted=False)

    def origin(self) -> "Temperatures":
        """Only what lasts."""
        return Temperatures(
            written_with_celsius=self.written_with_celsius, number_subtracted=self.number_subtracted
        )


def temperatures_of(unit: Unit) -> Temperatures:
    """Those of an input in this unit."""
    return Temperatures(
        celsius_added=is_only(unit, "celsius"),
        kelvin_added=is_only(unit, "kelvin"),
        written_with_celsius=mentions(unit, "celsius"),
    )


def is_only(unit: Unit, name: str) -> bool:
    return [(symbol.name, power) for symbol, power in unit] == [(name, 1)]


def mentions(unit: Unit, *names: str) -> bool:
    return any(symbol.name in names for symbol, _ in unit)
