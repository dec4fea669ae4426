"""The parts that put charts on a new sheet."""

from collections.abc import Sequence
from xml.sax.saxutils import escape, quoteattr

from lxml import etree

from xl_uncert.xlsx.markup import Markup
from xl_uncert.xlsx.new_sheet import FONT, LINE_COLOUR, BarChart, qualified
from xl_uncert.xlsx.package import Element, Package

_DRAWING_TYPE = "application/vnd.openxmlformats-officedocument.drawing+xml"
_CHART_TYPE = "application/vnd.openxmlformats-officedocument.drawingml.chart+xml"

_ANCHOR = """
<twoCellAnchor>
  <from><col>{left}</col><colOff>0</colOff><row>{top}</row><rowOff>0</rowOff></from>
  <to><col>{right}</col><colOff>0</colOff><row>{bottom}</row><rowOff>0</rowOff></to>
  <graphicFrame macro="">
    <nvGraphicFramePr><cNvPr id="{number}" name={title}/><cNvGraphicFramePr/></nvGraphicFramePr>
    <xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xfrm>
    <a:graphic><a:graphicData uri="{uri}"><c:chart r:id="{identity}"/></a:graphicData></a:graphic>
  </graphicFrame>
  <clientData/>
</twoCellAnchor>"""

_BARS = """
<c:roundedCorners val="0"/>
<c:chart>
  <c:title>
    <c:tx><c:rich><a:bodyPr/><a:p>
      <a:r><a:rPr sz="1100" b="1"><a:latin typeface="{font}"/></a:rPr><a:t>{title}</a:t></a:r>
    </a:p></c:rich></c:tx>
    <c:overlay val="0"/>
  </c:title>
  <c:autoTitleDeleted val="0"/>
  <c:plotArea>
    <c:barChart>
      <c:barDir val="bar"/><c:grouping val="clustered"/><c:varyColors val="0"/>
      <c:ser>
        <c:idx val="0"/><c:order val="0"/>
        <c:spPr><a:solidFill><a:srgbClr val="{colour}"/></a:solidFill></c:spPr>
        <c:invertIfNegative val="0"/>
        <c:cat><c:strRef><c:f>{labels}</c:f></c:strRef></c:cat>
        <c:val><c:numRef><c:f>{values}</c:f></c:numRef></c:val>
      </c:ser>
      <c:gapWidth val="50"/><c:axId val="1"/><c:axId val="2"/>
    </c:barChart>
    <c:catAx>
      <c:axId val="1"/><c:scaling><c:orientation val="maxMin"/></c:scaling>
      <c:delete val="0"/><c:axPos val="l"/>
      <c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="nextTo"/>
      {line}<c:crossAx val="2"/><c:crosses val="autoZero"/><c:tickLblSkip val="1"/>
    </c:catAx>
    <c:valAx>
      <c:axId val="2"/><c:scaling><c:orientation val="minMax"/><c:min val="0"/></c:scaling>
      <c:delete val="0"/><c:axPos val="b"/><c:majorGridlines>{line}</c:majorGridlines>
      <c:numFmt formatCode={number_format} sourceLinked="0"/>
      <c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="nextTo"/>
      {line}<c:crossAx val="1"/><c:crosses val="max"/><c:crossBetween val="between"/>
    </c:valAx>
  </c:plotArea>
  <c:plotVisOnly val="0"/>
</c:chart>
{line}
<c:txPr><a:bodyPr/><a:p>
  <a:pPr><a:defRPr sz="900"><a:latin typeface="{font}"/></a:defRPr></a:pPr>
</a:p></c:txPr>"""

_LINE = "<c:spPr><a:ln><a:solidFill><a:srgbClr val='{}'/></a:solidFill></a:ln></c:spPr>"


def add_charts(package: Package, markup: Markup, charts: Sequence[BarChart]) -> str:
    """Add the charts and the drawing that holds them, and give the drawing's part."""
    drawing = package.add("xl/drawings/drawing1.xml", _parse(markup, "wsDr", ""), _DRAWING_TYPE)
    anchors = []
    for number, chart in enumerate(charts, 2):
        bars = _BARS.format(
            title=escape(chart.title),
            labels=escape(qualified(chart.labels)),
            values=escape(qualified(chart.values)),
            number_format=quoteattr(chart.number_format),
            colour=chart.colour,
            font=FONT,
            line=_LINE.format(LINE_COLOUR),
        )
        root = _parse(markup, "c:chartSpace", bars)
        part = package.add("xl/charts/chart1.xml", root, _CHART_TYPE)
        anchor = _ANCHOR.format(
            **chart.area._replace(top=chart.area.top - 1, left=chart.area.left - 1)._asdict(),
            number=number,
            title=quoteattr(chart.title),
            uri=markup.namespace("drawingml/chart"),
            identity=markup.relate(package, drawing, part, "chart"),
        )
        anchors.append(anchor)
    package.replace(drawing, _parse(markup, "wsDr", "".join(anchors)))
    return drawing


def _parse(markup: Markup, tag: str, inside: str) -> Element:
    paths = {
        "xmlns": "drawingml/spreadsheetDrawing",
        "xmlns:a": "drawingml/main",
        "xmlns:c": "drawingml/chart",
        "xmlns:r": "officeDocument/relationships",
    }
    declared = " ".join(f'{name}="{markup.namespace(path)}"' for name, path in paths.items())
    parser = etree.XMLParser(remove_blank_text=True)
    root = etree.fromstring(f"<{tag} {declared}>{inside}</{tag}>", parser)
    etree.cleanup_namespaces(root)
    return root
