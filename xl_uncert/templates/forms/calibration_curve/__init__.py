"""A calibration curve with the tests of its shape, and unknown samples read back from it."""

from xl_uncert.templates.forms.calibration_curve.form import TEMPLATE

__all__ = ["TEMPLATE"]
