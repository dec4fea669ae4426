"""The setting by which LibreOffice runs our repair macro whenever it opens a document."""

import re
from pathlib import Path

from xl_uncert.hosts.libreoffice.library import PREFIX
from xl_uncert.hosts.libreoffice.settings import Settings

# An event runs one macro only, so we take the first that the user has left free.
_EVENTS = ("OnLoadFinished", "OnLoad")
_BINDINGS = "/org.openoffice.Office.Events/ApplicationEvents/Bindings"
_OURS = f"vnd.sun.star.script:Standard.{PREFIX}"
_ITEM = (
    f'<item oor:path="{_BINDINGS}"><node oor:name="{{}}" oor:op="replace">'
    f'<prop oor:name="BindingURL" oor:op="fuse"><value>{_OURS}Bridge.{PREFIX}OnLoad'
    "?language=Basic&amp;location=application</value></prop></node></item>\n"
)


class OpeningEvent:
    def __init__(self, profile: Path) -> None:
        self._settings = Settings(profile, _BINDINGS)
        self.file = self._settings.file

    def is_bound(self) -> bool:
        return any(map(_is_ours, self._settings.items()))

    def bind(self) -> bool:
        """False if the user's own macros have every suitable event."""
        self.unbind()
        items = self._settings.items()
        taken = b"".join(item for item in items if b"vnd." in item or b"macro:" in item)
        free = [event for event in _EVENTS if not re.search(rf"\b{event}\b".encode(), taken)]
        return bool(free) and self._settings.add(_ITEM.format(free[0]))

    def unbind(self) -> None:
        self._settings.remove(_is_ours)


def _is_ours(item: bytes) -> bool:
    return _OURS.encode() in item and f".{PREFIX}OnLoad?".encode() in item
