"""The examples and templates in `workbooks/`, and whether a file there is out of date."""

import io
import math
import re
import zipfile
from collections.abc import Callable, Iterator
from itertools import zip_longest
from pathlib import Path

from lxml import etree
from openpyxl import Workbook

from xl_uncert.recalc.batch.saving import save_workbook
from xl_uncert.templates.examples import EXAMPLES
from xl_uncert.templates.forms import TEMPLATES
from xl_uncert.templates.layout.document import calculated

# Processors and libraries differ in the last digits, which a residual magnifies.
_RELATIVE, _ROUNDING_NOISE = 1e-7, 1e-11
# They hold the time of writing and the version of openpyxl.
_VOLATILE_PARTS = ("docProps/core.xml", "docProps/app.xml")
_NUMBER = re.compile(r"-?\d+(\.\d*)?([eE][+-]?\d+)?")

BUILDERS: dict[str, Callable[[], Workbook]] = {
    **{f"examples/{name}.xlsx": build for name, build in EXAMPLES.items()},
    **{f"templates/{name}.xlsx": form.with_sample for name, form in TEMPLATES.items()},
}


def write_all(folder: Path) -> Iterator[Path]:
    """Writes each workbook that is missing or out of date, and yields its path."""
    for name, build in BUILDERS.items():
        path, content = folder / name, calculated(build()).content
        if not path.exists() or first_difference(path.read_bytes(), content):
            save_workbook(path, content)
            yield path


def first_difference(old: bytes, new: bytes) -> str:
    """Where the content of two files differs by more than rounding; "" if nowhere."""
    for (*was, old_text), (*now, new_text) in zip_longest(
        _elements(old), _elements(new), fillvalue=("the end", "")
    ):
        if was != now or not _same(old_text, new_text):
            return f"{was} {old_text!r} has become {now} {new_text!r}"
    return ""


def _elements(content: bytes) -> Iterator[tuple[str, str]]:
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        for part in sorted(set(package.namelist()).difference(_VOLATILE_PARTS)):
            for element in etree.fromstring(package.read(part)).iter():
                name = etree.QName(element).localname
                yield f"{part} {name} {sorted(element.items())}", element.text or ""


def _same(old: str, new: str) -> bool:
    if old != new and _NUMBER.fullmatch(old) and _NUMBER.fullmatch(new):
        return math.isclose(float(old), float(new), rel_tol=_RELATIVE, abs_tol=_ROUNDING_NOISE)
    return old == new
