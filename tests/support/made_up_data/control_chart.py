"""Control results, with a date for each working day and a shift near the end."""

import random

from xl_uncert.importing.data import Data


def made_up(rows):
    generator = random.Random(rows)
    results = [round(generator.gauss(10, 0.2) + 0.45 * (row >= 90), 2) for row in range(rows)]
    dates = [46027.0 + row + 2 * (row // 5) for row in range(rows)]
    fields = {"Quantity": "Zinc", "Unit": "mg/L", "Baseline_last": min(rows, 30), "Max_RSD": 0.05}
    return Data({"Results": results, "Dates": dates}, fields)
