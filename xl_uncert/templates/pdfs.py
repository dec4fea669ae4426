"""Records as PDF, which LibreOffice makes."""

from collections.abc import Mapping
from pathlib import Path

from xl_uncert.soffice import Converter
from xl_uncert.xlsx.package import Package, escape

_FILE_NAME = "&F"


def as_pdfs(contents: Mapping[Path, bytes]) -> dict[Path, bytes]:
    """Each PDF under the path beside its workbook. Raises SofficeError."""
    copies = [_with_name_in_footer(content, path.name) for path, content in contents.items()]
    with Converter() as converter:
        pdfs = converter.convert(copies, ".xlsx", "pdf")
    return {path.with_suffix(".pdf"): pdf for path, pdf in zip(contents, pdfs, strict=True)}


def _with_name_in_footer(content: bytes, name: str) -> bytes:
    """LibreOffice sees only a copy, and would print the name of that."""
    package = Package(content)
    shown = escape(name).replace("&", "&&")
    for relation in package.relations("xl/workbook.xml").values():
        if relation.kind == "worksheet":
            root = package.parse(relation.part)
            for footer in root.iterfind("{*}headerFooter/{*}oddFooter"):
                footer.text = (footer.text or "").replace(_FILE_NAME, shown)
            package.replace(relation.part, root)
    return package.content()
