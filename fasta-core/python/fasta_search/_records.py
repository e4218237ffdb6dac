"""Hits and their alignments, as plain data."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import Bio.Align

    from . import _native


@dataclass(frozen=True, slots=True)
class Label:
    """Which sequence a query or a subject is."""

    id: str
    """The first word of its header."""
    description: str
    """The rest of its header."""
    length: int
    index: int
    """Its place in its file, from 0. It tells apart records with the same id."""


@dataclass(frozen=True, slots=True)
class Side:
    """One sequence's part in an alignment: `sequence[start:end]`, on either strand."""

    label: Label = field(repr=False)
    start: int
    """From 0, on the sequence as it was given. It is never above `end`."""
    end: int
    row: str = field(repr=False)
    r"""The aligned residues, with `-` for gaps. In a translation, `/` and `\` are frameshifts."""
    is_reverse: bool
    """Whether the row is read on the reverse strand."""
    frame: int | None
    """If the row is a translation, the frame of its first codon: 1 to 3, or -1 to -3."""


@dataclass(frozen=True, slots=True)
class Alignment:
    """One alignment of a query with a subject. `print` shows its rows."""

    query: Side
    subject: Side
    score: int
    bits: float | None
    """None, like the E-value, if the scoring has no statistics."""
    evalue: float | None
    """Zero below 1e-300."""
    log10_evalue: float | None = field(repr=False)
    stage_scores: tuple[int, int, int] | None = field(repr=False)
    """`init1`, `initn` and `opt`, for the FASTA method."""
    length: int
    """The number of columns, gaps included."""
    identities: int
    gaps: int
    """The number of columns in which a residue stands against a gap."""
    gap_openings: int
    cigar: str
    """`I` is a query residue that the subject lacks, and `D` the reverse."""

    @property
    def identity(self) -> float:
        """The percentage of identical columns."""
        return 100 * self.identities / max(self.length, 1)

    def to_biopython(self) -> Bio.Align.Alignment:
        """The alignment with the subject as its target, and with `score` and `annotations`.

        Its coordinates are those of the whole sequences, of which only the aligned residues are
        defined. A translated sequence is there as its aligned amino acids, counted from 0.
        """
        from ._biopython import convert

        annotations = {"evalue": self.evalue, "bit score": self.bits}
        return convert((self.subject, self.query), self.score, annotations)

    def __str__(self) -> str:
        query, subject = self.query.row, self.subject.row
        pairs = zip(query.upper(), subject.upper(), strict=True)
        marks = "".join("|" if a == b else " " for a, b in pairs)
        places = (
            f"{side.label.id}[{side.start}:{side.end}]{' reversed' * side.is_reverse}"
            for side in (self.query, self.subject)
        )
        evalue = "" if self.evalue is None else f", E-value {self.evalue:.2g}"
        title = (
            f"{' with '.join(places)}: score {self.score}{evalue}, {self.identity:.1f}% identity"
        )
        blocks = (
            "\n".join(row[start : start + 60] for row in (query, marks, subject))
            for start in range(0, len(query), 60)
        )
        return title + "\n" + "\n\n".join(blocks)


@dataclass(frozen=True, slots=True, repr=False)
class Hit:
    """A library sequence that is like the query. Its scores are those of its best alignment."""

    subject: Label
    alignments: tuple[Alignment, ...]
    """The best alignment, then any others to separate parts of the subject."""

    @property
    def id(self) -> str:
        """The first word of the subject's header."""
        return self.subject.id

    @property
    def description(self) -> str:
        """The rest of the subject's header."""
        return self.subject.description

    @property
    def best(self) -> Alignment:
        """The best alignment."""
        return self.alignments[0]

    @property
    def score(self) -> int:
        """The raw score."""
        return self.best.score

    @property
    def bits(self) -> float | None:
        """The bit score. None if the scoring has no statistics."""
        return self.best.bits

    @property
    def evalue(self) -> float | None:
        """How many hits this good chance would give. None if the scoring has no statistics."""
        return self.best.evalue

    def __repr__(self) -> str:
        evalue = "" if self.evalue is None else f", E-value {self.evalue:.2g}"
        return f"<Hit {self.id}: score {self.score}{evalue}>"


def hits_of(result: _native.QueryResult, query: Label) -> tuple[Hit, ...]:
    hits = []
    for label, rows in result.hits():
        subject = Label(*label)
        alignments = [
            Alignment(Side(query, *of_query), Side(subject, *of_subject), *scores, *counts)
            for of_query, of_subject, scores, counts in rows
        ]
        hits.append(Hit(subject, tuple(alignments)))
    return tuple(hits)
