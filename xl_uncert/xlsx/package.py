"""The zip file behind a workbook. Its content is not trusted: see `_parser` and `_refuse_other`."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, count
from typing import IO, NamedTuple
from urllib.parse import unquote

from lxml import etree

from xl_uncert.core.limits import UNPACKED_MEGABYTES
from xl_uncert.xlsx.errors import FileError

Element = etree._Element

OLE_SIGNATURE = bytes.fromhex("D0CF11E0A1B11AE1")
_CONTENT_TYPES = "[Content_Types].xml"
_NO_RELATIONS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
)
_SAVE_AS = "Open it in Excel or LibreOffice and save it as .xlsx."
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError)
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Relation(NamedTuple):
    """`kind` is the last word of the type, such as `worksheet`. `part` may be an outside path."""

    kind: str
    part: str


def damaged(detail: str) -> FileError:
    return FileError(
        f"The file is damaged: {detail}. Restore it from a backup, or try Open and Repair in Excel."
    )


def check_size(size: int) -> None:
    if size > UNPACKED_MEGABYTES.most * 1_000_000:
        raise FileError(
            f"The workbook unpacks to more than the limit of {UNPACKED_MEGABYTES}. "
            "Split it, or delete what it does not need."
        )


def unescape(text: str) -> str:
    """Text as the user sees it. Files write what XML cannot hold as `_x000D_`."""
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def escape(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def namespace_of(element: Element) -> str:
    """Such as `{http://...}`, to put before a tag. Strict files have their own."""
    return element.tag[: element.tag.find("}") + 1]


def relation_id(element: Element) -> str:
    return next((str(value) for key, value in element.items() if str(key).endswith("}id")), "")


def is_true(attribute: str | None) -> bool:
    return attribute in ("1", "true")


class Package:
    """Parts that are not replaced or removed are written back byte for byte."""

    def __init__(self, content: bytes) -> None:
        _refuse_other(content)
        self._content = content
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except _ZIP_FAULTS:
            raise damaged("it is cut short or has been altered") from None
        entries = self._zip.infolist()
        # zipfile never reads past a declared size, so the declared sizes bound the memory.
        check_size(sum(entry.file_size for entry in entries))
        if any(entry.flag_bits & 1 for entry in entries):
            raise _password_protected()
        self._entries = {_key(entry.filename): entry for entry in entries}
        if len(self._entries) < len(entries):
            raise damaged("it holds two parts with the same name")
        self._changed: dict[str, bytes | None] = {}
        if "mimetype" in self:
            raise FileError(f"This is an OpenDocument file (.ods). {_SAVE_AS}")
        if "xl/workbook.bin" in self:
            raise FileError(f"This is a binary workbook (.xlsb). {_SAVE_AS}")

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    @property
    def is_signed(self) -> bool:
        return any(part.startswith("_xmlsignatures/") for part in self._entries)

    def read(self, part: str) -> bytes:
        if part not in self:
            raise damaged(f"its part {part} is missing")
        return self._read(_key(part))

    def pieces(self, part: str) -> Iterator[bytes]:
        """A part as it is in the file, a megabyte at a time, for a reader that may stop early."""
        if part not in self:
            raise damaged(f"its part {part} is missing")
        with self._open(self._entries[_key(part)]) as stream:
            while piece := stream.read(1_000_000):
                yield piece

    def parse(self, part: str) -> Element:
        try:
            root = etree.fromstring(self.read(part), _parser())
        except etree.XMLSyntaxError:
            raise damaged(f"its part {part} is not well-formed XML") from None
        if root.getroottree().docinfo.internalDTD is not None:
            raise damaged(f"its part {part} declares XML entities, which no workbook does")
        return root

    def relations(self, part: str) -> dict[str, Relation]:
        """What a part refers to, by id; "" is the package itself."""
        if relations_part(part) not in self:
            return {}
        found = {}
        for element in self.parse(relations_part(part)).iterchildren("{*}Relationship"):
            target = unquote(element.get("Target", ""))
            if element.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), target))
            kind = element.get("Type", "").rpartition("/")[2]
            found[element.get("Id", "")] = Relation(kind, target.lstrip("/"))
        return found

    def replace(self, part: str, root: Element) -> None:
        self._entries.setdefault(_key(part), zipfile.ZipInfo(part))
        self._changed[_key(part)] = etree.tostring(
            root.getroottree(), encoding="UTF-8", xml_declaration=True, standalone=True
        )

    def add(self, wanted: str, root: Element, content_type: str) -> str:
        """Add a part, and give its name: the `wanted` one, with another number if that is taken."""
        types = self.parse(_CONTENT_TYPES)
        listed = {_key(element.get("PartName", "")) for element in types}
        stem = wanted.removesuffix(".xml").removesuffix("1")
        part = next(
            name
            for name in chain([wanted], (f"{stem}{number}.xml" for number in count(2)))
            if not (name in self or relations_part(name) in self or _key(name) in listed)
        )
        self.replace(part, root)
        attributes = {"PartName": "/" + part, "ContentType": content_type}
        etree.SubElement(types, namespace_of(types) + "Override", attributes)
        self.replace(_CONTENT_TYPES, types)
        return part

    def relate(self, owner: str, part: str, relation_type: str) -> str:
        """Make `owner` refer to a part, and give the id by which it does."""
        listing = relations_part(owner)
        root = self.parse(listing) if listing in self else etree.fromstring(_NO_RELATIONS)
        taken = {element.get("Id") for element in root}
        identity = next(name for name in map("rId{}".format, count(1)) if name not in taken)
        target = posixpath.relpath("/" + part, "/" + posixpath.dirname(owner))
        attributes = {"Id": identity, "Type": relation_type, "Target": target}
        etree.SubElement(root, namespace_of(root) + "Relationship", attributes)
        self.replace(listing, root)
        return identity

    def remove(self, owner: str, identity: str) -> None:
        """Take out the part that `owner` refers to by this id, and every mention of it."""
        part = self.relations(owner)[identity].part
        self._drop_children(relations_part(owner), "Id", identity)
        self._drop_children(_CONTENT_TYPES, "PartName", "/" + part)
        self._changed[_key(part)] = self._changed[_key(relations_part(part))] = None

    def content(self) -> bytes:
        """The file as it now is. Every part is read, so that damage in any of them shows."""
        if not self._changed:
            for key in self._entries:
                self._read(key)
            return self._content
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as copy:
            for key, entry in self._entries.items():
                if self._changed.get(key, b"") is not None:
                    info = zipfile.ZipInfo(
                        entry.filename, max(entry.date_time, (1980, 1, 1, 0, 0, 0))
                    )
                    info.external_attr = entry.external_attr
                    copy.writestr(info, self._read(key), zipfile.ZIP_DEFLATED, compresslevel=4)
        return buffer.getvalue()

    def _read(self, key: str) -> bytes:
        if (changed := self._changed.get(key)) is not None:
            return changed
        with self._open(self._entries[key]) as stream:
            return stream.read(self._entries[key].file_size + 1)

    @contextmanager
    def _open(self, entry: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged(f"its part {entry.filename} is packed in a way that Excel does not use")
        try:
            with self._zip.open(entry) as stream:
                yield stream
        except _ZIP_FAULTS:
            raise damaged(f"its part {entry.filename} cannot be unpacked") from None

    def _drop_children(self, part: str, attribute: str, value: str) -> None:
        root = self.parse(part)
        for child in list(root):
            if child.get(attribute, "").casefold() == value.casefold():
                root.remove(child)
        self.replace(part, root)


def relations_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", name + ".rels")


def _key(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").casefold()


def _parser() -> etree.XMLParser:
    return etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)


def _password_protected() -> FileError:
    return FileError(
        "The workbook is protected by a password. Open it in Excel and save a copy without one."
    )


def _refuse_other(content: bytes) -> None:
    if content.startswith(OLE_SIGNATURE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise _password_protected()
        raise FileError(
            "This is an Excel 97-2003 file (.xls), or a workbook protected by a password. "
            "Open it in Excel and save it as .xlsx, without a password."
        )
    if not content:
        raise damaged("it is empty")
    if not content.startswith(b"PK"):
        raise FileError(f"This is not an .xlsx workbook, or it is damaged. {_SAVE_AS}")
