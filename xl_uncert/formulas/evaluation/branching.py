"""Functions that choose. As in Excel, the branch not taken is never looked at."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from xl_uncert.formulas.evaluation.operands import SKIPPED, Known, Operand, Scope, error
from xl_uncert.formulas.evaluation.resolving import enclosed
from xl_uncert.formulas.syntax.tree import Node
from xl_uncert.formulas.values import NA, VALUE, ErrorValue, Result

if TYPE_CHECKING:
    from xl_uncert.formulas.evaluation.evaluator import Evaluator

Form = Callable[["Evaluator", Sequence[Node], Scope], Operand]


def _decide(evaluator: "Evaluator", node: Node, scope: Scope, test: str) -> tuple[str, Result]:
    """The deciding argument as engine text, and the engine's answer to `test` on it.

    Where that is an array, its elements are left out.
    """
    failures = len(evaluator.failures)
    code = evaluator.code(evaluator.as_value(node, scope))
    is_array = scope.array and evaluator.is_array(code)
    answer: Result = [] if is_array else evaluator.sheets.engine.evaluate(test.format(code))
    if not isinstance(answer, ErrorValue):
        del evaluator.failures[failures:]
    return code, answer


def _branch(evaluator: "Evaluator", node: Node, scope: Scope) -> Operand:
    operand = evaluator.lower(node, scope)
    return Known(0.0) if operand is SKIPPED else enclosed(operand)


def _each_element(
    evaluator: "Evaluator", name: str, decider: str, branches: Sequence[Node], scope: Scope
) -> Operand:
    return evaluator.native(name, [decider, *(evaluator.lower(node, scope) for node in branches)])


def _if(evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope) -> Operand:
    if len(nodes) not in (2, 3):
        return error(VALUE)
    code, answer = _decide(evaluator, nodes[0], scope, "IF({},1,2)")
    if isinstance(answer, list):
        return _each_element(evaluator, "IF", code, nodes[1:], scope)
    if not isinstance(answer, float):
        return Known(answer)
    return _branch(evaluator, nodes[int(answer)], scope) if answer < len(nodes) else Known(False)


def _choose(evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope) -> Operand:
    if len(nodes) < 2:
        return error(VALUE)
    places = ",".join(map(str, range(1, len(nodes))))
    code, answer = _decide(evaluator, nodes[0], scope, f"CHOOSE({{}},{places})")
    if isinstance(answer, list):
        return _each_element(evaluator, "CHOOSE", code, nodes[1:], scope)
    if not isinstance(answer, float):
        return Known(answer)
    return _branch(evaluator, nodes[int(answer)], scope)


def _if_error(name: str, evaluator: "Evaluator", nodes: Sequence[Node], scope: Scope) -> Operand:
    if len(nodes) != 2:
        return error(VALUE)
    failures = len(evaluator.failures)
    tried = evaluator.as_value(nodes[0], scope)
    if scope.array and evaluator.is_array(tried):
        return evaluator.native(name, [tried, evaluator.as_value(nodes[1], scope)])
    value = evaluator.value(tried)
    caught = isinstance(value, ErrorValue) and (name == "IFERROR" or value.code == NA)
    if caught:
        del evaluator.failures[failures:]
    elif value is not None and not isinstance(value, list):
        return Known(value)
    return evaluator.native(name, [Known(value), evaluator.as_value(nodes[1], scope)])


FORMS: dict[str, Form] = {
    "IF": _if,
    "CHOOSE": _choose,
    "IFERROR": partial(_if_error, "IFERROR"),
    "IFNA": partial(_if_error, "IFNA"),
}
