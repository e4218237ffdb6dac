"""Chooses the shapes of the spaced words that prefilter/thresholds.rs lists.

A set of shapes is as good as the number of alignments in which at least one of them fits: where
each of its positions is a pair of the same class, with no gap between. For proteins the alignments
are our own, of queries that no benchmark uses. For DNA they are simulated.
"""

import argparse
import random
from collections.abc import Iterator

import workloads as data

SPAN = 16
CLASSES = ("A", "KR", "EDNQ", "C", "G", "H", "ILVM", "FYW", "P", "ST")
CLASS_OF = {letter: group for group in CLASSES for letter in group}

Alignment = list[bool | None]
"""For each column, whether its pair is of one class; None for a gap."""


def protein_alignments() -> Iterator[Alignment]:
    """Those of under 45% identity, since nearly any shape finds the others."""
    queries = data.write("tuning-proteome.fa", data.uniprot_library()[2::15])
    options = "-E 1e-3,0 --columns pident,qseq,sseq".split()
    table = data.rows(data.run(data.FASTA, "search", queries, data.uniprot()[1], *options))
    for identity, query, subject in table:
        if float(identity) < 45:
            pairs = zip(query, subject, strict=True)
            yield [None if "-" in (a, b) else b in CLASS_OF.get(a, "") for a, b in pairs]


def dna_alignments() -> Iterator[Alignment]:
    """Of 100 bases, with 30% of them changed, and a tenth of the changes being gaps."""
    rng = random.Random(1)
    for _ in range(20_000):
        yield rng.choices([True, False, None], [70, 27, 3], k=100)


def fitting(alignments: list[Alignment]) -> list[int]:
    """For each shape as a number, a bit for each alignment that it fits."""
    bits = [bytearray(len(alignments) // 8 + 1) for _ in range(1 << SPAN)]
    for number, columns in enumerate(alignments):
        recent = 0
        for same in columns:
            recent = 0 if same is None else (recent << 1 | same) % (1 << SPAN)
            bits[recent][number // 8] |= 1 << number % 8
    fits = [int.from_bytes(row, "little") for row in bits]
    for bit in (1 << position for position in range(SPAN)):
        for shape in range(1 << SPAN):
            if not shape & bit:
                fits[shape] |= fits[shape | bit]
    return fits


def choose(fits: list[int], weight: int, count: int) -> tuple[list[int], int]:
    """Shapes that no change of a single one improves, and the alignments that they fit."""
    shapes = [shape for shape in range(1, 1 << SPAN, 2) if shape.bit_count() == weight]
    chosen: list[int] = []
    for _ in range(4 * count):
        chosen = chosen[-(count - 1) :] if count > 1 else []
        covered = 0
        for shape in chosen:
            covered |= fits[shape]
        total, best = max(((covered | fits[shape]).bit_count(), shape) for shape in shapes)
        chosen.append(best)
    return sorted(chosen), total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("alphabet", choices=("protein", "dna"))
    parser.add_argument("sets", nargs="+", metavar="COUNTxWEIGHT", help="such as 4x7")
    args = parser.parse_args()
    alignments = list(dna_alignments() if args.alphabet == "dna" else protein_alignments())
    fits = fitting(alignments)
    for wanted in args.sets:
        count, weight = map(int, wanted.split("x"))
        shapes, total = choose(fits, weight, count)
        listed = ", ".join(f"{shape:#b}" for shape in shapes)
        print(f"{wanted}: [{listed}] fit {total / len(alignments):.1%} of {len(alignments)}")


if __name__ == "__main__":
    main()
