"""The reference case that each function carries, for the self-test and the function reference."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from xl_uncert.formulas.values import Value

Data = Mapping[str, Sequence[Value] | Sequence[Sequence[Value]]]


@dataclass(frozen=True)
class Example:
    """A formula that gives one value, and that value as an independent source has it.

    The formula has no `=`. In it `{name}` stands for the range that holds `data[name]`, a column
    or rows. `cells` fills fixed addresses in columns A to H, where text that starts with `=` is
    a formula. A number agrees within `tolerance` times its size, or times 1 if it is 0.

    `source` says where `expect` comes from, and `data_source` where the data do.
    """

    formula: str
    expect: Value
    source: str
    data: Data = field(default_factory=dict)
    cells: Mapping[str, Value] = field(default_factory=dict)
    tolerance: float = 1e-9
    data_source: str = "Made up"


def item_examples(
    formula: str,
    expected: Mapping[str, Value],
    source: str,
    data: Data | None = None,
    data_source: str = "Made up",
    tolerance: float = 1e-9,
) -> list[Example]:
    """One example for each item of a report. In the formula, `{item}` stands for the quoted key."""
    used = {name: cells for name, cells in (data or {}).items() if f"{{{name}}}" in formula}
    return [
        Example(
            formula.replace("{item}", f'"{key}"'), value, source, used, {}, tolerance, data_source
        )
        for key, value in expected.items()
    ]
