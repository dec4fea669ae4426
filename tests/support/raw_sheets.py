"""Workbooks with hand-written cell XML, for what only Excel saves: saved values, spills."""

import re
from collections import defaultdict
from xml.sax.saxutils import escape

from tests.support.sheets import build, content_of, edited, packed, parts_of
from xl_uncert import ErrorValue
from xl_uncert.formulas.syntax.addresses import parse_area

SHEET_PART = "xl/worksheets/sheet1.xml"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_END = "</Relationships>"


def cell(saved=None, formula=None, *, spill=None, **formula_attributes):
    """The XML of one cell, with `@` for its address. `spill` is the range that it last filled."""
    if spill:
        formula_attributes |= {"t": "array", "ref": spill}
    kind = {str: "str", bool: "b", ErrorValue: "e"}.get(type(saved))
    xml = '<c r="@"' + (f' t="{kind}"' if kind else "") + (' cm="1">' if spill else ">")
    if formula is not None:
        attributes = "".join(f' {key}="{value}"' for key, value in formula_attributes.items())
        xml += f"<f{attributes}>{escape(formula)}</f>"
    if saved is not None:
        xml += f"<v>{escape(str(int(saved) if kind == 'b' else saved))}</v>"
    return xml + "</c>"


def raw_workbook(cells, names=None, hidden_rows=(), base=None):
    """Each of `cells` is a value or a `cell()`. `base` is a workbook that gives all else."""
    rows = defaultdict(dict, {row: {} for row in hidden_rows})
    for address, content in cells.items():
        at = parse_area("", address).first
        is_xml = isinstance(content, str) and content.startswith("<c ")
        rows[at.row][at.column] = (content if is_xml else cell(content)).replace("@", address, 1)
    data = "".join(
        f'<row r="{row}" hidden="{int(row in hidden_rows)}">'
        + "".join(xml for _, xml in sorted(rows[row].items()))
        + "</row>"
        for row in sorted(rows)
    )
    parts = parts_of(content_of(base or build({}, names)))
    old = r"<sheetData\s*/>|<sheetData>.*</sheetData>"
    sheet = re.sub(old, lambda _: f"<sheetData>{data}</sheetData>", parts[SHEET_PART].decode())
    return packed({**parts, SHEET_PART: sheet.encode()})


def sheet_xml(content):
    return parts_of(content)[SHEET_PART].decode()


def with_part(content, kind, name, part):
    """The file with one more part of the workbook, whose id is its kind."""
    relation = f'<Relationship Id="{kind}" Type="{_RELATIONS}/{kind}" Target="{name}"/>'
    content = edited(content, _END, relation + _END, "xl/_rels/workbook.xml.rels")
    return packed(parts_of(content) | {f"xl/{name}": part})


def with_link(content, file):
    """The file with a link to another, which its formulas call [1]."""
    content = with_part(content, "externalLink", "externalLinks/link.xml", b"<externalLink/>")
    reference = f'<externalReference xmlns:r="{_RELATIONS}" r:id="externalLink"/>'
    listed = f"</sheets><externalReferences>{reference}</externalReferences>"
    content = edited(content, "</sheets>", listed, "xl/workbook.xml")
    link = f'<Relationships><Relationship Id="a" Target="{file}" TargetMode="External"/>{_END}'
    return packed(parts_of(content) | {"xl/externalLinks/_rels/link.xml.rels": link.encode()})
