"""Reading text or bytes as `xl-uncert new --data` reads a file."""

import tempfile
from pathlib import Path

import pytest

from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.loading import DataFile
from xl_uncert.importing.options import AmbiguousDataError, Options
from xl_uncert.importing.reading import read_records
from xl_uncert.templates.forms import TEMPLATES


def records(template, content, fields=None, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data")
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        layout = TEMPLATES[template].layout if isinstance(template, str) else template
        return read_records(layout, DataFile(path), Options(**options), fields)


def read(template, content, **options):
    return records(template, content, **options)[()]


def choices(template, content, **options):
    """For each answer that is offered, its options."""
    with pytest.raises(AmbiguousDataError) as caught:
        records(template, content, **options)
    return [vars(choice.options) for choice in caught.value.choices]


def refusal(template, content, **options):
    with pytest.raises(DataError) as caught:
        records(template, content, **options)
    return str(caught.value)
