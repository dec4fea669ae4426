"""Results with expanded uncertainties. Among ten or more, the last is far off and left out."""

import random

from xl_uncert.importing.data import Data


def made_up(rows):
    generator = random.Random(rows)
    us = [round(generator.uniform(0.1, 0.3), 2) for _ in range(rows)]
    results = [round(generator.gauss(10, u), 2) for u in us]
    results[-1] += 2 * (rows >= 10)
    columns = {
        "Participants": [f"L{number:03}" for number in range(1, rows + 1)],
        "Results": results,
        "Expanded_uncertainties": [2 * u for u in us],
        "In_consensus": [None] * (rows - 1) + ["no" if rows >= 10 else None],
    }
    return Data(columns, {"Quantity": "Lead", "Unit": "mg/kg", "Sigma": 0.25})
