"""What a batch is asked to do."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from xl_uncert.recalc.calculation.entries import Setting, check_settings
from xl_uncert.recalc.results import UsageError


@dataclass(frozen=True, kw_only=True)
class Options:
    """The flags of `xl-uncert recalc`, for a `BatchRun`.

    Parameters
    ----------
    out, in_place, check, settings, get, freeze, report, jobs, timeout
        As for `recalculate`, except that `out` and `report` are Paths and `get` is a tuple.

    Raises
    ------
    UsageError
        If the options contradict each other, or a setting is no value for a cell.

    Examples
    --------
    >>> Options(check=True, get=("Result!C7",)).timeout
    600
    """

    out: Path | None = None
    in_place: bool = False
    check: bool = False
    settings: Mapping[str, Setting] = field(default_factory=dict)
    get: tuple[str, ...] = ()
    freeze: bool = False
    report: Path | None = None
    jobs: int | None = None
    timeout: float = 600

    def __post_init__(self) -> None:
        if (self.out is not None) + self.in_place + self.check > 1:
            raise UsageError("Choose one of --out, --in-place and --check.")
        if self.check and self.freeze:
            raise UsageError("--check writes nothing, so it cannot go with --freeze.")
        if self.out is not None and self.out.exists() and not self.out.is_dir():
            raise UsageError(f"--out must be a folder, but {self.out} is a file.")
        if (self.jobs is not None and self.jobs < 1) or not self.timeout > 0:
            raise UsageError("--jobs and --timeout must be more than 0.")
        check_settings(self.settings)
