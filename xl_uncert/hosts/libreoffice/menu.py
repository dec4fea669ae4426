"""The setting that gives Calc the menu xl-uncert."""

from itertools import groupby
from pathlib import Path
from xml.sax.saxutils import escape

from xl_uncert.hosts.actions.listing import ACTIONS, TITLE, Action
from xl_uncert.hosts.libreoffice.library import PREFIX
from xl_uncert.hosts.libreoffice.settings import Settings

_MENU_BAR = "/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar"
_NODE = "xl-uncert.menu"
_IN_CALC = "com.sun.star.sheet.SpreadsheetDocument"


def macro_name(action: Action) -> str:
    return f"{PREFIX}Menu{action.name.title()}"


class Menu:
    def __init__(self, profile: Path) -> None:
        self._settings = Settings(profile, _MENU_BAR)

    def is_there(self) -> bool:
        return any(map(_is_ours, self._settings.items()))

    def add(self) -> None:
        self.remove()
        # Calc puts the entries in the order of their names.
        entries = "".join(_node(f"m{at:02}", each) for at, each in enumerate(_entries()))
        inside = f'{_properties(Title=TITLE)}<node oor:name="Submenu">{entries}</node>'
        self._settings.add(f'<item oor:path="{_MENU_BAR}">{_node(_NODE, inside)}</item>\n')

    def remove(self) -> None:
        self._settings.remove(_is_ours)


def _is_ours(item: bytes) -> bool:
    return _NODE.encode() in item


def _entries() -> list[str]:
    entries = []
    for _, group in groupby(ACTIONS, lambda action: action.group):
        entries.append(_properties(URL="private:separator"))
        entries += [_properties(Title=action.label, URL=_url(action)) for action in group]
    return entries[1:]


def _url(action: Action) -> str:
    macro = f"Standard.{PREFIX}Bridge.{macro_name(action)}"
    return f"vnd.sun.star.script:{macro}?language=Basic&location=application"


def _node(name: str, inside: str) -> str:
    return f'<node oor:name="{name}" oor:op="replace">{inside}</node>'


def _properties(**values: str) -> str:
    return "".join(
        f'<prop oor:name="{name}" oor:op="fuse"><value>{escape(value)}</value></prop>'
        for name, value in {"Context": _IN_CALC, **values}.items()
    )
