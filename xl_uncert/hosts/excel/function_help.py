"""The help of the Insert Function dialog, in the form in which Excel itself saves it.

A function's summary and category are attributes in its VBA. The categories' names and the
arguments' help are in the add-in's workbook.xml.
"""

import textwrap
import unicodedata
from collections.abc import Sequence

from lxml import etree

from xl_uncert.functions.registry import Family, WorksheetFunction

_LONGEST_HELP = 255
_BUILT_IN_CATEGORIES = 19
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"
_ARGUMENT_HELP_EXTENSION = "{8193D73E-4604-4355-AFF4-8A2333D13BE4}"
_SIGNS = {
    "±": "+/-",
    "√": "sqrt ",
    "²": "^2",
    "³": "^3",
    "×": "x",
    "·": "*",
    "≤": "<=",
    "≥": ">=",
    "′": "'",
    "’": "'",
    "–": "-",
    "—": "-",
    "−": "-",
    "…": "...",
    "°": " deg",
    "∞": "infinity",
}


def help_attributes(function: WorksheetFunction) -> str:
    """The lines that follow the function's first line."""
    summary = _shortened("".join(map(_in_ascii, function.summary))).replace('"', '""')
    category = _BUILT_IN_CATEGORIES + 1 + list(Family).index(function.family)
    return (
        f'Attribute {function.name}.VB_Description = "{summary}"\n'
        f'Attribute {function.name}.VB_ProcData.VB_Invoke_Func = " \\n{category}"\n'
    )


def with_help(workbook_xml: bytes, functions: Sequence[WorksheetFunction]) -> bytes:
    """The workbook part of a blank add-in, with our categories and the arguments' help."""
    root = etree.fromstring(workbook_xml)
    (sheets,), (extensions,) = (root.findall(f"{{{_MAIN}}}{tag}") for tag in ("sheets", "extLst"))
    groups = etree.Element(
        f"{{{_MAIN}}}functionGroups", builtInGroupCount=str(_BUILT_IN_CATEGORIES)
    )
    sheets.addnext(groups)
    for family in Family:
        # The file format allows a category 32 characters.
        title = textwrap.shorten(f"xl-uncert {family.value}", 32, placeholder="").rstrip(",")
        etree.SubElement(groups, f"{{{_MAIN}}}functionGroup", name=title)
    if described := [function for function in functions if function.arguments]:
        extension = etree.Element(
            f"{{{_MAIN}}}ext", uri=_ARGUMENT_HELP_EXTENSION, nsmap={"x14": _X14}
        )
        extensions.insert(0, extension)
        names = etree.SubElement(extension, f"{{{_X14}}}definedNames")
        for function in described:
            name = etree.SubElement(names, f"{{{_X14}}}definedName", name=function.name)
            count = str(len(function.arguments))
            helps = etree.SubElement(name, f"{{{_X14}}}argumentDescriptions", count=count)
            for index, argument in enumerate(function.arguments):
                one = etree.SubElement(helps, f"{{{_X14}}}argumentDescription", index=str(index))
                one.text = _shortened(argument.reads.help)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def _shortened(text: str) -> str:
    return textwrap.shorten(text, _LONGEST_HELP, placeholder="...")


def _in_ascii(character: str) -> str:
    """VBA's source has one code page, and an attribute cannot use ChrW."""
    if character in _SIGNS:
        return _SIGNS[character]
    words = unicodedata.name(unicodedata.normalize("NFKC", character)[0], "").split()
    if words[:1] == ["GREEK"]:
        return words[-1].lower().replace("lamda", "lambda")
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
