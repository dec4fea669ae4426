"""The ribbon's tab, as the part of the add-in that describes it."""

from itertools import groupby

from lxml import etree

from xl_uncert.hosts.actions.listing import ACTIONS, TITLE

PART = "customUI/customUI14.xml"
_NAMESPACE = "http://schemas.microsoft.com/office/2009/07/customui"
_RELATIONSHIP = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"
# In a standard module, a cell could call it.
_CALLBACK = "ThisWorkbook.RibbonClicked"


def ribbon_xml() -> bytes:
    root = etree.fromstring(f'<customUI xmlns="{_NAMESPACE}"/>')
    tab = _add(_add(_add(root, "ribbon"), "tabs"), "tab", id="xlUncertTab", label=TITLE)
    for number, (label, actions) in enumerate(groupby(ACTIONS, lambda each: each.group), 1):
        group = _add(tab, "group", id=f"xlUncertGroup{number}", label=label)
        for action in actions:
            _add(
                group,
                "button",
                id=f"xlUncert{action.name.title()}",
                label=action.label,
                size="large",
                imageMso=action.icon,
                screentip=action.label,
                supertip=action.tip,
                tag=action.name,
                onAction=_CALLBACK,
            )
    return _as_part(root)


def add_ribbon(parts: dict[str, bytes]) -> None:
    parts[PART] = ribbon_xml()
    links = etree.fromstring(parts["_rels/.rels"])
    etree.SubElement(links, links[0].tag, Id="ribbon", Type=_RELATIONSHIP, Target=PART)
    parts["_rels/.rels"] = _as_part(links)


def _add(parent: etree._Element, kind: str, **attributes: str) -> etree._Element:
    return etree.SubElement(parent, f"{{{_NAMESPACE}}}{kind}", attributes)


def _as_part(root: etree._Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
