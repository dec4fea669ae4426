"""The units that we know, and the reading of a unit's text into powers of them.

Pint's own parser is not used: it takes `%RH` for percent·ronnahenry and `Pas` for pascals.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.uncertainty.models.tokens import SUPERSCRIPT

PREFIXES = {
    "y": -24,
    "z": -21,
    "a": -18,
    "f": -15,
    "p": -12,
    "n": -9,
    "μ": -6,
    "u": -6,
    "m": -3,
    "c": -2,
    "d": -1,
    "da": 1,
    "h": 2,
    "k": 3,
    "M": 6,
    "G": 9,
    "T": 12,
    "P": 15,
    "E": 18,
    "Z": 21,
    "Y": 24,
}
# Each unit's name, its definition for Pint, and its symbols. These take a prefix,
PREFIXED_UNITS = {
    "meter": ("[length]", "m"),
    "gram": ("[mass]", "g"),
    "second": ("[time]", "s"),
    "ampere": ("[current]", "A"),
    "kelvin": ("[temperature]", "K"),
    "mole": ("[amount]", "mol"),
    "candela": ("[luminosity]", "cd"),
    "radian": ("[]", "rad"),
    "steradian": ("radian ** 2", "sr"),
    "hertz": ("1 / second", "Hz"),
    "newton": ("1000 * gram * meter / second ** 2", "N"),
    "pascal": ("newton / meter ** 2", "Pa"),
    "joule": ("newton * meter", "J"),
    "newton_meter": ("newton * meter", "Nm"),
    "watt": ("joule / second", "W"),
    "coulomb": ("ampere * second", "C"),
    "volt": ("watt / ampere", "V"),
    "farad": ("coulomb / volt", "F"),
    "ohm": ("volt / ampere", "Ω ohm"),
    "siemens": ("ampere / volt", "S"),
    "weber": ("volt * second", "Wb"),
    "tesla": ("weber / meter ** 2", "T"),
    "henry": ("weber / ampere", "H"),
    "lumen": ("candela * steradian", "lm"),
    "lux": ("lumen / meter ** 2", "lx"),
    "becquerel": ("1 / second", "Bq"),
    "gray": ("joule / gram / 1000", "Gy"),
    "sievert": ("joule / gram / 1000", "Sv"),
    "katal": ("mole / second", "kat"),
    "liter": ("meter ** 3 / 1000", "L l"),
    "bar": ("100000 * pascal", "bar"),
}
# and these do not. A degree Celsius is a step of one kelvin, with no offset.
PLAIN_UNITS = {
    "celsius": ("kelvin", "°C degC"),
    "minute": ("60 * second", "min"),
    "hour": ("3600 * second", "h"),
    "day": ("86400 * second", "d"),
    "rpm": ("1 / minute", "rpm"),
    "inch": ("0.0254 * meter", "in"),
    "psi": ("0.45359237 * 9.80665 * newton / inch ** 2", "psi"),
    "degree": ("3.141592653589793 / 180 * radian", "° deg"),
    "arcminute": ("degree / 60", "′ arcmin"),
    "arcsecond": ("degree / 3600", "′′ arcsec"),
    "percent": ("0.01", "%"),
    "permille": ("0.001", "‰"),
    "ppm": ("1e-6", "ppm"),
    "ppb": ("1e-9", "ppb"),
    "humidity": ("[humidity]", "%RH"),
    "decibel": ("[level]", "dB"),
    "acidity": ("[acidity]", "pH"),
}
ANGLES = frozenset({"radian", "degree", "arcminute", "arcsecond"})

_LONGEST_UNIT = 60
_SIGNS = str.maketrans("·⋅∙×−–˚º", "****--°°")
_SPACED = re.compile(r"(°|deg|%) (?=C\b|RH\b)")
# The powers of m3 and s-1.
_BARE_POWER = re.compile(r"(?<=[^\W\d])-?[1-4](?!\d)")
_EXPONENT = re.compile(r"\^ ?\(?([-+]?\d+(?:\.\d+)?)\)?")
_TOKEN = re.compile(r"\^ ?\([-+]?[\d.]+\)|\^ ?[-+]?[\d.]+|\d+|[^-\s\d*/()^]+|\S")


class Symbol(NamedTuple):
    """One of our units, times a power of ten."""

    name: str
    power_of_ten: int = 0


# A product of powers, in a fixed order. The unit 1 is empty.
Unit = tuple[tuple[Symbol, float], ...]

_SYMBOLS = {
    prefix + symbol: Symbol(name, power)
    for name, (_, symbols) in PREFIXED_UNITS.items()
    for symbol in symbols.split()
    for prefix, power in [*PREFIXES.items(), ("", 0)]
} | {symbol: Symbol(name) for name, (_, each) in PLAIN_UNITS.items() for symbol in each.split()}
# The first spelling of each, with the usual sign for micro.
_SPELLINGS = {symbol: text.replace("μ", "µ") for text, symbol in reversed(_SYMBOLS.items())}
_CELSIUS, _KELVIN = Symbol("celsius"), Symbol("kelvin")


def product(factors: Iterable[tuple[Symbol, float]]) -> Unit:
    powers: dict[Symbol, float] = {}
    for symbol, power in factors:
        powers[symbol] = powers.get(symbol, 0) + power
    return tuple(sorted((each, power) for each, power in powers.items() if abs(power) > 1e-9))


def raised(unit: Unit, exponent: float) -> Unit:
    return product((symbol, power * exponent) for symbol, power in unit)


def multiplied(one: Unit, other: Unit) -> Unit:
    """The product of two units, in which °C cancels against K."""
    powers = dict(product((*one, *other)))
    celsius, kelvin = powers.get(_CELSIUS, 0), powers.get(_KELVIN, 0)
    if celsius * kelvin < 0:
        del powers[_CELSIUS], powers[_KELVIN]
        powers[_CELSIUS if abs(celsius) > abs(kelvin) else _KELVIN] = celsius + kelvin
    return product(powers.items())


def written(unit: Unit) -> str:
    """A unit as a message shows it, such as `mg/(mL·K)`."""
    above, below = (
        [
            _SPELLINGS.get(symbol, symbol.name.strip()) + f"^{abs(power):g}" * (abs(power) != 1)
            for symbol, power in unit
            if power * sign > 0
        ]
        for sign in (1, -1)
    )
    divisor = f"({'·'.join(below)})" if len(below) > 1 else "".join(below)
    return ("·".join(above) or "1") + f"/{divisor}" * bool(below)


def is_known(unit: Unit) -> bool:
    return all(symbol in _SPELLINGS for symbol, _ in unit)


def is_unit(text: str) -> bool:
    """Whether text is a unit that we can convert.

    >>> is_unit("µg/L"), is_unit("ppt")
    (True, False)
    """
    try:
        parse_unit(text)
    except WrongKindError:
        return False
    return bool(text.strip())


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Empty text and a dash are the unit 1. A refusal's text continues a sentence."""
    if len(text) > _LONGEST_UNIT:
        raise WrongKindError(f'"{text[:_LONGEST_UNIT]}…" is no unit')
    spelled = SUPERSCRIPT.sub(lambda found: f"^{found[0]} ", text.translate(_SIGNS))
    spelled = unicodedata.normalize("NFKC", spelled).translate(_SIGNS).replace("**", "^").strip()
    if spelled in ("", "-"):
        return ()
    tokens = _TOKEN.findall(_BARE_POWER.sub(r"^\g<0>", _SPACED.sub(r"\1", spelled)))[::-1]
    if tokens[-1] == "/":
        tokens.append("1")
    unit = _product(tokens, text)
    if tokens:
        raise _unknown(text)
    return unit


def _product(tokens: list[str], text: str) -> Unit:
    """Takes its tokens from the end of the list. A space multiplies, as in `N m`."""
    factors, divided = list(_power(tokens, text)), False
    while tokens and tokens[-1] != ")":
        sign = tokens.pop() if tokens[-1] in ("*", "/") else "*"
        if divided and sign == "*":
            raise WrongKindError(
                f'"{text}" can be read in two ways; put what follows the / in brackets'
            )
        divided = sign == "/"
        factors += raised(_power(tokens, text), -1 if divided else 1)
    return product(factors)


def _power(tokens: list[str], text: str) -> Unit:
    token = tokens.pop() if tokens else ""
    if token == "1":
        return ()
    if token == "(":
        unit = _product(tokens, text)
        if not tokens:
            raise _unknown(text)
        tokens.pop()
    elif token in _SYMBOLS:
        unit = ((_SYMBOLS[token], 1.0),)
    elif token == "ppt":
        raise WrongKindError('"ppt" may mean parts per thousand or per trillion; write ‰ or ng/kg')
    else:
        raise _unknown(text)
    if tokens and (exponent := _EXPONENT.fullmatch(tokens[-1])):
        tokens.pop()
        return raised(unit, float(exponent[1]))
    return unit


def _unknown(text: str) -> WrongKindError:
    return WrongKindError(f'"{text}" is not among the units that can be converted')
