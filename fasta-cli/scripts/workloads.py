"""The data that benchmarks and conformance checks share, made from Debian's packages."""

import gzip
import random
import subprocess
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FASTA = str(ROOT / "target/release/fasta")
WORK = ROOT / "target/workloads"
RESULTS = ROOT / "target/bench.json"
EXAMPLES = Path("/usr/share/doc/fasta3/examples/seq")
MMSEQS = Path("/usr/share/doc/mmseqs2/example-data")
GENOME = Path("/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz")
HHSUITE_MODEL = Path("/usr/share/hhsuite/data/context_data.crf")

K12 = Path("/usr/share/doc/ragout/examples/E.Coli/references/MG1655-K12.fasta.gz")
STRAINS = Path("/usr/share/doc/ragout/examples")
RRNA = Path("/usr/share/microbiomeutil-data/RESOURCES/rRNA16S.gold.fasta")

Record = tuple[str, str]


def read(path: Path) -> list[Record]:
    """The header and residues of each record of a FASTA file."""
    data = path.read_bytes()
    text = (gzip.decompress(data) if path.suffix == ".gz" else data).decode(errors="replace")
    records = (record.partition("\n") for record in ("\n" + text).split("\n>")[1:])
    return [(title.strip(), "".join(body.split())) for title, _, body in records]


def work_file(name: str) -> Path:
    """A path among the workloads, whose folder exists."""
    WORK.mkdir(parents=True, exist_ok=True)
    return WORK / name


def write(name: str, records: Iterable[Record]) -> Path:
    """Writes a FASTA file among the workloads."""
    path = work_file(name)
    with path.open("w") as file:
        file.writelines(f">{title}\n{residues}\n" for title, residues in records)
    return path


def run(*command: object, stdin: str | None = None) -> str:
    """The output of a command that must succeed."""
    words = [str(word) for word in command]
    done = subprocess.run(words, input=stdin, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(words)}: exit {done.returncode}\n{done.stderr}")
    return done.stdout


def rows(table: str) -> list[list[str]]:
    """The fields of each row of tabular output."""
    return [line.split("\t") for line in table.splitlines() if line and line[0] != "#"]


def uniprot_queries() -> list[Record]:
    """All 500; the `uniprot` workload has every tenth."""
    return read(MMSEQS / "QUERY.fasta.gz")


def uniprot_library() -> list[Record]:
    return read(MMSEQS / "DB.fasta.gz")


def uniprot() -> tuple[Path, Path]:
    return write("uniprot-queries.fa", uniprot_queries()[::10]), write(
        "uniprot.fa", uniprot_library()
    )


def proteome(first: int = 0) -> Path:
    """Every fifth protein of the `uniprot` library."""
    return write(f"proteome{first or ''}.fa", uniprot_library()[first::5])


def swiss_prot() -> Path:
    """The release of 2014 that metastudent-data has as a BLAST database."""
    path = work_file("swiss-prot.fa")
    if not path.exists():
        files = run("dpkg", "-L", "metastudent-data").split()
        index = next(name for name in files if name.endswith("BPO/goasp.fasta.pin"))
        table = run(
            "blastdbcmd", "-db", index.removesuffix(".pin"), "-entry", "all", "-outfmt", "%t\t%s"
        )
        write(path.name, ((row[0].split("|")[0], row[-1]) for row in rows(table)))
    return path


def contig() -> Path:
    return write("contig.fa", [("contig", read(GENOME)[0][1][1_000_000:1_050_000])])


def scop(path: Path, first: int = 0) -> tuple[Path, Path]:
    """Every tenth domain, and all of them."""
    domains = read(path)
    return write(f"scop-queries{first or ''}.fa", domains[first::10]), write("scop.fa", domains)


def best_evalues(table: list[list[str]]) -> dict[tuple[str, str], float]:
    """The lowest E-value of each pair in `-m 8` rows."""
    best: dict[tuple[str, str], float] = {}
    for row in table:
        if len(row) >= 12:
            best[row[0], row[1]] = min(float(row[10]), best.get((row[0], row[1]), float("inf")))
    return best


def judge_scop(table: list[list[str]], queries: int) -> str:
    """True hits before 0.1 and 1 false hits a query, and false hits seen over promised."""
    true, false, before = 0, [], {0.1: 0, 1.0: 0}
    for pair, evalue in sorted(best_evalues(table).items(), key=lambda item: item[1]):
        a, b = (name.split("/")[1].split(".") for name in pair)
        if pair[0] != pair[1] and a[:3] == b[:3]:
            true += 1
        elif a[:2] != b[:2]:
            false.append(evalue)
        before |= {rate: true for rate in before if len(false) <= rate * queries}
    ratios = (sum(evalue <= cut for evalue in false) / (cut * queries) for cut in before)
    return f"{before[0.1]:,} / {before[1.0]:,} true; false {' / '.join(f'{r:.2f}' for r in ratios)}"


def genome() -> Path:
    return write("genome.fa", read(GENOME))


def pieces(first: int = 5000) -> list[Record]:
    """The queries of the `dna` and `dna-query` workloads."""
    bases = read(GENOME)[0][1]
    return [(f"piece{i}", bases[first + 240_000 * i :][:1000]) for i in range(20)]


def reads() -> list[Record]:
    """2,000 seeded pieces of 150 bases of the genome."""
    rng, bases = random.Random(3), read(GENOME)[0][1]
    starts = [rng.randrange(len(bases) - 150) for _ in range(2000)]
    return [(f"read{number}", bases[start : start + 150]) for number, start in enumerate(starts)]


def rrna() -> tuple[Path, Path]:
    genes = read(RRNA)
    return write("16s-queries.fa", genes[::500]), write("16s.fa", genes)


def amplicons() -> tuple[Path, Path]:
    """Bases 501 to 750 of 40 genes, and of 1,500."""
    stretches = [(title.split()[0], gene[500:750].upper()) for title, gene in read(RRNA)]
    return write("amplicon-queries.fa", stretches[::128][:40]), write(
        "amplicons.fa", stretches[:1500]
    )


def primer() -> Path:
    """The 16S primer 27F."""
    return write("primer.fa", [("27F", "AGAGTTTGATCATGGCTCAG")])


def diverged(count: int = 600, seed: int = 1, source: Path = GENOME) -> list[Record]:
    """Changed pieces of the genome, each named after its offset and length there.

    They have 100 or 300 bases, of which 20, 30 or 35% are changed. A tenth of the changes are
    one-base insertions and deletions.
    """
    rng, bases, found = random.Random(seed), read(source)[0][1], []

    def changed(base: str) -> str:
        if rng.random() < 0.1:
            return rng.choice(["", base + rng.choice("ACGT")])
        return rng.choice([other for other in "ACGT" if other != base])

    for number in range(count):
        length, share = (100, 300)[number % 2], (0.2, 0.3, 0.35)[number % 3]
        start = rng.randrange(len(bases) - length)
        piece = (changed(x) if rng.random() < share else x for x in bases[start : start + length])
        found.append((f"{start}+{length}", "".join(piece)))
    return found


def peptides(count: int, changes: int = 0) -> list[Record]:
    """Seeded pieces of 8 to 20 residues of the `uniprot` library, named after their sources."""
    rng, found = random.Random(4), []
    for title, text in rng.sample(
        [r for r in uniprot_library() if len(r[1]) > 20 and "X" not in r[1]], count
    ):
        length = rng.randint(8, 20)
        peptide = list(text[rng.randrange(len(text) - length) :][:length])
        for place in rng.sample(range(length), changes):
            peptide[place] = rng.choice([x for x in "ARNDCQEGHILKMFPSTWYV" if x != peptide[place]])
        found.append((title.split()[0], "".join(peptide)))
    return found


def peptide_sets(count: int = 200, shuffled: bool = False) -> list[Record]:
    """Seeded sets of four peptides of 8 residues, each named after its source in the `uniprot` library.

    A quarter of the residues are changed. With `shuffled`, all 32 are then put in a random order.
    """
    rng, found = random.Random(5), []
    sources = [r for r in uniprot_library() if len(r[1]) >= 80 and "X" not in r[1]]
    for title, text in rng.sample(sources, count):
        starts = rng.sample(range(0, len(text) - 7, 8), 4)
        residues = [residue for start in starts for residue in text[start : start + 8]]
        for place in rng.sample(range(32), 8):
            residues[place] = rng.choice(
                [x for x in "ARNDCQEGHILKMFPSTWYV" if x != residues[place]]
            )
        if shuffled:
            rng.shuffle(residues)
        found.append(
            (title.split()[0], ",\n".join("".join(residues[at : at + 8]) for at in range(0, 32, 8)))
        )
    return found


def strain(species: str, name: str) -> Path:
    """A whole genome of ragout's examples."""
    bases = read(STRAINS / species / f"references/{name}.fasta.gz")[0][1].upper()
    return write(f"{name}.fa", [(name, bases)])


FLANK = 150


def flanked_pairs(identities: range) -> tuple[Path, Path]:
    """150 pairs of related proteins, each between flanks from unrelated ones.

    A pair has 80 to 300 residues, of which blastp aligns 90% with one of these identities. Its two
    records have the same name, and no protein is in two pairs.
    """
    rng = random.Random(identities.stop)
    proteins = {title.split()[0]: text for title, text in uniprot_library()}
    table = work_file("related.tsv")
    if not table.exists():
        short = write("short.fa", (one for one in proteins.items() if 80 <= len(one[1]) <= 300))
        queries = write("short-queries.fa", read(short)[1::3])
        run("makeblastdb", "-in", short, "-dbtype", "prot")
        options = "-outfmt 6 -evalue 1e-8 -num_threads 2".split()
        table.write_text(run("blastp", "-query", queries, "-db", short, *options))
    pairs: list[list[str]] = []
    for row in rng.sample(found := rows(table.read_text()), len(found)):
        spans = int(row[7]) - int(row[6]), int(row[9]) - int(row[8])
        is_whole = all(
            span >= 0.9 * len(proteins[name]) for span, name in zip(spans, row, strict=False)
        )
        is_new = not any(name in pair for pair in pairs for name in row[:2])
        if len(pairs) < 150 and is_whole and int(float(row[2])) in identities and is_new:
            pairs.append(row[:2])
    flanks = [text[50 : 50 + FLANK] for text in proteins.values() if len(text) > 400]

    def side(number: int) -> Path:
        records = (
            (f"pair{at}", rng.choice(flanks) + proteins[pair[number]] + rng.choice(flanks))
            for at, pair in enumerate(pairs)
        )
        return write(f"flanked{identities.start}-{number}.fa", records)

    return side(0), side(1)
