"""Looking into a workbook of pyopenvba's Excel, over faked COM."""

from tests.hosts.excel.fake_com import load_xlwings_server, to_python
from xl_uncert.formulas.syntax.addresses import parse_area


def reader_of(excel):
    load_xlwings_server()
    from xl_uncert.hosts.excel.reader import ExcelReader

    return ExcelReader(to_python(excel.range("A1").vba_get("Worksheet").vba_get("Parent")))


def test_percent_cells_are_those_whose_format_scales(excel):
    for column in "ABC":
        excel.put(f"{column}1", 1, 2, 3, 4, 5)
    for address, code in {"B2:B4": "0.0%", "C1": "0%", "C2": '0.0"%"', "A5": r"0\%"}.items():
        excel.range(address).vba_set("NumberFormat", code)
    found = reader_of(excel).percent_cells(parse_area("Sheet1", "A:C"))
    assert {cell.a1 for cell in found} == {"B2", "B3", "B4", "C1"}
