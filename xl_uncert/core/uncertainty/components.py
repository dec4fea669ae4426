"""Models over the rows of a budget, where a quantity may have several components of uncertainty.

Each row is an input with its quantity's value. A further component adds its deviation from that
value, so it keeps a distribution that depends on the value, such as the lognormal.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.models.maths import total
from xl_uncert.core.uncertainty.models.model import Model, Term, assemble


@np.errstate(all="ignore")
def over_components(model: Model, rows: Sequence[Input]) -> Model:
    """A model of quantities, as one of `rows`. Rows of one name are components of one quantity."""
    terms = [Term() for _ in rows]
    quantities: dict[str, Any] = {}
    for row, term in zip(rows, terms, strict=True):
        known = quantities.get(row.name)
        quantities[row.name] = term if known is None else known + (term - row.value)
    slots = [*(quantities[name] for name in model.names), *map(np.float64, model.constants)]
    for (operation, operands), origin in zip(model.steps, model.origins, strict=True):
        slots.append(operation(*[slots[slot] for slot in operands]))
        if isinstance(slots[-1], Term):
            slots[-1].origin = origin
    split = assemble(slots[model.output], [row.name for row in rows], terms)
    return replace(
        model,
        names=split.names,
        constants=split.constants,
        steps=split.steps,
        output=split.output,
        origins=split.origins,
    )


def linear_model(rows: Sequence[Input], sensitivities: Sequence[float]) -> Model:
    """y = Σ cᵢxᵢ, in which the value of each quantity counts once."""
    terms = [Term() for _ in rows]
    seen: set[str] = set()
    parts = []
    for row, term, sensitivity in zip(rows, terms, sensitivities, strict=True):
        part = term - row.value if row.name in seen and row.value else term
        parts.append(part if sensitivity == 1 else sensitivity * part)
        seen.add(row.name)
    return assemble(total(parts), [row.name for row in rows], terms)
