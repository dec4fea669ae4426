import random

from xl_uncert.importing.data import Data


def made_up(rows):
    """Two results a run and two runs a day, on at least five rows. The last is an outlier."""
    generator, places = random.Random(rows), range(max(rows, 5))
    results = [round(generator.gauss(10, 0.2), 3) for _ in places]
    results[-1] += 2 * (rows >= 10)
    return Data(
        {
            "Groups": [f"Day {1 + place // 4}" for place in places],
            "Subgroups": ["am" if place % 4 < 2 else "pm" for place in places],
            "Results": results,
        }
    )
