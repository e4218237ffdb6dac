"""What the context model learns: for residues of Swiss-Prot, the amino acids of remote relatives."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np
import workloads as data
from model_alignments import RANKS, diverse_library
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Ranks = NDArray[np.uint8]
Places = NDArray[np.int64]

UNKNOWN = 20

# Unknown residues before each protein and after the last, so that no window spans two.
PADDING = 16

# Two rows of an alignment teach each other if their identity is in this range, where a plain matrix
# starts to miss relatives, and they share so many columns.
IDENTITIES = (0.10, 0.33)
LEAST_OVERLAP = 40

# Of a larger alignment, a seeded sample of rows is used.
MOST_ROWS = 500


@dataclass
class Examples:
    """`targets[i]` has the shares of the amino acids that are aligned with `text[places[i]]`."""

    text: Ranks
    places: Places
    targets: NDArray[np.float16]
    weights: Floats

    def windows(self, chosen: Places, width: int) -> Ranks:
        places: Places = self.places[chosen, None] + np.arange(width) - width // 2
        return self.text[places]


def places_of_rows(table: Path, starts: Places) -> Iterator[Places]:
    """For each query, the place in the text of each row's residue in each column. A gap is 0."""
    for _, of_query in groupby(data.rows(table.read_text()), key=lambda row: row[0]):
        rows = list(of_query)
        width = max(int(row[2]) + len(row[5].replace("-", "")) for row in rows)
        places = np.zeros((len(rows), width), np.int64)
        for own, (_, subject, query_start, subject_start, _, *texts) in zip(
            places, rows, strict=True
        ):
            in_query, in_subject = (np.frombuffer(x.encode(), np.uint8) != ord("-") for x in texts)
            is_pair = in_query & in_subject
            columns = int(query_start) + np.cumsum(in_query)[is_pair] - 2
            offsets = int(subject_start) + np.cumsum(in_subject)[is_pair] - 2
            own[columns] = starts[int(subject)] + offsets
        yield places


def relatives(rows: Ranks) -> Floats:
    """For each row and column, the weighted count of each amino acid in that row's remote relatives."""
    one_hot = np.eye(21, 20, dtype=np.float32)[rows].reshape(len(rows), -1)
    is_residue = (rows != UNKNOWN).astype(np.float32)
    overlaps = is_residue @ is_residue.T
    identities = (one_hot @ one_hot.T) / np.maximum(overlaps, 1)
    is_long = overlaps >= LEAST_OVERLAP
    # A subfamily counts about as much as one sequence.
    weights = 1 / np.maximum(((identities > 0.45) & is_long).sum(axis=1), 1)
    is_remote = is_long & (identities >= IDENTITIES[0]) & (identities < IDENTITIES[1])
    counts: Floats = (is_remote * weights).astype(np.float32) @ one_hot
    return counts.reshape(*rows.shape, 20)


def examples(tables: list[Path]) -> Examples:
    """A residue that is in several alignments gets the mean of what they say."""
    proteins = [text for _, text in data.read(diverse_library())]
    gap = "-" * PADDING
    text = np.frombuffer((gap + gap.join(proteins) + gap).encode().translate(RANKS), np.uint8)
    starts = PADDING + np.cumsum([0] + [len(protein) + PADDING for protein in proteins])
    sums = np.zeros((len(text), 20), np.float32)
    rng = np.random.default_rng(1)
    for table in tables:
        for places in places_of_rows(table, starts):
            places = rng.permutation(places)[:MOST_ROWS]
            counts = relatives(text[places])
            totals = counts.sum(axis=2, keepdims=True)
            is_taught = (totals[..., 0] > 0) & (text[places] != UNKNOWN)
            sums[places[is_taught]] += counts[is_taught] / (totals[is_taught] + 2)
    totals = sums.sum(axis=1)
    places = np.flatnonzero(totals)
    targets = (sums[places] / totals[places, None]).astype(np.float16)
    return Examples(text, places, targets, np.minimum(totals[places], 1))
