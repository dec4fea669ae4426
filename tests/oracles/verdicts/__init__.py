"""The tests behind the forms' verdicts, written anew for many data sets at once."""

from tests.oracles.verdicts import curves, pairs, replicates

SCENARIOS = dict(sorted((curves.SCENARIOS | pairs.SCENARIOS | replicates.SCENARIOS).items()))
