"""How often chance alone gives a finding on a certificate, a comparison or a control chart.

    python -m benchmarks.chance_signals

The exit status is 1 if a real workbook disagrees with the simulation of its test.
"""

import sys

from benchmarks.false_alarms import SETS, rates, workbook_agrees
from tests.oracles.chance_signals import CERTIFICATES, COMPARISON, comparison_scores, marked_share
from tests.support.false_alarms import simulate

POINTS = (6, 12, 21, 100)
BASELINES = (None, 100, 60, 20)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main() -> int:
    row("Amber % / slips caught %", *(f"{points} points" for points in POINTS))
    for name, scenario in {**CERTIFICATES, "comparison, χ² alone": COMPARISON}.items():
        row(name, *(rates(scenario, points) for points in POINTS))
    beyond = [abs(comparison_scores(simulate(COMPARISON, n, SETS)[0])[1]) > 1 for n in POINTS]
    row("comparison, En beyond 1, % of results", *(f"{100 * each.mean():.1f}" for each in beyond))
    row("comparison, any such, %", *(f"{100 * each.any(axis=1).mean():.0f}" for each in beyond))
    print()
    row("One result marked in", *(f"Baseline of {n}" if n else "Exact limits" for n in BASELINES))
    for rules in ("basic", "western", "nelson"):
        row(rules, *(round(1 / marked_share(rules, n, 1000, 4000)) for n in BASELINES))
    agrees = all(map(workbook_agrees, CERTIFICATES.values()))
    print(f"\nThe certificate's workbook agrees with its simulation: {'yes' if agrees else 'NO'}")
    return int(not agrees)


if __name__ == "__main__":
    sys.exit(main())
