"""Results with their uncertainties against an assigned or a consensus value."""

from xl_uncert.templates.forms.comparison.form import TEMPLATE

__all__ = ["TEMPLATE"]
