"""Measurement uncertainty: the GUM (JCGM 100), Monte Carlo (JCGM 101) and conformity (JCGM 106)."""

from xl_uncert.core.uncertainty.combination import (
    combined_uncertainty,
    coverage_factor,
    effective_dof,
)
from xl_uncert.core.uncertainty.conformity import Conformance, assess_conformance
from xl_uncert.core.uncertainty.covariance import (
    as_correlations,
    output_covariance,
    type_a_covariance,
)
from xl_uncert.core.uncertainty.inputs import Input
from xl_uncert.core.uncertainty.models.model import Model, Step
from xl_uncert.core.uncertainty.models.operations import Operation
from xl_uncert.core.uncertainty.models.text import parse_model
from xl_uncert.core.uncertainty.propagation import output_correlation, propagate
from xl_uncert.core.uncertainty.results import BudgetLine, Propagation
from xl_uncert.core.uncertainty.simulation.monte_carlo import (
    Histogram,
    Simulation,
    simulate,
    simulate_histogram,
)
from xl_uncert.core.uncertainty.standard import (
    u_arcsine,
    u_certificate,
    u_rectangular,
    u_resolution,
    u_triangular,
    u_type_a,
)
from xl_uncert.core.uncertainty.statement import format_result
from xl_uncert.core.uncertainty.units.text_models import parse_model_with_units

__all__ = [
    "BudgetLine",
    "Conformance",
    "Histogram",
    "Input",
    "Model",
    "Operation",
    "Propagation",
    "Simulation",
    "Step",
    "as_correlations",
    "assess_conformance",
    "combined_uncertainty",
    "coverage_factor",
    "effective_dof",
    "format_result",
    "output_correlation",
    "output_covariance",
    "parse_model",
    "parse_model_with_units",
    "propagate",
    "simulate",
    "simulate_histogram",
    "type_a_covariance",
    "u_arcsine",
    "u_certificate",
    "u_rectangular",
    "u_resolution",
    "u_triangular",
    "u_type_a",
]
