"""The manual as it is built: whole, and in need of no network."""

import json
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from lxml import html

from xl_uncert.functions.registry import all_functions
from xl_uncert.templates.forms import TEMPLATES

ROOT = Path(__file__).resolve().parents[1]
METHOD_PAGES = ("methods", "uncertainty", "quality")


def text_of(*pages):
    return "".join((ROOT / "docs" / f"{page}.md").read_text("utf-8") for page in pages)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", folder]
    built = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert built.returncode == 0, built.stderr
    return folder


def exists(site, page, link):
    parts = urlsplit(link)
    target = (site / page).parent / unquote(parts.path) if parts.path else site / page
    if not (target.is_file() and target.resolve().is_relative_to(site.resolve())):
        return False
    return not parts.fragment or f'id="{unquote(parts.fragment)}"' in target.read_text("utf-8")


def test_no_link_is_dead_and_nothing_is_loaded_from_elsewhere(site):
    dead = [
        (page.name, link)
        for page in site.glob("*.html")
        for element, _, link, _ in html.parse(page).getroot().iterlinks()
        if not (link == "data:," or (element.tag == "a" and link.startswith("https://")))
        if not exists(site, page.name, link)
    ]
    assert dead == []


def test_the_search_knows_every_function(site):
    script = (site / "search" / "index.js").read_text("utf-8")
    sections = json.loads(script.removeprefix("const SECTIONS = ").rstrip(";\n"))
    places = {section["title"]: section["location"] for section in sections}
    assert all(exists(site, "index.html", places[name]) for name in all_functions())


def test_every_function_and_form_answers_a_question():
    named = set(re.findall(r"\[`?([\w-]+)`?\]", text_of("which-function")))
    assert {*all_functions(), *TEMPLATES} - named == set()


def test_every_function_has_its_method_described():
    named = set(re.findall(r"`([A-Z_]+)\b", text_of(*METHOD_PAGES)))
    assert all_functions().keys() - named == {"UNCERT_VERSION"}


def test_every_form_is_in_the_gallery():
    assert re.findall(r"^## (.*)", text_of("gallery"), re.M) == list(TEMPLATES)
