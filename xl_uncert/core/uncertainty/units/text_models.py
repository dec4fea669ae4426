"""A model from text, with its inputs converted and its dimensions checked."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from xl_uncert.core.errors import UnequalSizeError, WrongKindError
from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.model import Model, Term, assemble
from xl_uncert.core.uncertainty.models.text import Parser, parse_model
from xl_uncert.core.uncertainty.models.tokens import Kind, normalise, tokenize
from xl_uncert.core.uncertainty.units.quantities import (
    Quantity,
    UnitError,
    close,
    input_quantity,
    plain_number,
    result_in,
)
from xl_uncert.core.uncertainty.units.symbols import ANGLES, Unit, parse_unit
from xl_uncert.core.uncertainty.units.temperatures import mentions
from xl_uncert.core.uncertainty.wording import listed

# A model with one of these has probably converted its units already.
_SCALES = (100.0, 1e3, 1e6)
_TO_RADIANS = (180.0, 180 / math.pi)
_GIVE_RADIANS = frozenset({"ASIN", "ACOS", "ATAN", "ATAN2", "ACOT", "RADIANS"})


def parse_model_with_units(
    text: str, names: Sequence[str], units: Sequence[str], unit: str, subject: str = "model"
) -> Model:
    """The model that `text` describes, which converts its inputs and gives its result in `unit`.

    Parameters
    ----------
    text : str
        The formula, without factors that only convert units.
    names, units : sequence of str
        The inputs, and the unit of each. An empty unit is 1.
    unit : str
        The unit of the result. Sensitivities are then in this unit per that of the input.
    subject : str, optional
        What a refusal calls the text.

    Returns
    -------
    Model
        To be given to `propagate` or `simulate`.

    Examples
    --------
    >>> from xl_uncert.core.uncertainty import Input, propagate
    >>> model = parse_model_with_units("m/V", ["m", "V"], ["mg", "mL"], "mg/L")
    >>> propagate(model, [Input("m", 100, 0.1), Input("V", 50, 0)]).value
    2000.0
    """
    if len(units) != len(names):
        raise UnequalSizeError(f"names has {len(names)} entries but units has {len(units)}.")
    return _parse(parse_model(text, names, subject), text, tuple(units), unit, subject)


@lru_cache(maxsize=128)
def _parse(plain: Model, text: str, units: tuple[str, ...], unit: str, subject: str) -> Model:
    target = _known(unit, "unit")
    terms = [Term() for _ in plain.names]
    inputs: dict[str, Any] = dict(zip(map(normalise, plain.names), terms, strict=True))
    has_angles = mentions(target, *ANGLES)
    tokens = tokenize(normalise(text), inputs, subject)
    named = {token.text for token in tokens if token.kind is Kind.NAME}
    for name, term, label in zip(plain.names, terms, map(str.strip, units), strict=True):
        # The unit of an input that the model does not name need not be known.
        if normalise(name) not in named:
            continue
        given = input_quantity(term, _known(label, f"The unit of {name}"), label or "1")
        inputs[normalise(name)] = given
        has_angles |= given.from_angle_input
    try:
        with np.errstate(all="ignore"):
            result = result_in(_UnitParser(tokens, inputs, subject).whole(), target, unit)
    except UnitError as refusal:
        raise WrongKindError(f"{subject} {refusal}.") from None
    # RADIANS and DEGREES have the same factor in them, and have been judged already.
    converts = any(token.text.upper() in ("RADIANS", "DEGREES") for token in tokens)
    if has_angles and _factors_among(plain, _TO_RADIANS[:1] if converts else _TO_RADIANS):
        raise WrongKindError(
            f"{subject} converts between ° and rad with 180, but with unit that is done for it."
        )
    numbers = {float(t.text.replace(",", ".")) for t in tokens if t.kind is Kind.NUMBER}
    scales = sorted(_factors_among(plain, _SCALES) | numbers.intersection(_SCALES))
    note = (
        f"The model has {listed(f'{scale:.15g}' for scale in scales or [0])} in it. With unit, the "
        "inputs are converted already, so take it out if it only converts units."
    )
    return replace(assemble(result, plain.names, terms), notes=(note,) if scales else ())


def _known(text: str, subject: str) -> Unit:
    try:
        return parse_unit(text)
    except WrongKindError as refusal:
        raise WrongKindError(f"{subject}: {refusal}.") from None


def _factors_among(model: Model, wanted: Sequence[float]) -> set[float]:
    """The model's constant factors and divisors that are one of `wanted`, or its reciprocal."""
    first = len(model.names)
    factors = {
        abs(model.constants[slot - first])
        for operation, operands in model.steps
        if operation in (op.MULTIPLY, op.DIVIDE)
        for slot in operands
        if first <= slot < model.first_step
    }
    either_way = [*wanted, *(1 / number for number in wanted)]
    return {number for number in either_way if any(math.isclose(f, number) for f in factors)}


class _UnitParser(Parser):
    def grouped(self, inside: Any) -> Any:
        return close(inside)

    def called(self, name: str, arguments: list[Any]) -> Any:
        if name in ("RADIANS", "DEGREES"):
            return _converted_angle(name, close(arguments[0]))
        result = close(super().called(name, [close(argument) for argument in arguments]))
        if name not in _GIVE_RADIANS:
            return result
        return Quantity(plain_number(result, name), parse_unit("rad"), "rad")


def _converted_angle(name: str, angle: Any) -> Quantity:
    has_unit = isinstance(angle, Quantity) and mentions(angle.unit, *ANGLES)
    if has_unit and angle.from_angle_input:
        raise UnitError(
            f"has {name} of an angle in {angle.label}, but with unit that is converted to rad "
            f"already; take {name} out"
        )
    number = plain_number(angle, name)
    if name == "DEGREES":
        return Quantity(number * (180 / math.pi), parse_unit("°"), "°")
    return Quantity(number if has_unit else number * (math.pi / 180), parse_unit("rad"), "rad")
