"""A model from text. The text is parsed with the precedence of mathematics, and never executed."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.limits import MODEL_CHARACTERS, MODEL_NESTING
from xl_uncert.core.uncertainty.models.maths import FUNCTIONS
from xl_uncert.core.uncertainty.models.model import Model, Term, assemble
from xl_uncert.core.uncertainty.models.operations import COMPARISONS, OPERATORS, POWER
from xl_uncert.core.uncertainty.models.tokens import Kind, Token, normalise, tokenize

_CONSTANTS = {"pi": math.pi, "π": math.pi, "true": 1.0, "false": 0.0}
_LONGEST_QUOTE = 40


def parse_model(text: str, names: Sequence[str], subject: str = "model") -> Model:
    """The model that `text` describes, over inputs with these names.

    Parameters
    ----------
    text : str
        A formula with Excel's functions and the precedence of mathematics. It is never executed.
    names : sequence of str
        The names of the inputs, in their order.
    subject : str, optional
        What a refusal calls the text.

    Returns
    -------
    Model
        To be given to `propagate` or `simulate`, which also take the text itself.

    Examples
    --------
    >>> parse_model("E = 0,5*m*v^2", ["m", "v"]).names
    ('m', 'v')
    """
    MODEL_CHARACTERS.check(len(text), subject)
    return _parse(text, tuple(names), subject)


@lru_cache(maxsize=128)
def _parse(text: str, names: tuple[str, ...], subject: str) -> Model:
    inputs: dict[str, Term] = {}
    for name in names:
        if normalise(name) in inputs:
            raise WrongKindError(f'inputs has the name "{name}" twice.')
        inputs[normalise(name)] = Term()
    with np.errstate(all="ignore"):
        result = Parser(tokenize(normalise(text), inputs, subject), inputs, subject).whole()
    if not isinstance(result, Term):
        raise WrongKindError(f"{subject} depends on none of the inputs.")
    return assemble(result, names, list(inputs.values()))


class Parser:
    """Only brackets recurse, so the limit on their nesting bounds the stack."""

    def __init__(self, tokens: list[Token], inputs: Mapping[str, Any], subject: str) -> None:
        self._tokens = tokens[::-1]
        self._inputs = inputs
        self._subject = subject
        self._depth = 0

    def whole(self) -> Any:
        result = self._sum()
        if self._take("="):
            raise WrongKindError(
                f"{self._subject} is an equation; solve it for the result, so that only a name "
                "stands before the =."
            )
        result = self._compared(result)
        if self._tokens[-1].kind is not Kind.END:
            raise self._unexpected("an operator such as *")
        return result

    def grouped(self, inside: Any) -> Any:
        """What a pair of brackets gives. A parser that follows units has more to do here."""
        return inside

    def called(self, name: str, arguments: list[Any]) -> Any:
        return FUNCTIONS[name].build(*arguments)

    def _comparison(self) -> Any:
        return self._compared(self._sum())

    def _compared(self, left: Any) -> Any:
        sign = self._take(*COMPARISONS)
        return COMPARISONS[sign](left, self._sum()) if sign else left

    def _sum(self) -> Any:
        result = self._product()
        while sign := self._take("+", "-"):
            result = OPERATORS[sign](result, self._product())
        return result

    def _product(self) -> Any:
        result = self._power()
        while sign := self._take("*", "/"):
            result = OPERATORS[sign](result, self._power())
        return result

    def _power(self) -> Any:
        """Powers apply from the right, and before a sign: -a^-b^c is -(a^-(b^c))."""
        tower: list[tuple[bool, Any]] = []
        while not tower or self._take("^"):
            negative = False
            while sign := self._take("+", "-"):
                negative ^= sign == "-"
            operand = self._operand()
            while self._take("%"):
                operand = operand / 100
            tower.append((negative, operand))
        result = None
        for negative, base in reversed(tower):
            result = base if result is None else POWER(base, result)
            result = -result if negative else result
        return result

    def _operand(self) -> Any:
        token = self._tokens[-1]
        if token.kind is Kind.END or (token.kind is Kind.SIGN and token.text != "("):
            raise self._unexpected("a number, a name or a bracket")
        self._tokens.pop()
        if token.kind is Kind.NUMBER:
            return self._number(token)
        if token.kind is Kind.NAME:
            return self._name(token)
        self._depth += 1
        MODEL_NESTING.check(self._depth, self._subject)
        result = self._call(token) if token.kind is Kind.CALL else self.grouped(self._comparison())
        if not self._take(")"):
            raise self._unexpected("an operator or a closing bracket")
        self._depth -= 1
        return result

    def _number(self, token: Token) -> Any:
        number = np.float64(token.text.replace(",", "."))
        if not math.isfinite(number):
            raise OutOfRangeError(f"{self._place(token)}, which is too large a number.")
        return number

    def _name(self, token: Token) -> Any:
        if token.text in self._inputs:
            return self._inputs[token.text]
        folded = token.text.casefold()
        if alike := [name for name in self._inputs if name.casefold() == folded]:
            raise WrongKindError(
                f'{self._place(token)}, but the input is "{alike[0]}": capitals matter in names.'
            )
        if folded not in _CONSTANTS:
            raise WrongKindError(f"{self._place(token)}, which is not a name in inputs.")
        return np.float64(_CONSTANTS[folded])

    def _call(self, token: Token) -> Any:
        function = FUNCTIONS.get(token.text.upper())
        if function is None:
            hint = "; write * to multiply" if token.text in self._inputs else ""
            raise WrongKindError(f"{self._place(token)}, which is not a function of models{hint}.")
        arguments = [] if self._tokens[-1].text == ")" else [self._comparison()]
        while self._take(",", ";"):
            arguments.append(self._comparison())
        if not function.takes(len(arguments)):
            raise WrongKindError(
                f"{self._place(token)}, which does not take {len(arguments)} "
                f"argument{'s' * (len(arguments) != 1)}."
            )
        return self.called(token.text.upper(), arguments)

    def _take(self, *signs: str) -> str:
        token = self._tokens[-1]
        return self._tokens.pop().text if token.kind is Kind.SIGN and token.text in signs else ""

    def _place(self, token: Token) -> str:
        quoted = token.text[:_LONGEST_QUOTE]
        return f'{self._subject} has "{quoted}" at character {token.start + 1}'

    def _unexpected(self, wanted: str) -> WrongKindError:
        token = self._tokens[-1]
        found = f"{self._subject} ends" if token.kind is Kind.END else f"{self._place(token)},"
        return WrongKindError(f"{found} where {wanted} belongs.")
