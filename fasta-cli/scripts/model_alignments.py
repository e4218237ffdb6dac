"""The alignments that the built-in context model learns from: our own searches within Swiss-Prot."""

import random
from pathlib import Path

import numpy as np
import workloads as data

FOLDER = data.ROOT / "target/model"
AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"

# The rank of each amino acid. Any other letter, and a gap, is 20.
RANKS = bytes(AMINO_ACIDS.index(chr(x)) if chr(x) in AMINO_ACIDS else 20 for x in range(256))

# A protein is left out if more than this share of its words of eight residues were seen before.
# That keeps about one of all those that are more than 60% identical.
MOST_KNOWN_WORDS = 0.06

# A longer query is cut to a piece of this length, so that the time goes to many families.
LONGEST_QUERY = 300
QUERIES_IN_A_BATCH = 250
COLUMNS = "qseqid,sseqid,qstart,sstart,evalue,qseq,sseq"


def diverse_library() -> Path:
    """Swiss-Prot in a seeded order, without close relatives."""
    path = FOLDER / "library.fa"
    if path.exists():
        return path
    proteins = [text for _, text in data.read(data.swiss_prot()) if 50 <= len(text) <= 1500]
    random.Random(1).shuffle(proteins)
    seen = np.zeros(1 << 29, np.uint8)
    kept = []
    for text in proteins:
        words = np.ndarray(len(text) - 7, "<u8", text.encode(), strides=(1,))
        hashes = (words * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(32)
        places = hashes >> np.uint64(3)
        bits = (1 << (hashes & np.uint64(7))).astype(np.uint8)
        if np.count_nonzero(seen[places] & bits) <= MOST_KNOWN_WORDS * len(words):
            seen[places] |= bits
            kept.append(text)
    FOLDER.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f">{number}\n{text}\n" for number, text in enumerate(kept)))
    return path


def search(proteins: list[data.Record], seed: int, table: Path) -> None:
    """Aligns a sample of `proteins` with their relatives."""
    rng = random.Random(seed)
    chosen = rng.sample(proteins, QUERIES_IN_A_BATCH)
    starts = [rng.randint(0, max(0, len(text) - LONGEST_QUERY)) for _, text in chosen]
    queries = "".join(
        f">query{name}\n{text[start : start + LONGEST_QUERY]}\n"
        for (name, text), start in zip(chosen, starts, strict=True)
    )
    options = ["--iterations", 2, "-E", 0.01, "--columns", COLUMNS, "-O", table]
    data.run(data.FASTA, "search", "-", diverse_library(), *options, stdin=queries)


def alignments(batches: int) -> list[Path]:
    """A table of `COLUMNS` for each batch of queries. Tables that are there already are kept.

    A protein that an earlier batch found is no query, since its family is known.
    """
    proteins = data.read(diverse_library())
    tables = [FOLDER / f"alignments-{batch}.tsv" for batch in range(batches)]
    for batch, table in enumerate(tables):
        if not table.exists():
            search(proteins, batch, table)
        found = {row[1] for row in data.rows(table.read_text())}
        proteins = [protein for protein in proteins if protein[0] not in found]
    return tables
