"""From a data file to the entries of its records, or to a question whose answers all work."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from xl_uncert.importing.data import Data, DataError
from xl_uncert.importing.files.loading import DataFile
from xl_uncert.importing.files.sizes import check_entries
from xl_uncert.importing.layouts.layout import Layout
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options, as_ranges
from xl_uncert.importing.tables.selection import select
from xl_uncert.importing.tables.table import Table

# The entries of each record, under its values in the columns of --by. Without --by that is ().
Records = dict[tuple[str, ...], Data]

_MOST_CHOICES = 8
_MOST_QUESTIONS = 5


def read_records(
    layout: Layout, file: DataFile, options: Options, fields: Mapping[str, str] | None = None
) -> Records:
    """`fields` has the texts that --set gives, such as a budget's model.

    Raises DataError. If that is an AmbiguousDataError, each choice has been tried and works.
    """
    texts = {name.casefold(): text for name, text in (fields or {}).items()}
    read = partial(_read, layout, file, texts)
    try:
        return read(options)
    except AmbiguousDataError as question:
        faults: list[DataError] = []
        choices = [*_working(question, read, options, faults, _MOST_QUESTIONS)]
        beyond = [str(fault) for fault in faults if str(fault) != str(question)]
        more = f" Beyond that, {beyond[0]}" if beyond and not choices else ""
        raise AmbiguousDataError(f"{question}{more}", choices[:_MOST_CHOICES]) from None


def _working(
    question: AmbiguousDataError,
    read: Callable[[Options], Records],
    options: Options,
    faults: list[DataError],
    depth: int,
) -> Iterator[Choice]:
    """The choices with complete options. One that leads to a further question answers that too."""
    for choice in question.choices[:_MOST_CHOICES]:
        answered = options.plus(choice.options)
        if answered == options:
            continue
        try:
            read(answered)
        except AmbiguousDataError as further:
            faults.append(further)
            answers = _working(further, read, answered, faults, depth - 1) if depth else ()
            for answer in answers:
                yield Choice(f"{choice.label}, and {answer.label}", answer.options)
                # All of them would make the list too long to read.
                if len(question.choices) > 2:
                    break
        except DataError as fault:
            faults.append(fault)
        else:
            yield Choice(choice.label, answered)


def _read(layout: Layout, file: DataFile, fields: Mapping[str, str], options: Options) -> Records:
    rows = file.rows(options)
    whole = Table.of(rows, layout.find_body(rows, options), options, fields)
    records: Records = {}
    for values, table in select(whole).items():
        try:
            check_entries(len(table.rows))
            data = layout.read(table)
        except DataError as fault:
            if values:
                fault.args = (f"for {', '.join(values)}, {fault}",)
            raise
        by = [column.name or str(column) for column in map(table.find, options.by)]
        source = replace(file.source, selection=_selection(table, values), parted_by=by)
        records[values] = replace(data, source=source)
    (first, data), *others = records.items()
    for values, other in others:
        if other.taken != data.taken:
            raise DataError(
                f"for {', '.join(first)} it would take {data.taken}, but for {', '.join(values)} "
                f"{other.taken}. Name the columns with --columns, or pick one with --where."
            )
    return records


def _selection(table: Table, values: tuple[str, ...]) -> str:
    """Which part of the file a record holds, so that it can be made again."""
    options = table.options
    parts = [f'sheet "{table.file.sheet}"'] if table.file.sheet else []
    for name, value in (*options.where, *zip(options.by, values, strict=True)):
        column = table.find(name)
        parts.append(f"{column.name or column} = {value}")
    if options.skip:
        word = table.file.rows[0].word + "s" * (len(options.skip) > 1)
        parts.append(f"without {word} {as_ranges(options.skip)}")
    return ", ".join(parts)
