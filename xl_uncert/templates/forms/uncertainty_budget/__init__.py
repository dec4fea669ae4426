"""An uncertainty budget by the GUM, beside a Monte Carlo simulation of the same model."""

from xl_uncert.templates.forms.uncertainty_budget.form import TEMPLATE

__all__ = ["TEMPLATE"]
