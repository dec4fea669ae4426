"""A thermometer whose error grows with the temperature, read three times at each point."""

import random

from xl_uncert.importing.data import Data


def made_up(rows):
    generator = random.Random(rows)
    references = [-20.0 + 2 * row for row in range(rows)]
    readings = {
        f"Readings_{n}": [round(generator.gauss(1.002 * each, 0.02), 2) for each in references]
        for n in (1, 2, 3)
    }
    fields = {"Quantity": "Temperature", "Unit": "°C", "Resolution": 0.01}
    return Data(
        {"References": references, **readings},
        {**fields, "Reference_expanded": 0.03, "Tolerance": 0.3},
    )
