"""Results in the command's formats."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Protocol, TextIO, TypedDict, Unpack

from . import _native
from ._options import check_names

# The core stores neither profiles nor all scores with a result, so a pickle holds these as text.
KEPT_AS_TEXT = ("profile", "scores")


class ReportOptions(TypedDict, total=False):
    """The keywords of `format` and `write`."""

    columns: str | Sequence[str]
    """Tab-separated rows of these columns, as with the command's `--columns`."""
    header: bool
    """Start a table with the names of its columns."""
    max_alignments: int
    """The most subjects whose alignments are shown."""
    width: int
    """Columns in a line of an alignment."""
    name_width: int
    """Characters of the names beside an alignment."""
    whole_titles: bool


class Reportable(Protocol):
    """A `QueryResult`."""

    @property
    def _native(self) -> _native.QueryResult: ...
    @property
    def _texts(self) -> Mapping[str, str]: ...


def pieces(
    results: Iterable[Reportable], format: str | int | None, options: ReportOptions
) -> Iterator[str]:
    """The report's text for each result, and then its closing lines."""
    check_names(options, ReportOptions.__annotations__)
    code = None if format is None else str(format)
    columns = options.get("columns")
    report = _native.Report(
        code,
        columns if columns is None or isinstance(columns, str) else ",".join(columns),
        options.get("header", False),
        options.get("max_alignments"),
        options.get("width", 60),
        options.get("name_width", 6),
        options.get("whole_titles", False),
    )
    for result in results:
        yield result._texts.get(code or "") or report.write(result._native)
    yield report.finish()


def write(
    results: Iterable[Reportable],
    file: str | os.PathLike[str] | TextIO,
    format: str | int | None = None,
    **options: Unpack[ReportOptions],
) -> None:
    """Writes results as one report, each as it comes, to a path or to an open text file.

    `format` is a code of the command's `-m`, such as "8", "json" or "html", or one of "no_hits",
    "profile" and "scores". The default is the readable report. Positions count from 1 in reports.
    """
    texts = pieces(results, format, options)
    # A wrong format or a search that cannot start leaves an existing file as it was.
    first = next(texts)
    if isinstance(file, str | os.PathLike):
        with open(file, "w", encoding="utf-8", newline="") as opened:
            opened.write(first)
            opened.writelines(texts)
    else:
        file.write(first)
        file.writelines(texts)
