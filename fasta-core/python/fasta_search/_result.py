"""One query's result, and tables of results."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Unpack

from . import _display, _native
from ._records import Hit, Label, hits_of
from ._reports import KEPT_AS_TEXT, ReportOptions, pieces

if TYPE_CHECKING:
    import Bio.Align
    import pandas
    import polars

# Each column's name, its type, and the attribute of an alignment that it holds.
_COLUMNS: list[tuple[str, type, str]] = [
    ("query", str, "query.label.id"),
    ("subject", str, "subject.label.id"),
    ("score", int, "score"),
    ("bits", float, "bits"),
    ("evalue", float, "evalue"),
    ("identity", float, "identity"),
    ("length", int, "length"),
    ("gaps", int, "gaps"),
    ("gap_openings", int, "gap_openings"),
    ("query_start", int, "query.start"),
    ("query_end", int, "query.end"),
    ("query_length", int, "query.label.length"),
    ("query_is_reverse", bool, "query.is_reverse"),
    ("subject_start", int, "subject.start"),
    ("subject_end", int, "subject.end"),
    ("subject_length", int, "subject.label.length"),
    ("subject_is_reverse", bool, "subject.is_reverse"),
    ("cigar", str, "cigar"),
    ("description", str, "subject.label.description"),
]


class QueryResult:
    """One query's hits. It prints as a table, and can be pickled."""

    def __init__(self, native: _native.QueryResult, texts: Mapping[str, str] | None = None) -> None:
        self._native = native
        self._texts = texts or {}

    @cached_property
    def query(self) -> Label:
        """The query."""
        return Label(*self._native.query())

    @cached_property
    def hits(self) -> tuple[Hit, ...]:
        """The hits, by E-value, then score, then place in the library."""
        return hits_of(self._native, self.query)

    def format(self, format: str | int | None = None, **options: Unpack[ReportOptions]) -> str:
        """The result as a whole report, in a format of `fasta_search.write`."""
        return "".join(pieces([self], format, options))

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each alignment, as `fasta_search.to_pandas` gives."""
        return to_pandas([self])

    def to_polars(self) -> polars.DataFrame:
        """A row for each alignment, as `fasta_search.to_polars` gives."""
        return to_polars([self])

    def to_biopython(self) -> list[Bio.Align.Alignment]:
        """Every alignment of every hit, as `Alignment.to_biopython` gives it."""
        return [alignment.to_biopython() for hit in self.hits for alignment in hit.alignments]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, QueryResult):
            return NotImplemented
        return (self.query, self.hits) == (other.query, other.hits)

    def __reduce__(self) -> tuple[Callable[..., QueryResult], tuple[object, ...]]:
        texts = {code: self.format(code) for code in KEPT_AS_TEXT}
        return _unpickle, (self._native.to_bytes(), texts)

    def __repr__(self) -> str:
        return f"<QueryResult {_display.summary(self.query, self.hits)}>"

    def __str__(self) -> str:
        return _display.text(self.query, self.hits)

    def _repr_html_(self) -> str:
        return _display.html(self.query, self.hits)


def _unpickle(stored: bytes, texts: Mapping[str, str]) -> QueryResult:
    return QueryResult(_native.QueryResult(stored), texts)


def _rows(results: Iterable[QueryResult]) -> list[tuple[Any, ...]]:
    row = attrgetter(*(attribute for _, _, attribute in _COLUMNS))
    return [row(one) for result in results for hit in result.hits for one in hit.alignments]


def to_pandas(results: Iterable[QueryResult]) -> pandas.DataFrame:
    """A table with a row for each alignment. Positions count from 0 and leave out their end."""
    import pandas

    types = {name: kind for name, kind, _ in _COLUMNS}
    return pandas.DataFrame(_rows(results), columns=list(types)).astype(types)


def to_polars(results: Iterable[QueryResult]) -> polars.DataFrame:
    """A table with a row for each alignment. Positions count from 0 and leave out their end."""
    import polars

    types = {name: kind for name, kind, _ in _COLUMNS}
    return polars.DataFrame(_rows(results), schema=types, orient="row")
