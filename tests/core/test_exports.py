"""Whatever a public name hands to its caller has a public name too."""

import inspect
from typing import get_args, get_type_hints

import pytest

from xl_uncert.core import calibration, errors, quality, uncertainty, validation

PUBLIC = [
    getattr(package, name)
    for package in (calibration, quality, uncertainty, validation)
    for name in package.__all__
]


def our_classes(hint):
    is_ours = inspect.isclass(hint) and hint.__module__.startswith("xl_uncert")
    return {hint} if is_ours else set().union(*map(our_classes, get_args(hint)))


@pytest.mark.parametrize("public", PUBLIC, ids=lambda public: public.__name__)
def test_the_types_of_fields_arguments_and_results_are_exported(public):
    hints = [hint for name, hint in get_type_hints(public).items() if not name.startswith("_")]
    for name, member in vars(public).items():
        function = getattr(member, "fget", getattr(member, "func", member))
        if inspect.isfunction(function) and not name.startswith("_"):
            hints += get_type_hints(function).values()
    assert set().union(*map(our_classes, hints)) <= {*PUBLIC, errors.OutOfRangeError}
