"""One form, filled with its data and settings, and calculated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from xl_uncert.importing.data import Data
from xl_uncert.recalc.calculation.entries import Setting, value_of
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout.document import calculated

_OF_EVERY_FORM = ("Verdict", "Problem", "Status", "Fit_for_purpose")


@dataclass(frozen=True)
class Filled:
    """`results` has, by their names, the results that a summary shows."""

    content: bytes
    notes: Sequence[str]
    verdict: str
    is_complete: bool
    results: Mapping[str, object]


def fill(template: Template, data: Data, settings: Mapping[str, Setting]) -> Filled:
    settings = _with_level_as_share(settings)
    book = template.build(_with_fields(data, settings))
    wanted = (*_OF_EVERY_FORM, *template.layout.summary.values())
    done = calculated(book, settings, get=[name for name in wanted if name in book.defined_names])
    is_complete = not done.values["Problem"] and not done.findings
    verdict = str(done.values["Verdict"]).strip()
    return Filled(done.content, data.notes, verdict, is_complete, done.values)


def texts_among(settings: Mapping[str, Setting]) -> dict[str, str]:
    values = {name: value_of(each, old=None, date1904=False) for name, each in settings.items()}
    return {name: value for name, value in values.items() if isinstance(value, str)}


def _with_fields(data: Data, settings: Mapping[str, Setting]) -> Data:
    """A form chooses its axes and row heights by its fields, so it must know them when built."""
    texts = texts_among(settings)
    spelled = {name.casefold(): name for name in data.fields}
    fields = {spelled.get(name.casefold(), name): text for name, text in texts.items()}
    return replace(data, fields={**data.fields, **fields})


def _with_level_as_share(settings: Mapping[str, Setting]) -> dict[str, Setting]:
    """95 means 0.95, as in the functions. A form shows its level as a percentage."""

    def share(setting: Setting) -> Setting:
        level = value_of(setting, old=None, date1904=False)
        return level / 100 if type(level) is float and 50 <= level < 100 else setting

    return {
        name: share(setting) if name.casefold() == "level" else setting
        for name, setting in settings.items()
    }
