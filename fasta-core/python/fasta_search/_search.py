"""Searches of a library that is loaded or streamed."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Self, TextIO, Unpack

from . import _native, _reports
from ._jobs import Job, Progress
from ._options import Alphabet, Options, check_names
from ._reports import ReportOptions
from ._result import QueryResult, to_pandas, to_polars
from ._sources import Sequences, source

if TYPE_CHECKING:
    import pandas
    import polars


class Results:
    """A running search: an iterator over each query's `QueryResult`, in the queries' order.

    Like a file, it is read once. Closing or dropping it stops the search.
    """

    def __init__(self, job: Job) -> None:
        self._job = job

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> QueryResult:
        return QueryResult(next(self._job))

    def close(self) -> None:
        """Stops the search."""
        self._job.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def format(self, format: str | int | None = None, **options: Unpack[ReportOptions]) -> str:
        """The remaining results as one report, in a format of `fasta_search.write`."""
        with self:
            return "".join(_reports.pieces(self, format, options))

    def write(
        self,
        file: str | os.PathLike[str] | TextIO,
        format: str | int | None = None,
        **options: Unpack[ReportOptions],
    ) -> None:
        """Writes the remaining results, as `fasta_search.write` does."""
        with self:
            _reports.write(self, file, format, **options)

    def to_pandas(self) -> pandas.DataFrame:
        """The remaining results, as `fasta_search.to_pandas` gives them."""
        with self:
            return to_pandas(self)

    def to_polars(self) -> polars.DataFrame:
        """The remaining results, as `fasta_search.to_polars` gives them."""
        with self:
            return to_polars(self)

    def __repr__(self) -> str:
        return "<Results: an iterator with a QueryResult for each query>"


class Library:
    """Sequences in memory, to be searched many times. Several threads may search them at once.

    It takes a byte for each residue, and two or three more from the first search on.
    """

    name: str
    """The name of its file."""
    alphabet: Alphabet
    """What it is made of, to judge by its first sequences."""
    residues: int
    """The number of residues in all its sequences. `len` gives the number of sequences."""

    _length: int

    def __init__(self, sequences: Sequences) -> None:
        """Loads any file that the command reads, several files, or sequences in memory."""
        self._native: _native.Library = Job(_native.load(source(sequences, "library"))).only_value()
        self.name, self.alphabet, self._length, self.residues = self._native.summary()

    def search(
        self,
        queries: Sequences,
        *,
        msa: bool = False,
        progress: Progress | None = None,
        **options: Unpack[Options],
    ) -> Results:
        """Starts a search with each of `queries`. `Options` lists the keywords.

        With `msa`, `queries` is a file with one multiple alignment, whose profile is searched with.
        `progress` is called with the share of the work that is done, from 0 to 1, on the thread
        that waits for results.
        """
        return search(queries, self, msa=msa, progress=progress, **options)

    def __len__(self) -> int:
        return self._length

    def __repr__(self) -> str:
        size = f"{len(self):,} {self.alphabet} sequences, {self.residues:,} residues"
        return f"<Library {self.name}: {size}>"


def search(
    queries: Sequences,
    library: Library | Sequences,
    *,
    msa: bool = False,
    progress: Progress | None = None,
    **options: Unpack[Options],
) -> Results:
    """The same as `Library.search`, but a library's file is streamed, and may outgrow memory."""
    check_names(options, _native.KEYWORDS)
    subjects = library._native if isinstance(library, Library) else source(library, "library")
    return Results(Job(_native.search(source(queries, "query"), subjects, msa, options), progress))
