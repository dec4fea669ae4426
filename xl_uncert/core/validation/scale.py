"""Whether scatter is constant, or in proportion to the level."""

from xl_uncert.core.arrays import Floats
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.scatter import EPSILON, reading_noise

SCALES = ("absolute", "relative")


def is_relative(scale: str) -> bool:
    if scale not in SCALES:
        raise WrongKindError(f'scale is "{scale}", but must be absolute or relative.')
    return scale == "relative"


def require_levels(values: Floats, name: str) -> None:
    if (wrong := values[values <= 0]).size:
        raise OutOfRangeError(
            f"{name} holds {wrong[0]:g}, but must be above 0 where scale is relative."
        )


def differences_of(first: Floats, second: Floats, scale: str = "absolute") -> tuple[Floats, Floats]:
    """first − second, if relative over the pair's mean, and how much of each may be rounding."""
    differences = first - second
    noise = reading_noise(first) + reading_noise(second) + EPSILON * abs(differences)
    if not is_relative(scale):
        return differences, noise
    means = first / 2 + second / 2
    if (wrong := means <= noise / 2).any():
        raise OutOfRangeError(
            f"first and second have the pair {first[wrong][0]:g} and {second[wrong][0]:g}, whose "
            "mean must be above 0 where scale is relative."
        )
    relative = differences / means
    return relative, noise / means * (1 + abs(relative)) + EPSILON * abs(relative)
