"""The optimal alignment of two sequences."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from html import escape
from typing import TYPE_CHECKING, Literal, Unpack

from . import _native
from ._jobs import Job
from ._options import Alphabet, Scoring, Simd
from ._records import Alignment
from ._reports import ReportOptions
from ._result import QueryResult
from ._sources import Sequences, source

if TYPE_CHECKING:
    import Bio.Align


class Aligned:
    """What `align` found. It prints as `fasta align` does, and can be pickled."""

    result: QueryResult
    """The alignments as the only hit of a search, for tables."""

    def __init__(self, result: QueryResult, texts: Mapping[str, str]) -> None:
        self.result = result
        self._texts = texts

    @property
    def alignments(self) -> tuple[Alignment, ...]:
        """The alignments, with the first sequence as the query. If nothing aligns, one is empty."""
        return self.result.hits[0].alignments

    @property
    def best(self) -> Alignment:
        """The first alignment."""
        return self.alignments[0]

    @property
    def score(self) -> int:
        """The optimal score. With `edit_distance`, it is minus the distance."""
        return self.best.score

    @property
    def optima(self) -> int | None:
        """The number of optimal alignments, if `optima` was given."""
        count = json.loads(self._texts["json"])["optima"]
        return None if count is None else int(count)

    def format(self, format: str | int | None = None, **options: Unpack[ReportOptions]) -> str:
        """The alignments in a format of `fasta align`. Its readable ones are 60 columns wide."""
        own = self._texts.get("0" if format is None else str(format))
        if own is None or "columns" in options:
            return self.result.format(format, **options)
        if options:
            raise ValueError(f"this format of a pairwise alignment takes no `{min(options)}`")
        return own

    def to_biopython(self) -> list[Bio.Align.Alignment]:
        """Every alignment, as `Alignment.to_biopython` gives it."""
        return self.result.to_biopython()

    def __repr__(self) -> str:
        return f"<Aligned {self.result.query.id} with {self.result.hits[0].id}: score {self.score}>"

    def __str__(self) -> str:
        return self.format()

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self.format())}</pre>"


def align(
    a: Sequences,
    b: Sequences,
    *,
    mode: Literal["local", "global", "ends_free", "glocal"] = "local",
    scoring: Scoring | None = None,
    gap_open: int | None = None,
    gap_extend: int | None = None,
    gap_shape: Literal["affine", "logarithmic"] | os.PathLike[str] = "affine",
    band: int | None = None,
    optima: int | None = None,
    separate: int | None = None,
    edit_distance: bool = False,
    table: bool = False,
    significance: bool = True,
    query_alphabet: Alphabet | None = None,
    simd: Simd | None = None,
) -> Aligned:
    """Aligns the first sequence of `a` with the first of `b`, optimally.

    Args:
        mode: Which ends may be left out at no cost. "glocal" is all of `a` inside `b`.
        scoring: A matrix's name or file, or the scores `(match, mismatch[, transition])`.
        gap_open: A gap of k residues costs `gap_open + k * gap_extend`.
        gap_shape: How gap costs grow, or a file with a line for each length and its cost.
        band: Stay within so many diagonals of those between the two corners.
        optima: Count the optimal alignments, and give so many of them.
        separate: Give so many local alignments, no two of which pair the same residues.
        edit_distance: Align globally, with a cost of one for each change.
        table: Print the dynamic-programming table too, for up to 60 residues.
        significance: Work out E-values, which takes a moment for scoring that is not built in.
    """
    if edit_distance and (scoring, gap_open, gap_extend, gap_shape) != (None, None, None, "affine"):
        raise ValueError("`edit_distance` has its own scores and gap costs")
    request = {
        "mode": mode,
        "gap_shape": gap_shape,
        "band": band,
        "optima": optima,
        "separate": separate,
        "edit_distance": edit_distance,
        "table": table,
        "significance": significance,
    }
    options = {
        "scoring": scoring,
        "gap_open": gap_open,
        "gap_extend": gap_extend,
        "query_alphabet": query_alphabet,
        "simd": simd,
    }
    job = Job(_native.align(source(a, "A"), source(b, "B"), request, options))
    result, texts = job.only_value()
    return Aligned(QueryResult(result), texts)
