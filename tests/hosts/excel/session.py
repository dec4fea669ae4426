"""A workbook that opens in the fake Excel, with the members that pyopenvba lacks."""

import openpyxl
from pyopenvba.apps.excel import Application, Range, Workbook
from pyopenvba.interpreter._values import EMPTY, VBAArray

from tests.hosts.excel.fake_excel import FakeExcel, Settings, add_member

THEIRS = r"C:\Users\O'Neill\XLSTART\xl_uncert.xlam"
STALE = "'" + THEIRS.replace("'", "''") + "'!"
OURS = r"C:\Users\me\XLSTART\xl_uncert.xlam"


class Session:
    """Excel with a workbook open, and a record of what the add-in did to it."""

    def __init__(self, monkeypatch, path):
        self.monkeypatch, self.path = monkeypatch, path
        self.book = openpyxl.Workbook()
        self.sheet = self.book.active
        self.links, self.entered, self.shown = [], [], {}
        self.auto_save = self.auto_saved = False
        add_member(
            monkeypatch, Workbook, "AutoSaveOn", lambda _: self.auto_save, self._set_auto_save()
        )
        self.autocorrect = Settings(AutoFillFormulasInLists=True)
        add_member(monkeypatch, Application, "AutoCorrect", lambda _: self.autocorrect)
        self.protected_views = Settings(Count=0)
        add_member(monkeypatch, Application, "ProtectedViewWindows", lambda _: self.protected_views)
        add_member(monkeypatch, Application, "EnableCancelKey", lambda _: 1, lambda *_: None)
        add_member(monkeypatch, Workbook, "FullName", lambda _: OURS)
        add_member(monkeypatch, Workbook, "LinkSources", lambda _, kind: self._links())
        add_member(
            monkeypatch, Workbook, "ChangeLink", lambda _, old, new, kind: self._relink(old, new)
        )
        add_member(monkeypatch, Workbook, "IsAddin", lambda _: False)
        # pyopenvba cannot calculate an add-in's functions.
        monkeypatch.setattr("pyopenvba.apps.excel._calc.Calculator._computed", lambda *_: 1.0)
        add_member(monkeypatch, Range, "Value2", lambda cell: self.shown.get(cell.Address(), 1.0))
        for name in ("formula", "formula2", "formulaarray"):
            self._record(Range._vba_members[name])

    def _links(self):
        return VBAArray([(1, len(self.links))], items=list(self.links)) if self.links else EMPTY

    def _relink(self, old, new):
        self.auto_saved |= self.auto_save
        self.links[self.links.index(old)] = new
        return EMPTY

    def _set_auto_save(self):
        return lambda _, value: setattr(self, "auto_save", value)

    def _record(self, spec):
        def enter(block, value):
            assert not block.sheet.book.application.enable_events
            self.auto_saved |= self.auto_save
            self.entered.append(block.Address())
            spec.setter(block, value)

        add_member(self.monkeypatch, Range, spec.name, spec.getter, enter)

    def load(self):
        self.book.save(self.path)
        self.excel = FakeExcel(self.path)

    def open(self):
        self.load()
        self.excel.app.run("Events.excelEvents_WorkbookOpen", self.excel.app.workbook)

    def read(self, address, member="Formula"):
        return self.excel.range(address).vba_get(member)
