"""The earlier home of `read_model`."""

from xl_uncert.functions.cell_models import read_model

__all__ = ["read_model"]
