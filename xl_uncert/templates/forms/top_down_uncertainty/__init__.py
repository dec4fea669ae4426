"""Measurement uncertainty from quality control data (Nordtest TR 537, ISO 11352)."""

from xl_uncert.templates.forms.top_down_uncertainty.form import TEMPLATE

__all__ = ["TEMPLATE"]
