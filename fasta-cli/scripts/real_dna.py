"""The data of the workloads on real DNA: drafts, gene panels, alleles and any composition."""

import random
import re
from collections.abc import Iterator
from pathlib import Path

import workloads as data
from workloads import read, write

Files = tuple[Path, Path]

READING_FRAME = re.compile(r"ATG(?:(?!TAA|TAG|TGA)...){150,998}(?=TAA|TAG|TGA)")


def genes(bases: str) -> Iterator[str]:
    """The open reading frames of 450 to 3,000 bases, on both strands."""
    for strand in bases, bases[::-1].translate(str.maketrans("ACGT", "TGCA")):
        yield from READING_FRAME.findall(strand)


def aureus() -> Path:
    return data.strain("S.Aureus", "N315")


def draft() -> Path:
    """767 contigs of another strain."""
    return write("draft.fa", read(data.STRAINS / "S.Aureus/usa300_contigs.fasta.gz"))


def panel() -> Path:
    chosen = random.Random(1).sample(list(genes(read(aureus())[0][1])), 400)
    return write("panel.fa", ((f"gene{number}", gene) for number, gene in enumerate(chosen)))


def alleles() -> Files:
    """300 alleles of each of seven genes, with 1% of their bases changed, and a contig that has all."""
    rng, contig = random.Random(2), read(data.K12)[0][1][1_000_000:1_200_000]
    loci = [gene[100:600] for gene in genes(contig) if len(gene) > 900][::12][:7]

    def changed(base: str) -> str:
        return rng.choice("ACGT".replace(base, "")) if rng.random() < 0.01 else base

    records = (
        (f"gene{number}_{allele}", "".join(map(changed, locus)))
        for number, locus in enumerate(loci)
        for allele in range(300)
    )
    return write("alleles.fa", records), write("allele-contig.fa", [("contig", contig)])


def unrelated(gc: int) -> Files:
    """40 random queries of 1,000 bases and a random megabase, with this percentage of G and C."""
    rng = random.Random(gc)

    def bases(count: int) -> str:
        return "".join(rng.choices("ACGT", [100 - gc, gc, gc, 100 - gc], k=count))

    queries = write(f"gc{gc}-queries.fa", ((f"random{n}", bases(1000)) for n in range(40)))
    return queries, write(f"gc{gc}.fa", [("random", bases(1_000_000))])


def novel_rrna() -> Files:
    """The queries of `16s`, and its library without them."""
    others = (gene for number, gene in enumerate(read(data.RRNA)) if number % 500)
    return data.rrna()[0], write("16s-others.fa", others)
