"""What the results of the core share: a repr that fits on a line or two."""

from dataclasses import fields
from typing import Any, ClassVar

import numpy as np

_MOST_ENTRIES = 6


class ShortRepr:
    """The base of a dataclass that is declared with `repr=False`.

    Its repr has six digits, no long lists, and only the attributes in `_shown`, if that is set.
    """

    _shown: ClassVar[tuple[str, ...]] = ()

    def __repr__(self) -> str:
        record: Any = self
        public = [field.name for field in fields(record) if not field.name.startswith("_")]
        shown = self._shown or public
        parts = [f"{name}={_brief(getattr(self, name))}" for name in shown]
        if not set(public) <= set(shown):
            parts.append("...")
        return f"{type(self).__name__}({', '.join(parts)})"


def _brief(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, np.ndarray | tuple | list):
        if len(value) > _MOST_ENTRIES:
            return f"<{len(value):,} values>"
        return f"[{', '.join(map(_brief, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key!r}: {_brief(each)}" for key, each in value.items()) + "}"
    return repr(value.item() if isinstance(value, np.generic) else value)
