"""A program written against an earlier release keeps working."""

import json
from pathlib import Path

import pytest

from tests.released import interface
from xl_uncert.templates.forms import TEMPLATES

RELEASES = sorted(Path(__file__).parent.glob("*/interface.json"))
POSITIONAL = ("positional_only", "positional_or_keyword")


@pytest.fixture(params=RELEASES, ids=lambda path: path.parent.name)
def released(request):
    return json.loads(request.param.read_text("utf-8"))


def still_takes(old, new):
    """Whether every call that fitted the old parameters means the same with the new ones."""
    in_order = [each for each in old if each[1] in POSITIONAL]
    added = [each for each in new if each not in old]
    return (
        new[: len(in_order)] == in_order
        and all(each in new for each in old)
        and all(len(each) == 3 or each[1].startswith("var_") for each in added)
    )


def test_a_changed_signature_is_noticed():
    x, level = ["x", POSITIONAL[1]], ["level", POSITIONAL[1], "0.95"]
    assert still_takes([x], [x, level])
    assert not still_takes([x, level], [x])
    assert not still_takes([x, level], [x, ["k", POSITIONAL[1], "2"], level])
    assert not still_takes([x, level], [x, ["level", POSITIONAL[1], "0.99"]])
    assert not still_takes([x], [x, ["y", POSITIONAL[1]]])


def test_skipped_arguments_keep_their_defaults(released):
    now = interface.defaults()
    for name, defaults in released["defaults"].items():
        assert defaults.items() <= now[name].items(), name


def test_public_names_keep_their_signatures_and_fields(released):
    now = interface.public_names()
    for name, old in released["public_names"].items():
        new = now[name]
        assert still_takes(old.get("parameters", []), new.get("parameters", [])), name
        assert old.get("values", {}).items() <= new.get("values", {}).items(), name
        for listed in ("bases", "attributes"):
            assert set(old.get(listed, ())) <= set(new.get(listed, ())), name
        for method, parameters in old.get("methods", {}).items():
            assert still_takes(parameters, new["methods"][method]), (name, method)


def test_commands_keep_their_flags_and_require_no_new_one(released):
    now = interface.commands()
    for command, flags in released["commands"].items():
        assert {flag: now[command].get(flag) for flag in flags} == flags, command
        assert not any(now[command][flag]["required"] for flag in now[command].keys() - flags)


def test_the_json_report_keeps_its_keys(released):
    assert set(released["report_keys"]) <= set(interface.report_keys())


def test_templates_keep_their_documented_names(released):
    for template, names in released["template_names"].items():
        assert set(names) <= set(TEMPLATES[template].with_sample().defined_names), template
