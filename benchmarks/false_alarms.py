"""How often each form turns amber: on flawless data, and with one slip of ten standard deviations.

    python -m benchmarks.false_alarms [SCENARIO...]

The last column says whether the real workbook agrees with the simulation on the data sets nearest
to each test's limit, and on some with a slip. The exit status is 1 if one does not.
"""

import sys

from tests.oracles.verdicts import SCENARIOS
from tests.support.false_alarms import (
    Scenario,
    agrees_with_workbook,
    amber_rate,
    simulate,
    statuses,
)

SETS = 4000
SLIPS_IN_WORKBOOK = 2


def rates(scenario: Scenario, points: int) -> str:
    if points not in scenario.sizes:
        return ""
    alarms, caught = (amber_rate(scenario, points, SETS, slip) for slip in (False, True))
    return f"{100 * alarms:.1f} / {100 * caught:.0f}"


def workbook_agrees(scenario: Scenario) -> bool:
    slipped = simulate(scenario, 21, SLIPS_IN_WORKBOOK, with_slip=True)
    pairs = (statuses(scenario, *slipped, index) for index in range(SLIPS_IN_WORKBOOK))
    return agrees_with_workbook(scenario, 21, SETS) and all(a == b for a, b in pairs)


def main() -> int:
    print("| Form |", " | ".join(f"{points} points" for points in Scenario.sizes), "| Agrees |")
    failures = 0
    for name in sys.argv[1:] or SCENARIOS:
        scenario = SCENARIOS[name]
        cells = " | ".join(rates(scenario, points) for points in Scenario.sizes)
        agrees = workbook_agrees(scenario)
        failures += not agrees
        print(f"| {name} | {cells} | {'yes' if agrees else 'NO'} |", flush=True)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
