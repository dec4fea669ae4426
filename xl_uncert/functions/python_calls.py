"""Worksheet functions for a Python script: keywords, DataFrames, and reports as mappings."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from xl_uncert.core import number_text
from xl_uncert.formulas.values import NA, VALUE, ErrorValue, FormulaError
from xl_uncert.functions.calling import evaluate
from xl_uncert.functions.registry import all_functions

_PLAIN = frozenset({list, tuple, float, int, str, bool, type(None)})


def call(name: str, *arguments: object, **keywords: object) -> Any:
    """Call a worksheet function, as a formula in a cell would.

    Parameters
    ----------
    name
        The function's name, such as "PI_LOWER".
    *arguments, **keywords
        Numbers, text, lists, lists of rows, numpy arrays, and pandas Series and DataFrames. None
        is an omitted argument or an empty cell, and so is a masked value or a value that pandas
        calls missing. A table is read as in a sheet, so **each column is a group**. A DataFrame's
        headings are read, and its index is not.

    Returns
    -------
    object
        One value, or a list of rows. Inside a table, an error is an `ErrorValue`.

    Raises
    ------
    FormulaError
        Where the cell would show an error.

    Examples
    --------
    >>> volts, bars = [1, 2.5, 3.1, 3.7, 5], [0, 5, 10, 15, 20]
    >>> round(call("PI_LOWER", 10, known_ys=volts, known_xs=bars, level=0.99), 3)
    1.148
    """
    if keywords:
        arguments = _in_order(name, arguments, keywords)
    if not _PLAIN.issuperset(map(type, arguments)):
        _require_same_order(arguments)
        arguments = tuple(map(_as_cells, arguments))
    result = evaluate(name, arguments)
    if isinstance(result, ErrorValue):
        raise FormulaError(result.code, result.cause)
    return result


def report(name: str, *arguments: object, **keywords: object) -> dict[str, Any]:
    """Call a worksheet function that has items, and get all of them by their keys.

    Parameters
    ----------
    name, *arguments, **keywords
        As for `call`, without an `item`.

    Returns
    -------
    dict
        Each item's value. One that the data leave undefined is an `ErrorValue`.

    Examples
    --------
    >>> fit = report("CAL_FIT", known_ys=[1, 2.5, 3.1, 3.7, 5], known_xs=[0, 5, 10, 15, 20])
    >>> round(fit["slope"], 3), fit["n"]
    (0.184, 5)
    """
    function = all_functions().get(name.strip().upper())
    if function and not function.report:
        raise TypeError(f"{function.name} has no items; use call.")
    rows = call(name, *arguments, **keywords)
    if not isinstance(rows, list):
        raise TypeError("report gives every item; for one item, use call.")
    return {key: value for key, value, _ in rows}


def _in_order(
    name: str, arguments: Sequence[object], keywords: Mapping[str, object]
) -> tuple[object, ...]:
    function = all_functions().get(name.strip().upper())
    if function is None:
        return ()
    names = [argument.name for argument in function.arguments]
    for keyword in keywords:
        if keyword not in names:
            raise TypeError(f"{function.signature} has no argument {keyword}.")
        if keyword in names[: len(arguments)]:
            raise TypeError(f"{function.signature} was given {keyword} twice.")
    return (*arguments, *(keywords.get(each) for each in names[len(arguments) :]))


def _is_pandas(given: object) -> bool:
    return hasattr(given, "iloc") and hasattr(given, "isna")


def _require_same_order(arguments: Sequence[Any]) -> None:
    """pandas pairs rows by their labels, and a sheet by their position."""
    first, *others = [each.index for each in arguments if _is_pandas(each)] or [[]]
    for index in others:
        if not index.equals(first) and len(index) == len(first) and index.isin(first).any():
            raise FormulaError(
                NA,
                "Two arguments share labels of their index, but not in the same rows. Take both "
                "from one DataFrame, or pair them by position with to_numpy().",
            )


def _as_cells(given: Any) -> object:
    if isinstance(given, np.ndarray | np.generic) and given.dtype.kind in "mM":
        # Left in nanoseconds, they would become plain whole numbers.
        if given.dtype.kind == "m":
            raise FormulaError(VALUE, "A duration must be given as a number, in a unit you choose.")
        return given.astype("datetime64[us]").tolist()
    if not _is_pandas(given):
        return given
    cells = given.astype(object).where(given.notna(), None).to_numpy().tolist()
    if given.ndim == 1 or given.shape[1] == 1:
        return cells
    labels = list(given.columns)
    # Labels such as 0, 1, 2 would be taken for a row of data.
    is_headed = any(isinstance(each, str) and number_text.is_heading(each) for each in labels)
    return [labels, *cells] if is_headed else cells
