"""A MkDocs hook. A page opened from a file may not fetch JSON, so the index becomes a script."""

import html
import json
import shutil
from pathlib import Path
from typing import Any


def on_post_build(config: Any) -> None:
    folder = Path(config.site_dir, "search")
    entries = json.loads((folder / "search_index.json").read_text("utf-8"))["docs"]
    pages = {each["location"]: each["title"] for each in entries if "#" not in each["location"]}
    sections = [
        {
            "location": each["location"],
            "page": html.unescape(pages[each["location"].partition("#")[0]]),
            "title": html.unescape(each["title"]),
            "text": " ".join(html.unescape(each["text"]).split()),
        }
        for each in entries
        if "#" in each["location"]
    ]
    shutil.rmtree(folder)
    folder.mkdir()
    (folder / "index.js").write_text(f"const SECTIONS = {json.dumps(sections)};\n", "utf-8")
