"""Assuring results: the risk of a decision rule, comparisons, drift and control charts."""

from xl_uncert.core.quality.consensus import Consensus, Equivalence, consensus_value
from xl_uncert.core.quality.control import ControlLimits, control_limits, control_rules
from xl_uncert.core.quality.drift import Drift, drift_fit
from xl_uncert.core.quality.proficiency import (
    RobustStatistics,
    Scores,
    proficiency_scores,
    robust_statistics,
)
from xl_uncert.core.quality.risk import Risk, decision_risk, target_guard_band

__all__ = [
    "Consensus",
    "ControlLimits",
    "Drift",
    "Equivalence",
    "Risk",
    "RobustStatistics",
    "Scores",
    "consensus_value",
    "control_limits",
    "control_rules",
    "decision_risk",
    "drift_fit",
    "proficiency_scores",
    "robust_statistics",
    "target_guard_band",
]
