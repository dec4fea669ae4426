"""The results page of a calibration certificate."""

from xl_uncert.templates.forms.instrument_calibration.form import TEMPLATE

__all__ = ["TEMPLATE"]
