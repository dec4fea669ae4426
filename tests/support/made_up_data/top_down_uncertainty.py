import random

from xl_uncert.importing.data import Data


def made_up(rows):
    """One material, with control results and duplicates. The last result is an outlier."""
    generator = random.Random(rows)
    names = ("Results", "Controls", "Duplicates_1", "Duplicates_2")
    columns = {name: [round(generator.gauss(10, 0.2), 3) for _ in range(rows)] for name in names}
    columns["Results"][-1] += 2 * (rows >= 10)
    return Data(columns, {"Bias_method": "crm", "Reference": 10.1, "U_reference": 0.05})
