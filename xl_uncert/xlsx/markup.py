"""Making new XML in the namespaces of a workbook, which are others in a Strict file."""

from typing import Any, NamedTuple, Self

from lxml import etree

from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Element, Package, namespace_of

SPREADSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"

_STRICT = "http://purl.oclc.org/ooxml/"
_RELATIONS = "officeDocument/relationships"


class Markup(NamedTuple):
    is_strict: bool

    @classmethod
    def of(cls, book: Book) -> Self:
        return cls(_STRICT in book.root.tag)

    @property
    def id(self) -> str:
        """The attribute that holds a relation's id."""
        return self.tag(_RELATIONS, "id")

    def namespace(self, path: str) -> str:
        """`path` is such as `drawingml/chart`."""
        usual = "http://schemas.openxmlformats.org/" + path.replace("/", "/2006/")
        return _STRICT + path if self.is_strict else usual

    def tag(self, path: str, name: str) -> str:
        return f"{{{self.namespace(path)}}}{name}"

    def root(self, path: str, name: str) -> Element:
        paths: dict[Any, str] = {None: path, "r": _RELATIONS}
        namespaces = {prefix: self.namespace(each) for prefix, each in paths.items()}
        return etree.Element(self.tag(path, name), nsmap=namespaces)

    def relate(self, package: Package, owner: str, part: str, kind: str) -> str:
        return package.relate(owner, part, f"{self.namespace(_RELATIONS)}/{kind}")


def add_child(parent: Element, tag: str, /, **attributes: object) -> Element:
    """A new last child. A tag without a namespace gets the parent's."""
    whole = tag if tag.startswith("{") else namespace_of(parent) + tag
    return etree.SubElement(parent, whole, {key: str(value) for key, value in attributes.items()})
