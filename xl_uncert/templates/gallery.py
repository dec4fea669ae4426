"""`python -m xl_uncert.templates.gallery docs` writes the manual's gallery, with its pictures."""

import subprocess
import sys
from pathlib import Path

from xl_uncert.soffice import Converter
from xl_uncert.templates.forms import TEMPLATES
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout.document import calculated

_INTRODUCTION = """# Gallery

Each picture is the first page of a [template](templates.md) with its sample data, as LibreOffice
prints it. The data follow on a page of their own. `xl-uncert new NAME` makes the workbook.
"""
_DOTS_AN_INCH = 80
# In dots: an A4 page without its footer, which names a temporary file.
_HEIGHT = 890


def write_gallery(folder: Path) -> None:
    pictures = folder / "images" / "gallery"
    pictures.mkdir(parents=True, exist_ok=True)
    books = [calculated(template.with_sample()).content for template in TEMPLATES.values()]
    with Converter() as converter:
        pdfs = converter.convert(books, ".xlsx", "pdf")
    options = ["-png", "-singlefile", "-r", str(_DOTS_AN_INCH), "-H", str(_HEIGHT)]
    for name, pdf in zip(TEMPLATES, pdfs, strict=True):
        subprocess.run(["pdftoppm", *options, "-", pictures / name], input=pdf, check=True)
    sections = "".join(map(_section, TEMPLATES.values()))
    (folder / "gallery.md").write_text(_INTRODUCTION + sections, encoding="utf-8", newline="\n")


def _section(template: Template) -> str:
    picture = f"![The record of {template.name}](images/gallery/{template.name}.png)"
    return f"\n## {template.name}\n\n{template.summary}.\n\n{picture}\n"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Usage: python -m xl_uncert.templates.gallery FOLDER")
    write_gallery(Path(sys.argv[1]))
