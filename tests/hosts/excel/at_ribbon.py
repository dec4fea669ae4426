"""A user at the ribbon of the fake Excel, with the dialogs and the timer that pyopenvba lacks."""

import io
import re
import time
import zipfile

from lxml import etree
from openpyxl.xml.constants import REL_NS
from pyopenvba.apps.excel import Application, Workbook, Worksheet
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAInt

from tests.hosts.excel.fake_excel import Settings, add_member
from tests.support.sheets import packed, parts_of
from xl_uncert.hosts.excel.addin import build_addin
from xl_uncert.hosts.excel.ribbon import PART

YES, NO = VBAInt(6, "Integer"), VBAInt(7, "Integer")
_PATIENCE_SECONDS = 240


def ribbon_part():
    return zipfile.ZipFile(io.BytesIO(build_addin({}))).read(PART)


def as_excel_saves(content):
    """To save a new sheet, pyopenvba needs the prefix `r` declared where Excel declares it."""
    parts = parts_of(content)
    declared = b'<workbook xmlns:r="%s" ' % REL_NS.encode()
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b"<workbook ", declared)
    return packed(parts)


class User:
    """`paths` answer the dialogs for files, and `excel.app.interpreter.answers` the others."""

    def __init__(self, monkeypatch, excel):
        self.excel, self.app = excel, excel.app
        self.paths, self.opened, self.statuses, self.timers = [], [], [], []
        self.page, self.axes = Settings(), {1: Settings(), 2: Settings(TickLabels=Settings())}
        self.paths_asked = 0
        self.bars = Settings(Interior=Settings())
        self.chart = Settings(
            SeriesCollection=Settings(Count=0, NewSeries=self.bars),
            ChartTitle=Settings(Font=Settings()),
            Axes=self.axes.get,
        )
        charts = Settings(Add=lambda *_: Settings(Chart=self.chart))
        books = type(self.app.evaluate("Application.Workbooks"))
        members = [
            (Application, "OnTime", lambda _, at, macro, latest, sets: self._timer(macro, sets)),
            (Application, "FileDialog", lambda _, kind: self._picker()),
            (Application, "GetSaveAsFilename", lambda _, a, b, c, d: self._path() or False),
            (Workbook, "SaveCopyAs", lambda _, path: self._save_copy(path)),
            (Workbook, "FollowHyperlink", lambda _, path: self._open(path)),
            (books, "Open", lambda _, path: self._open(path)),
            (Worksheet, "ChartObjects", lambda _: charts),
            (Worksheet, "PageSetup", lambda _: self.page),
        ]
        for member in members:
            add_member(monkeypatch, *member)
        add_member(monkeypatch, Application, "EnableCancelKey", lambda _: 1, lambda *_: None)

    def select(self, address, sheet=1):
        self.app.sheet(sheet).sheet.vba_get("Activate")
        self.excel.range(address, sheet).vba_get("Select")

    def press(self, label, *answers, paths=(), waits=True):
        """Calls what the built ribbon names for that button, and gives the texts of its dialogs."""
        (button,) = etree.fromstring(ribbon_part()).xpath("//*[@label=$label][@tag]", label=label)
        self.app.interpreter.answers[:], self.paths = answers, list(paths)
        self.app.interpreter.dialogs.clear()
        self._run(button.get("onAction"), Settings(Tag=button.get("tag")))
        if waits:
            self.wait()
            assert self.app.evaluate("Application.StatusBar") is False
        return [text for _, text, *_ in self.app.interpreter.dialogs]

    def wait(self):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while self.timers:
            assert time.monotonic() < deadline
            self.statuses.append(self.app.evaluate("Application.StatusBar"))
            time.sleep(0.1)
            self._run(re.fullmatch(r"'.+'!(.+)", self.timers.pop())[1])

    def _run(self, macro, *arguments):
        self.app.run(macro.replace("ThisWorkbook.", "Events."), *arguments)

    def _timer(self, macro, sets):
        self.timers.append(macro) if sets in (MISSING, True) else self.timers.remove(macro)
        return EMPTY

    def _path(self):
        self.paths_asked += 1
        return str(self.paths.pop(0)) if self.paths else ""

    def _picker(self):
        path = self._path()
        return Settings(Show=VBAInt(-bool(path), "Long"), SelectedItems=lambda _: path)

    def _save_copy(self, path):
        self.app.save(path)
        return EMPTY

    def _open(self, path):
        self.opened.append(path)
        return EMPTY
