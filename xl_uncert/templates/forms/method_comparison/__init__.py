"""Two methods on the same samples: paired t, Bland–Altman, a regression, and the joint test."""

from xl_uncert.templates.forms.method_comparison.form import TEMPLATE

__all__ = ["TEMPLATE"]
