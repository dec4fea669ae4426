"""What a program written against this version may rely on, as plain data.

At a release, `python -m tests.released.interface tests/released/VERSION` pins it.
"""

import dataclasses
import enum
import inspect
import json
import re
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import openpyxl
import typer.main

from xl_uncert.cli import app
from xl_uncert.functions.registry import all_functions
from xl_uncert.recalc import recalculate

PUBLIC_MODULES = (
    "xl_uncert",
    "xl_uncert.recalc",
    "xl_uncert.core.calibration",
    "xl_uncert.core.quality",
    "xl_uncert.core.uncertainty",
    "xl_uncert.core.validation",
)
TEMPLATES_PAGE = Path(__file__).parents[2] / "docs" / "templates.md"


def functions():
    return {
        name: {
            "arguments": [each.name for each in function.arguments],
            "items": list(function.report.meanings) if function.report else [],
        }
        for name, function in all_functions().items()
    }


def defaults():
    """For each worksheet function, the arguments that may be skipped, and what they then are."""
    return {
        name: {each.name: repr(each.default) for each in function.arguments if each.skippable}
        for name, function in all_functions().items()
    }


def public_names():
    modules = map(import_module, PUBLIC_MODULES)
    return {
        f"{module.__name__}.{name}": _describe(getattr(module, name))
        for module in modules
        for name in module.__all__
    }


def _describe(public):
    if inspect.isfunction(public):
        return {"parameters": _parameters(public)}
    if not inspect.isclass(public):
        return {}
    if issubclass(public, enum.Enum):
        return {"values": {member.name: member.value for member in public}}
    ours = [base for base in public.__mro__ if base.__module__.startswith("xl_uncert")]
    members = {name: getattr(public, name) for base in ours for name in vars(base)}
    is_record = dataclasses.is_dataclass(public)
    fields = [field.name for field in dataclasses.fields(public)] if is_record else []
    has_constructor = any({"__init__", "__new__"} & vars(base).keys() for base in ours)
    return {
        "bases": [base.__name__ for base in public.__mro__[1:-1] if base not in ours],
        "parameters": _parameters(public) if has_constructor else [],
        "attributes": sorted(name for name in {*fields, *members} if not name.startswith("_")),
        "methods": {
            name: _parameters(member)
            for name, member in sorted(members.items())
            if inspect.isroutine(member) and callable(member)
            if name == "__iter__" or not name.startswith("_")
        },
    }


def _parameters(function):
    """Each as its name, its kind, and its default if it has one."""
    return [
        [
            each.name,
            each.kind.name.lower(),
            *[repr(each.default)] * (each.default is not each.empty),
        ]
        for each in inspect.signature(function).parameters.values()
    ]


def commands():
    group = typer.main.get_command(app)
    return {name: _flags(command) for name, command in {"": group, **group.commands}.items()}


def _flags(command):
    """Positional arguments go by their number, since their names are never typed."""
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    options = [each for each in command.params if each not in arguments]
    named = [(str(number), each) for number, each in enumerate(arguments, 1)]
    named += [(flag, each) for each in options for flag in (*each.opts, *each.secondary_opts)]
    return {
        name: {
            "required": each.required,
            "takes_value": not getattr(each, "is_flag", False),
            "repeats": each.multiple or each.nargs == -1,
            "default": repr(each.default),
        }
        for name, each in named
    }


def report_keys():
    """The paths of all keys in the JSON report of a file with one of everything."""
    book = openpyxl.Workbook()
    book.active.append([1, "=A1*2", "=U_RECT(-1)"])
    with tempfile.TemporaryDirectory() as folder:
        source, report = Path(folder, "a.xlsx"), Path(folder, "report.json")
        book.save(source)
        recalculate(source, settings={"A1": 2}, get="C1", report=report, jobs=1)
        return sorted(set(_key_paths(json.loads(report.read_text("utf-8")))))


def _key_paths(record, path=""):
    if isinstance(record, list):
        for each in record:
            yield from _key_paths(each, path)
    elif isinstance(record, dict):
        for key, value in record.items():
            yield f"{path}/{key}"
            yield from _key_paths(value, f"{path}/{key}")


def template_names():
    """The names for `--set` and `--get` that the manual lists for each template."""
    page = TEMPLATES_PAGE.read_text("utf-8")
    section = page.partition("Names for `--set` and `--get`")[2].partition("\n#")[0]
    introduction, _, table = section.partition("\n|")
    defined_name = r"`([A-Z]\w*)`"
    common = re.findall(defined_name, introduction)
    return {
        template: common + re.findall(defined_name, names)
        for template, names in re.findall(r"^\| `([a-z-]+)` \|(.*)", table, re.M)
    }


def _one_line_each(section):
    if isinstance(section, list):
        return json.dumps(section)
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in section.items())
    return "{\n" + ",\n".join(lines) + "\n }"


def write_pins(folder):
    """Refuses a folder that exists, since a release's pins are never rebuilt."""
    folder.mkdir()
    parts = (defaults, public_names, commands, report_keys, template_names)
    sections = ",\n".join(f' "{part.__name__}": {_one_line_each(part())}' for part in parts)
    (folder / "interface.json").write_text(f"{{\n{sections}\n}}\n", "utf-8")
    (folder / "functions.json").write_text(_one_line_each(functions()) + "\n", "utf-8")


if __name__ == "__main__":
    write_pins(Path(sys.argv[1]))
