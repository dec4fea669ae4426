"""Adding cell styles to a workbook. They go after its own, whose numbers so stay the same."""

from collections.abc import Iterable

from lxml import etree

from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.markup import SPREADSHEET_TYPE, Markup, add_child
from xl_uncert.xlsx.new_sheet import FONT, LINE_COLOUR, Style
from xl_uncert.xlsx.package import Element

_LISTS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_FIRST_OWN_FORMAT = 164
_SIDES = {"none": (), "below": ("bottom",), "box": ("left", "right", "top", "bottom")}


def add_styles(book: Book, styles: Iterable[Style]) -> dict[Style, int]:
    """The number by which a cell refers to each style."""
    package, markup = book.package, Markup.of(book)
    part = next((part for part in book.parts_of_kind("styles").values() if part in package), None)
    root = package.parse(part) if part else markup.root("spreadsheetml/main", "styleSheet")
    _add_defaults(root)
    numbers = {style: _add_style(root, style) for style in dict.fromkeys(styles)}
    if part is None:
        part = package.add("xl/styles.xml", root, SPREADSHEET_TYPE.format("styles"))
        markup.relate(package, book.part, part, "styles")
    package.replace(part, root)
    return numbers


def _add_defaults(root: Element) -> None:
    """Number 0 of each list is what a cell without a style has. Excel reserves fill 1 too."""
    if not len(_list(root, "fonts")):
        _add_font(root, Style(colour="000000"))
    for pattern in ("none", "gray125")[len(_list(root, "fills")) :]:
        fill = add_child(_list(root, "fills"), "fill")
        add_child(fill, "patternFill", patternType=pattern)
        _number(fill)
    if not len(_list(root, "borders")):
        _add_border(root, "none")
    for name in ("cellStyleXfs", "cellXfs"):
        if not len(listing := _list(root, name)):
            _number(add_child(listing, "xf", numFmtId=0, fontId=0, fillId=0, borderId=0))


def _add_style(root: Element, style: Style) -> int:
    entry = add_child(
        _list(root, "cellXfs"),
        "xf",
        numFmtId=_add_format(root, style.number_format),
        fontId=_add_font(root, style),
        fillId=_add_fill(root, style.fill) if style.fill else 0,
        borderId=_add_border(root, style.lines),
        xfId=0,
        **{f"apply{what}": 1 for what in ("NumberFormat", "Font", "Fill", "Border", "Alignment")},
    )
    add_child(
        entry,
        "alignment",
        horizontal=style.align,
        vertical="center",
        wrapText=int(style.wrap),
        indent=int(style.align == "left"),
        shrinkToFit=int(style.shrink),
    )
    return _number(entry)


def _add_format(root: Element, code: str) -> int:
    if code == "General":
        return 0
    formats = _list(root, "numFmts")
    for element in formats:
        if element.get("formatCode") == code:
            return int(element.get("numFmtId", "0"))
    # Conditional formats number theirs in the same series.
    taken = [int(element.get("numFmtId", "0")) for element in root.iter("{*}numFmt")]
    number = max([_FIRST_OWN_FORMAT - 1, *taken]) + 1
    _number(add_child(formats, "numFmt", numFmtId=number, formatCode=code))
    return number


def _add_font(root: Element, style: Style) -> int:
    font = add_child(_list(root, "fonts"), "font")
    if style.bold:
        add_child(font, "b")
    add_child(font, "sz", val=style.size)
    add_child(font, "color", rgb="FF" + style.colour)
    add_child(font, "name", val=FONT)
    return _number(font)


def _add_fill(root: Element, colour: str) -> int:
    fill = add_child(_list(root, "fills"), "fill")
    add_child(add_child(fill, "patternFill", patternType="solid"), "fgColor", rgb="FF" + colour)
    return _number(fill)


def _add_border(root: Element, lines: str) -> int:
    border = add_child(_list(root, "borders"), "border")
    for side in _SIDES[lines]:
        add_child(add_child(border, side, style="thin"), "color", rgb="FF" + LINE_COLOUR)
    return _number(border)


def _list(root: Element, name: str) -> Element:
    """One of the lists in styles.xml. An absent one is made, in the place that it must have."""
    found = root.find("{*}" + name)
    if found is None:
        found = add_child(root, name)
        earlier = [root.find("{*}" + other) for other in _LISTS[: _LISTS.index(name)]]
        root.insert(max((root.index(e) + 1 for e in earlier if e is not None), default=0), found)
    return found


def _number(last: Element) -> int:
    """The number of the item just added to a list. It is dropped if the list has its equal."""
    listing = last.getparent()
    assert listing is not None
    items = [etree.tostring(item, with_tail=False) for item in listing.iterchildren("{*}*")]
    number = items.index(items[-1])
    if number < len(items) - 1:
        listing.remove(last)
        items.pop()
    listing.set("count", str(len(items)))
    return number
