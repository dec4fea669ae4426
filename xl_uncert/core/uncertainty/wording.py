"""The sentences of a warning that the GUM and the Monte Carlo method share."""

from collections.abc import Iterable

from xl_uncert.core.uncertainty.measurement import Measurement

_MOST_LISTED = 5


def model_remarks(measurement: Measurement) -> list[str]:
    """What is worth knowing about a model, whichever method evaluates it."""
    model, sentences = measurement.model, []
    if unused := sorted(set(range(len(model.names))).difference(model.used)):
        sentences.append(f"The model does not use {listed(model.names[i] for i in unused)}.")
    if measurement.roundings:
        sentences.append(
            f"The value is rounded by {listed(measurement.roundings)}; u is that of the "
            "unrounded value, and leaves out the rounding error."
        )
    return [*sentences, *model.notes]


def listed(names: Iterable[str]) -> str:
    """Such as `a, b and c`, with each name once, and cut short if there are many."""
    shown = list(dict.fromkeys(names))
    if len(shown) > _MOST_LISTED:
        shown[_MOST_LISTED - 1 :] = [f"{len(shown) - _MOST_LISTED + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))
