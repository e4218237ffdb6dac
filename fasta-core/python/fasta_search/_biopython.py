"""An alignment as Biopython has it. Importing this needs Biopython."""

from __future__ import annotations

import itertools
from typing import Protocol

import Bio.Align
import numpy
from Bio.Seq import Seq, reverse_complement, reverse_complement_rna
from Bio.SeqRecord import SeqRecord


class Label(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def description(self) -> str: ...
    @property
    def length(self) -> int: ...


class Side(Protocol):
    """What is needed of one sequence's part in an alignment."""

    @property
    def label(self) -> Label: ...
    @property
    def row(self) -> str: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def is_reverse(self) -> bool: ...
    @property
    def frame(self) -> int | None: ...


# What a row holds besides residues: gaps, frameshifts, and blanks between the peptides of a set.
_NO_RESIDUE = "-/\\ "


def convert(
    sides: tuple[Side, Side], score: int, annotations: dict[str, float | None]
) -> Bio.Align.Alignment:
    """`sides` are the subject's and the query's."""
    columns = zip(
        *([letter not in _NO_RESIDUE for letter in side.row] for side in sides), strict=True
    )
    path = [(0, 0)]
    for (in_subject, in_query), run in itertools.groupby(filter(any, columns)):
        length = len(list(run))
        path.append((path[-1][0] + length * in_subject, path[-1][1] + length * in_query))
    coordinates = [[_place(side, point[row]) for point in path] for row, side in enumerate(sides)]
    converted = Bio.Align.Alignment([_record(side) for side in sides], numpy.array(coordinates))
    converted.score = score
    converted.annotations = annotations
    return converted


def _place(side: Side, residues_before: int) -> int:
    if side.frame is not None:
        return residues_before
    return side.end - residues_before if side.is_reverse else side.start + residues_before


def _record(side: Side) -> SeqRecord:
    residues = "".join(letter for letter in side.row if letter not in _NO_RESIDUE)
    if side.frame is not None:
        sequence = Seq(residues)
    else:
        if side.is_reverse:
            turn = reverse_complement_rna if "U" in residues.upper() else reverse_complement
            residues = turn(residues)
        sequence = Seq({side.start: residues} if residues else None, length=side.label.length)
    return SeqRecord(sequence, id=side.label.id, description=side.label.description)
