"""The built file, and its VBA as far as it can be checked without running."""

import re
import zipfile
from dataclasses import replace

import pyopenvba
import pytest
import vbalidator
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from openpyxl.utils import FORMULAE
from openxml_audit import FileFormat, OpenXmlValidator
from pyopenvba.apps.excel import ExcelApplication

from tests.hosts.excel.fake_excel import LAUNCH, built_modules
from xl_uncert.functions.registry import all_functions
from xl_uncert.hosts.basic import RESERVED, argument_name
from xl_uncert.hosts.excel.addin import build_addin
from xl_uncert.hosts.excel.function_help import help_attributes
from xl_uncert.hosts.excel.wrappers import FUNCTIONS_MODULE, PATHS_MODULE, vba_modules

FUNCTIONS = list(all_functions().values())


def code_of(source):
    """Without texts and comments."""
    return re.sub(r'"[^"\n]*"|\'.*', "", source)


def is_usable_in_a_formula(name):
    like_a_cell = re.fullmatch(r"[A-Z]{1,3}\d+|R\d*(C\d*)?|C\d*|R\d+C\d*\w*", name)
    usable = re.fullmatch(r"[A-Z][A-Z0-9_]*", name) and not like_a_cell
    return bool(usable) and name.lower() not in RESERVED and name not in FORMULAE


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_olevba_reads_the_add_in_back(tmp_path):
    from oletools.olevba import VBA_Parser

    modules = vba_modules(FUNCTIONS, LAUNCH)
    (path := tmp_path / "xl_uncert.xlam").write_bytes(build_addin(modules, FUNCTIONS))
    found = {
        file_name: re.sub(r"(?m)^Attribute VB_.*\n", "", code.replace("\r\n", "\n"))
        for _, _, file_name, code in VBA_Parser(str(path)).extract_macros()
    }
    assert found == {**modules, "Sheet1.cls": ""}
    assert pyopenvba.check_file(path).ok
    with zipfile.ZipFile(path) as package:
        assert b"addin.macroEnabled" in package.read("[Content_Types].xml")
        assert b">xl-uncert</dc:creator>" in package.read("docProps/core.xml")


@pytest.mark.parametrize("win64", [True, False])
def test_vbalidator_finds_no_fault(tmp_path, win64):
    for name, source in built_modules().items():
        # Under its own name that module would hide Excel's ThisWorkbook from vbalidator.
        file = tmp_path / name.replace("ThisWorkbook", "Events")
        file.write_text(f'Attribute VB_Name = "{file.stem}"\n{source}')
    result = vbalidator.precheck(tmp_path, host="excel", defines={"VBA7": True, "WIN64": win64})
    assert result.issues == []
    (tmp_path / "Slip.bas").write_text("Option Explicit\nSub A()\nApplication.Slip\nB\nEnd Sub\n")
    assert vbalidator.precheck(tmp_path, host="excel").issues


def test_the_source_is_within_the_limits_of_vba_and_of_any_code_page():
    for source in built_modules().values():
        assert source.isascii()
        assert "Option Explicit" in source
        assert max(map(len, source.splitlines())) <= 1023
        assert not re.search(r"(.* _\n){25}", source)
        # A procedure may compile to 64 KB, which takes several times as much source as this.
        assert max(map(len, re.split(r"(?m)^End (?:Sub|Function)", source))) < 8_000


def test_no_declared_name_is_reserved_by_vba():
    code = "\n".join(map(code_of, built_modules().values()))
    declared = set(re.findall(r"(\w+)(?:\([\w ]*\))? As ", code))
    declared |= set(re.findall(r"(?:Sub|Function) +(\w+)", code))
    assert {"known_ys", "PI_LOWER", "rowAt", "grid"} <= declared
    assert not {name.lower() for name in declared} & RESERVED


def test_no_two_procedures_or_modules_share_a_name():
    modules = {name: code_of(source) for name, source in built_modules().items()}
    procedures = re.findall(r"(?m)^(?:Public|Private) \w+ (\w+)\(", "\n".join(modules.values()))
    names = [name.lower().partition(".")[0] for name in (*modules, *procedures)]
    assert len(set(names)) == len(names)
    variables = re.findall(r"(?:Dim|ByVal|ByRef|,|\() ?(\w+) As ", "\n".join(modules.values()))
    assert not set(names) & {name.lower() for name in variables}


def test_no_function_is_named_like_a_cell_or_like_one_of_excels():
    assert all(map(is_usable_in_a_formula, all_functions()))
    assert not any(map(is_usable_in_a_formula, ["LOD1", "R2", "RC", "R1C1_X", "TYPE", "FORECAST"]))


def test_no_required_argument_follows_one_that_may_be_skipped():
    for function in FUNCTIONS:
        skippable = [argument.skippable for argument in function.arguments]
        assert skippable == sorted(skippable), function.name


def test_a_reserved_argument_name_is_changed():
    reserved = ["type", "single", "scale", "input", "currency"]
    assert [argument_name(name) for name in reserved] == [f"{name}_" for name in reserved]


def test_help_fits_the_function_dialog_uncut():
    for function in FUNCTIONS:
        for text in (function.summary, *(argument.reads.help for argument in function.arguments)):
            assert 0 < len(text) <= 255, function.name


def test_the_help_is_stored_in_the_file(tmp_path):
    (path := tmp_path / "a.xlam").write_bytes(build_addin(built_modules(), FUNCTIONS))
    with zipfile.ZipFile(path) as package:
        root = etree.fromstring(package.read("xl/workbook.xml"))
    categories = dict(enumerate(root.xpath("//*[local-name()='functionGroup']/@name"), 20))
    helps = {each.get("name"): list(each.itertext()) for each in root.iter("{*}definedName")}
    source = built_modules()[FUNCTIONS_MODULE]
    for function in FUNCTIONS:
        summary, category = re.search(
            rf'Function {function.name}\(.*\nAttribute {function.name}.VB_Description = "(.*)"\n'
            rf'Attribute {function.name}.VB_ProcData.VB_Invoke_Func = " \\n(\d+)"\n',
            source,
        ).groups()
        if function.summary.isascii():
            assert summary.replace('""', '"') == function.summary
        assert f"xl-uncert {function.family.value}".startswith(categories[int(category)])
        assert helps.get(function.name, []) == [each.reads.help for each in function.arguments]
    assert "MacroOptions" not in "".join(built_modules().values())
    assert OpenXmlValidator(FileFormat.MICROSOFT_365).validate(path).errors == []


def test_a_summary_is_spelled_in_ascii():
    function = replace(FUNCTIONS[0], summary='y ± √(β²) at α, "1–2", Grübbs')
    assert '"y +/- sqrt (beta^2) at alpha, ""1-2"", Grubbs"' in help_attributes(function)


@given(st.text(st.characters(max_codepoint=0xFFFF, exclude_categories=["Cs"]), max_size=260))
def test_any_path_reaches_windows_as_it_is(path):
    launch = replace(LAUNCH, interpreter=path)
    app = ExcelApplication()
    app.add_module(source := vba_modules([], launch)[PATHS_MODULE], name="Paths")
    assert source.isascii()
    assert app.run("ServerCommand") == launch.command
