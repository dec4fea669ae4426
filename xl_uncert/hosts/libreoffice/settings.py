"""A LibreOffice profile's settings, edited as text so that the user's own stay as they were."""

import re
from collections.abc import Callable
from pathlib import Path

from xl_uncert.hosts.files import read, write

_END = b"</oor:items>"


class Settings:
    """The items at and below one `path` of the configuration."""

    def __init__(self, profile: Path, path: str) -> None:
        self.file = profile / "user" / "registrymodifications.xcu"
        pattern = rf'<item oor:path="{re.escape(path)}.*?</item>(?:\r?\n)?'
        self._item = re.compile(pattern.encode(), re.S)

    def items(self) -> list[bytes]:
        return self._item.findall(self._content())

    def add(self, item: str) -> bool:
        """False if the file is missing or cut short."""
        if _END not in (content := self._content()):
            return False
        write(self.file, content.replace(_END, item.encode() + _END))
        return True

    def remove(self, is_ours: Callable[[bytes], bool]) -> None:
        content = self._content()
        kept = self._item.sub(lambda item: b"" if is_ours(item[0]) else item[0], content)
        if kept != content:
            write(self.file, kept)

    def _content(self) -> bytes:
        return read(self.file) if self.file.is_file() else b""
