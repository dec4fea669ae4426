"""Functions with an `item`: a table of key, value and meaning, or one value of it."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from xl_uncert.core.errors import RefusalError
from xl_uncert.formulas.values import NA, ErrorValue, Result, Value
from xl_uncert.functions.reading.scalars import as_key, choose
from xl_uncert.functions.results import as_cell, as_error, dof_cell

ExtraRows = Mapping[str, tuple[object, str]]


@dataclass(frozen=True)
class Report:
    """The items of a function. Each key is an attribute of the core's result.

    An attribute that is None shows as #N/A, with `undefined` as the reason; a property may
    instead raise its own reason. Only the item asked for is read, so a property may be costly.
    """

    meanings: Mapping[str, str]
    undefined: str | Mapping[str, str] = ""
    # Keys that only some results have: a pattern for them, and their meaning for the reference.
    extra_keys: Mapping[str, str] = field(default_factory=dict)
    # Keys that were added after those, and whose rows therefore stand below them.
    last_keys: tuple[str, ...] = ()
    # The user may name keys, as the parameters of a formula, so only `select` can refuse one.
    any_key: bool = False
    # For each key that needs an optional argument, the name of that argument.
    needs: Mapping[str, str] = field(default_factory=dict)

    def check(self, item: Value) -> str:
        """The key that `item` names. This runs before the calculation, which may be long."""
        patterns = [".+"] if self.any_key else self.extra_keys
        if isinstance(item, str) and any(re.fullmatch(p, as_key(item)) for p in patterns):
            return as_key(item)
        return choose(item, self.meanings, "item")

    def select(
        self,
        result: object,
        item: str | None,
        extra: ExtraRows | None = None,
        omitted: Collection[str] = (),
    ) -> Result:
        """The value of `item`, or without one the whole table.

        `extra` has further rows, as (value, meaning). `omitted` names the optional arguments that
        were not given; the items that need them are left out of the table.
        """
        extra = extra or {}
        if item is None:
            rows = [
                [key, self._value(result, key), text]
                for key, text in self.meanings.items()
                if self.needs.get(key) not in omitted
            ]
            rows += [[key, self._cell(key, raw), text] for key, (raw, text) in extra.items()]
            return sorted(rows, key=lambda row: row[0] in self.last_keys)
        if self.needs.get(item) in omitted:
            return ErrorValue(NA, f'item is "{item}", which needs the argument {self.needs[item]}.')
        if item in self.meanings:
            return self._value(result, item)
        values = {as_key(key): raw for key, (raw, _) in extra.items()}
        return self._cell(item, values[choose(item, [*self.meanings, *values], "item")])

    def _value(self, result: object, key: str) -> Value:
        try:
            return self._cell(key, getattr(result, key))
        except RefusalError as refusal:
            return as_error(refusal)

    def _cell(self, key: str, value: object) -> Value:
        if key == "dof" and isinstance(value, float):
            value = dof_cell(value)
        if value is None or (isinstance(value, float) and math.isnan(value)):
            why = self.undefined if isinstance(self.undefined, str) else self.undefined.get(key)
            return ErrorValue(NA, f"The data leave {key} undefined{f': {why}' if why else ''}.")
        return as_cell(value)


def omitted(**arguments: object) -> list[str]:
    """The names of the optional arguments that were not given, for `Report.select`."""
    return [name for name, value in arguments.items() if value is None]
