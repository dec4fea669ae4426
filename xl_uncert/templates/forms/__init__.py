"""The templates: forms that a lab fills in and files. Each is the `TEMPLATE` of a module here."""

import pkgutil
from importlib import import_module

from xl_uncert.templates.forms.template import Template

_MODULES = (import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__))

TEMPLATES: dict[str, Template] = {
    module.TEMPLATE.name: module.TEMPLATE for module in _MODULES if hasattr(module, "TEMPLATE")
}
