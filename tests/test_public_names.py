"""Every public function is documented, and what its example returns is fit to keep and to show."""

import doctest
import inspect
import pickle
import re
from importlib import import_module

import pytest

from tests.released.interface import PUBLIC_MODULES

FUNCTIONS = [
    getattr(module, name)
    for module in map(import_module, PUBLIC_MODULES)
    for name in module.__all__
    if inspect.isfunction(inspect.unwrap(getattr(module, name)))
]
each_function = pytest.mark.parametrize("function", FUNCTIONS, ids=lambda each: each.__name__)


@each_function
def test_the_docstring_has_every_parameter_the_result_and_an_example(function):
    sections = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(function), flags=re.M)
    text = dict(zip(sections[1::2], sections[2::2], strict=True))
    listed = " ".join(line.split(":")[0] for line in re.findall(r"^\S.*", text["Parameters"], re.M))
    assert set(inspect.signature(function).parameters) == set(re.findall(r"\w+", listed))
    assert text["Returns"].strip()
    assert ">>> " in text["Examples"]


@each_function
def test_the_result_can_be_pickled_and_has_a_short_repr(function):
    results = []

    def recording(*arguments, **keywords):
        results.append(function(*arguments, **keywords))
        return results[-1]

    names = vars(inspect.getmodule(function)) | {function.__name__: recording}
    examples = doctest.DocTestParser().get_doctest(inspect.getdoc(function), names, "", "", 0)
    assert doctest.DocTestRunner().run(examples).failed == 0
    assert results
    for result in results:
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
        parts = result if isinstance(result, list | tuple | dict) else [result]
        assert all(len(repr(part)) < 500 for part in parts)
