"""A control chart of single results, with run rules."""

from xl_uncert.templates.forms.control_chart.form import TEMPLATE

__all__ = ["TEMPLATE"]
