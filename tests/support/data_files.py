"""Reading text or bytes as `xl-uncert new --data` reads a file."""

import tempfile
from pathlib import Path

import pytest

from xl_uncert.importing.data import DataError
from xl_uncert.importing.table import Options, read_table
from xl_uncert.templates.forms import TEMPLATES


def read(template, content, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data")
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return TEMPLATES[template].layout.read(read_table(path, Options(**options)))


def refusal(template, content, **options):
    with pytest.raises(DataError) as caught:
        read(template, content, **options)
    return str(caught.value)
