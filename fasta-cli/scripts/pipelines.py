"""Runs programs that call BLAST+ twice on real genomes: with BLAST, and with fasta under its names.

Each pipeline gives its answers as a dictionary. The exit status is 1 if any two do not agree.
"""

import argparse
import csv
import itertools
import lzma
import os
import random
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import workloads as data
from workloads import FASTA, run, work_file

KLEBSIELLA = Path("/usr/share/doc/kleborate/examples/data")
RESFINDER = Path("/usr/share/resfinder/db")
GENERA = Path("/usr/share/prokka/db/genus")
PYLORI = ["G27", "SJM180", "Puno120"]

Answers = dict[str, str]


@dataclass
class Lab:
    """A folder to run in, and the `PATH` that decides which BLAST is called."""

    folder: Path
    path: str
    seconds: float = 0.0

    def run(self, *command: object) -> None:
        start = time.perf_counter()
        with (self.folder / "log.txt").open("a") as log:
            subprocess.run(
                [str(word) for word in command],
                cwd=self.folder,
                # ResFinder lists a gene's drugs in the order of a set, which depends on this seed.
                env={**os.environ, "PATH": self.path, "PYTHONHASHSEED": "0"},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                timeout=1800,
                check=True,
            )
        self.seconds += time.perf_counter() - start

    def table(self, name: str, delimiter: str = "\t") -> list[dict[str, str]]:
        with (self.folder / name).open() as file:
            return list(csv.DictReader(file, delimiter=delimiter))


def pylori(name: str) -> Path:
    genome = data.read(data.STRAINS / f"H.Pylori/references/{name}.fasta.gz")
    return data.write(f"pylori-{name}.fna", [(name, genome[0][1])])


def klebsiella(name: str) -> Path:
    path = work_file(f"{name}.fna")
    path.write_bytes(lzma.decompress((KLEBSIELLA / f"{name}.fna.xz").read_bytes()))
    return path


def with_planted_genes() -> Path:
    """A genome with a whole, a mutated and an interrupted gene for each of four classes of drug."""
    rng, bases = random.Random(1), data.read(pylori("G27"))[0][1]
    planted = []
    for drugs in "aminoglycoside", "beta-lactam", "macrolide", "tetracycline":
        genes = [gene for _, gene in data.read(RESFINDER / f"{drugs}.fsa") if len(gene) > 700]
        whole, mutated, interrupted = rng.sample(genes, 3)
        mutated = "".join(rng.choice("ACGT") if rng.random() < 0.04 else base for base in mutated)
        at = len(interrupted) * 3 // 4
        insert = "".join(rng.choices("ACGT", k=1200))
        planted += [whole, mutated, interrupted[:at] + insert + interrupted[at:]]
    pieces = (bases[100_000 * n :][:100_000] + gene for n, gene in enumerate(planted))
    return data.write("planted.fna", [("planted", "".join(pieces) + bases[1_200_000:])])


def annotate(lab: Lab, genome: Path, *options: object) -> str:
    """Runs prokka, whose own database of proteins is not packaged, with those of three genera."""
    database = work_file("prokka-db/kingdom/Bacteria/sprot")
    if not database.with_suffix(".pin").exists():
        database.parent.mkdir(parents=True, exist_ok=True)
        genera = "Enterococcus", "Escherichia", "Staphylococcus"
        database.write_bytes(b"".join((GENERA / genus).read_bytes() for genus in genera))
        run("makeblastdb", "-hash_index", "-dbtype", "prot", "-in", database)
    name = genome.stem.removeprefix("pylori-")
    names = "--outdir", name, "--prefix", name, "--locustag", name
    quick = "--fast", "--norrna", "--notrna", "--cpus", 2
    lab.run("prokka", "--dbdir", database.parents[2], *names, *quick, *options, genome)
    return f"{name}/{name}"


def gene_calls(name: str) -> Path:
    """The start of the names of prokka's files for a strain, with no search for its genes' functions."""
    folder = work_file("gene-calls")
    folder.mkdir(exist_ok=True)
    if not (folder / name / f"{name}.gff").exists():
        annotate(Lab(folder, os.environ["PATH"]), pylori(name), "--noanno", "--force")
    return folder / name / name


def products(lab: Lab, genome: Path) -> Answers:
    return {
        gene["locus_tag"]: gene["product"] for gene in lab.table(annotate(lab, genome) + ".tsv")
    }


def prokka(lab: Lab) -> Answers:
    """A draft of a species whose genus is in the database."""
    draft = data.read(data.STRAINS / "S.Aureus/usa300_contigs.fasta.gz")
    contigs = ((f"contig{number}", bases) for number, (_, bases) in enumerate(draft))
    return products(lab, data.write("USA300.fna", contigs))


def prokka_remote(lab: Lab) -> Answers:
    """A genome with only remote relatives there. Their order and their cover depend on BLAST's
    adjustment of the matrix to each pair, which fasta does not make, so fewer must agree."""
    return products(lab, pylori("G27"))


def orthologues(lab: Lab, program: str, *files: Path) -> Answers:
    names = [Path(shutil.copy(file, lab.folder)).name for file in files]
    lab.run("proteinortho6.pl", f"-p={program}", "-cpus=2", *names)
    pairs = data.rows((lab.folder / "myproject.proteinortho-graph").read_text())
    return {" ".join(sorted(pair[:2])): "orthologues" for pair in pairs}


def proteinortho(lab: Lab) -> Answers:
    return orthologues(lab, "blastp+", *(gene_calls(name).with_suffix(".faa") for name in PYLORI))


def proteinortho_translated(lab: Lab) -> Answers:
    """With the genes of one strain and the proteins of another, it calls blastx and tblastn."""
    genes, proteins = (gene_calls(name) for name in PYLORI[:2])
    return orthologues(lab, "autoblast", genes.with_suffix(".ffn"), proteins.with_suffix(".faa"))


def roary(lab: Lab) -> Answers:
    lab.run("roary", "-p", 2, "-f", "pan", *(gene_calls(n).with_suffix(".gff") for n in PYLORI))
    pairs: list[tuple[str, str]] = []
    for group in lab.table("pan/gene_presence_absence.csv", ","):
        genes = sorted(gene for name in PYLORI for gene in group[name].split())
        pairs += itertools.combinations(genes, 2)
    return {" ".join(pair): "orthologues" for pair in pairs}


def kleborate(lab: Lab) -> Answers:
    genomes = map(klebsiella, ["Klebs_HS11286", "Klebs_Kp1084", "MGH78578", "NTUH-K2044"])
    lab.run("kleborate", "--resistance", "-o", "calls.tsv", "-a", *genomes)
    calls = lab.table("calls.tsv")
    return {f"{row['strain']} {key}": call for row in calls for key, call in row.items()}


def resfinder(lab: Lab) -> Answers:
    answers: Answers = {}
    for genome in klebsiella("Klebs_HS11286"), with_planted_genes():
        options = "--acquired", "-db_res", RESFINDER, "-l", 0.6, "-t", 0.8
        lab.run("run_resfinder.py", "-ifa", genome, "-o", genome.stem, *options)
        for call in lab.table(f"{genome.stem}/ResFinder_results_tab.txt"):
            gene = (
                f"{call['Resistance gene']} {call['Accession no.']} in {call['Contig'].split()[0]}"
            )
            answers[gene] = answers.get(gene, "") + f"{call['Phenotype']};"
    return answers


def pyani(lab: Lab) -> Answers:
    (lab.folder / "genomes").mkdir()
    for name in PYLORI[:2]:
        shutil.copy(pylori(name), lab.folder / "genomes")
    options = "-m", "ANIb", "--workers", 2
    lab.run("average_nucleotide_identity.py", "-i", "genomes", "-o", "ani", *options)
    table = lab.table("ani/ANIb_percentage_identity.tab")
    pairs = ((row[""], other, ani) for row in table for other, ani in row.items())
    return {f"{a} {b}": ani for a, b, ani in pairs if b not in ("", a)}


Verdict = tuple[bool, str]


def the_same(least: float) -> Callable[[Answers, Answers], Verdict]:
    """At least this share of the answers that either gives must be the same."""

    def judge(theirs: Answers, ours: Answers) -> Verdict:
        keys = theirs.keys() | ours.keys()
        same = sum(theirs.get(key) == ours.get(key) for key in keys)
        return same >= least * len(keys), f"{same:,} of {len(keys):,} ({same / len(keys):.1%})"

    return judge


def close_identities(theirs: Answers, ours: Answers) -> Verdict:
    apart = 100 * max(abs(float(ani) - float(ours[pair])) for pair, ani in theirs.items())
    return apart <= 0.2, f"ANI differs by {apart:.3f} at most"


PIPELINES: dict[str, tuple[Callable[[Lab], Answers], Callable[[Answers, Answers], Verdict]]] = {
    "prokka": (prokka, the_same(0.98)),
    "prokka-remote": (prokka_remote, the_same(0.9)),
    "proteinortho": (proteinortho, the_same(0.98)),
    "proteinortho-translated": (proteinortho_translated, the_same(0.98)),
    "roary": (roary, the_same(0.98)),
    "kleborate": (kleborate, the_same(1)),
    "resfinder": (resfinder, the_same(1)),
    "pyani": (pyani, close_identities),
}


def compare(name: str, links: Path) -> bool:
    """Prints a row of the table, and leaves the answers that differ in a file."""
    pipeline, judge = PIPELINES[name]
    folder = work_file("pipelines") / name
    shutil.rmtree(folder, ignore_errors=True)
    # The pipelines are Debian's, and need its Python.
    path = f"/usr/bin:{os.environ['PATH']}"
    labs = [Lab(folder / "blast", path), Lab(folder / "fasta", f"{links}:{path}")]
    for lab in labs:
        lab.folder.mkdir(parents=True)
    theirs, ours = map(pipeline, labs)
    keys = (key for key in sorted(theirs.keys() | ours.keys()) if theirs.get(key) != ours.get(key))
    differences = (f"{key}\t{theirs.get(key)}\t{ours.get(key)}\n" for key in keys)
    (folder / "differences.tsv").write_text("".join(differences))
    agrees, words = judge(theirs, ours)
    cells = [name, *(f"{lab.seconds:.0f}" for lab in labs), words, "yes" if agrees else "NO"]
    print("| " + " | ".join(cells) + " |", flush=True)
    return agrees


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(PIPELINES)} (default: all)")
    names = parser.parse_args().names or list(PIPELINES)
    if unknown := set(names) - set(PIPELINES):
        parser.error(f"no pipeline {', '.join(unknown)}")
    links = work_file("blast-links")
    run(FASTA, "link", "--blast", "--force", links)
    print(
        "| pipeline | seconds with BLAST | with fasta | the same | enough |\n" + "| --- " * 5 + "|"
    )
    verdicts = [compare(name, links) for name in names]
    sys.exit(not all(verdicts))


if __name__ == "__main__":
    main()
