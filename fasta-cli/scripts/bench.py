"""Times fasta beside its peers, and prints each time with the hits that it bought.

Programs take turns, on two threads each. A time is the median wall time of the whole process.
"""

import argparse
import json
import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import big_library
import judges
import real_dna
import workloads as data
from judges import Judge
from programs import (
    Files,
    Program,
    blast,
    diamond,
    fasta3,
    fasta3_list,
    hmmer,
    last,
    last_release,
    last_rounds,
    linked,
    mmseqs,
    ours,
    parasail,
    released,
)
from workloads import FASTA, RESULTS, run

# Programs that take fewer seconds than this are run at least three times.
SHORT = 3


def and_released(program: Program) -> list[Program]:
    """One of our searches, after the same search by the last release."""
    name = program.name.replace("fasta", "released", 1)
    before = Program(name, [str(last_release()), *program.command[1:]])
    return [before, replace(program, peers=", ".join(filter(None, [program.peers, name])))]


def predicting(files: Files, peers: str) -> list[Program]:
    """With the built-in model, and with HH-suite's."""
    theirs = ours(files, f"--predict-model {data.HHSUITE_MODEL}", peers)
    name = theirs.name.replace(str(data.HHSUITE_MODEL), data.HHSUITE_MODEL.name)
    return [ours(files, "--predict", peers), replace(theirs, name=name)]


def uniprot() -> list[Program]:
    files = data.uniprot()
    return [
        fasta3(files, "fasta36"),
        diamond(files),
        diamond(files, "default"),
        released(files),
        ours(files, "", "fasta36, DIAMOND very-sensitive, released"),
        ours(files, "--fast", "fasta, DIAMOND default"),
        ours(files, "--method classic", "fasta36"),
        ours(files, "--simd avx2", "fasta36"),
        ours(files, "--simd portable", "fasta36"),
        ours(files, "-T 1", "fasta"),
        fasta3(files, "ssearch36"),
        parasail(files),
        *and_released(ours(files, "--sensitive", "ssearch36")),
        ours(files, "--method sw", "ssearch36, parasail"),
        *predicting(files, "ssearch36"),
        blast(files, "blastp"),
        ours(files, "--method blast", "blastp"),
    ]


def packed(files: Files) -> Program:
    library = files[1].with_suffix(".fpk")
    run(FASTA, "index", files[1], "-o", library)
    return Program("fasta, packed library", ours((files[0], library), "", "").command, "fasta36")


def shape(files: Files) -> list[Program]:
    """The default search beside fasta36 and beside the exact search."""
    return [
        fasta3(files, "fasta36"),
        ours(files, "--method sw", ""),
        *and_released(ours(files, "", "fasta36, fasta --method sw")),
    ]


def single() -> list[Program]:
    files = data.EXAMPLES / "mgstm1.aa", data.uniprot()[1]
    return [*shape(files), packed(files)]


def swiss_prot() -> list[Program]:
    files = data.EXAMPLES / "mgstm1.aa", data.swiss_prot()
    return [
        fasta3(files, "fasta36"),
        released(files),
        ours(files, "", "fasta36, released"),
        packed(files),
    ]


def many() -> list[Program]:
    return shape((data.write("all.fa", data.uniprot_queries()), data.uniprot()[1]))


def peptides() -> list[Program]:
    return shape((data.write("peptides.fa", data.peptides(100)), data.uniprot()[1]))


def peptide_sets(method: str) -> list[Program]:
    """The original is slow, so it is run once."""
    files = data.write("sets.fa", data.peptide_sets()), data.uniprot()[1]
    shuffled = data.write("shuffled-sets.fa", data.peptide_sets(shuffled=True)), files[1]
    original, flags = f"{method}36", f"--method {method}"
    return [
        fasta3_list(files, original, "-E 1"),
        *and_released(ours(files, flags, original, "-E 1")),
        replace(fasta3_list(shuffled, original, "-E 1"), name=f"{original}, shuffled sets"),
        replace(ours(shuffled, flags, "", "-E 1"), name="fasta, shuffled sets", is_slow=True),
    ]


def titin() -> list[Program]:
    return shape((data.EXAMPLES / "titin_hum.aa", data.uniprot()[1]))


def domains() -> list[Program]:
    """The library cut into pieces of 60 residues."""
    library = (
        (f"{title.split()[0]}/{at}", text[at:][:60])
        for title, text in data.uniprot_library()[:6000]
        for at in range(0, len(text) - 59, 60)
    )
    return shape((data.uniprot()[0], data.write("domains.fa", library)))


def family() -> list[Program]:
    """300 relatives of the fixtures' query, each with up to half its residues changed."""
    rng, first = random.Random(8), data.read(data.ROOT / "fixtures/query.fa")[0][1]

    def relative(changed: float) -> str:
        return "".join(
            "".join(rng.choices(first, k=rng.choice([0, 2, *[1] * 20])))
            if rng.random() < changed
            else x
            for x in first
        )

    path = data.write(
        "family.fa", ((f"member{number}", relative(number / 600)) for number in range(300))
    )
    return shape((path, path))


def billion() -> list[Program]:
    files = data.EXAMPLES / "mgstm1.aa", data.write("billion.fa", big_library.records(10**9))
    tenth = ours((files[0], data.write("tenth.fa", big_library.records(10**8))), "", "").command
    return [
        fasta3(files, "fasta36"),
        ours(files, "", "fasta36"),
        packed(files),
        Program("fasta, a tenth of it", tenth),
    ]


def proteome() -> list[Program]:
    files = data.proteome(), data.uniprot()[1]
    sample = data.write("proteome-sample.fa", data.read(files[0])[::10]), files[1]
    judge = blast(sample, "blastp", "-evalue 1e-3 -max_target_seqs 20000")
    return [
        replace(judge, name="blastp, every tenth query", is_slow=True),
        replace(ours(files, "", "DIAMOND very-sensitive", "-E 1e-3"), is_slow=True),
        diamond(files, "default", "-e 1e-3 -k 0"),
        diamond(files, "very-sensitive", "-e 1e-3 -k 0"),
        mmseqs(files, "1e-3"),
        last(files, 1e-3),
        last(files, 1e-3, "-m100"),
        released(files, "--fast -E 1e-3"),
        ours(files, "--fast", "DIAMOND very-sensitive, DIAMOND default, LAST, released", "-E 1e-3"),
    ]


def many_threads() -> list[Program]:
    """Searches of other workloads, on 32 threads."""
    one_protein = data.EXAMPLES / "mgstm1.aa", data.swiss_prot()
    genomes = data.write("k12.fa", data.read(data.K12)), data.genome()
    searches = {
        "uniprot": ours(data.uniprot(), "", ""),
        "proteome": ours((data.proteome(), data.uniprot()[1]), "--fast -E 1e-3", ""),
        "swiss-prot": ours(one_protein, "", ""),
        "swiss-prot, packed": packed(one_protein),
        "genomes": ours(genomes, "--fast -E 1e-10", ""),
        "reads": ours((data.write("reads.fa", data.reads()), data.genome()), "-E 1e-5", ""),
    }
    return [Program(name, one.with_threads(32)) for name, one in searches.items()]


def annotation() -> list[Program]:
    files = data.proteome(), data.swiss_prot()
    first = data.write("first-500.fa", data.read(files[0])[:500]), files[1]
    default = ours(first, "", "", "-E 1e-3 -b 25")
    return [
        replace(default, name="fasta, first 500 queries", is_slow=True),
        diamond(files, "default", "-e 1e-3 -k 25"),
        diamond(files, "very-sensitive", "-e 1e-3 -k 25"),
        *and_released(
            ours(files, "--fast", "DIAMOND very-sensitive, DIAMOND default", "-E 1e-3 -b 25")
        ),
    ]


def against_genome(queries: Path, evalue: str) -> list[Program]:
    files = queries, data.genome()
    return [
        blast(files, "blastn", f"-evalue {evalue}"),
        released(files, f"-E {evalue}"),
        ours(files, "", "released, blastn", f"-E {evalue}"),
        ours(files, "--fast", "blastn", f"-E {evalue}"),
    ]


def dna() -> list[Program]:
    return against_genome(data.write("pieces.fa", data.pieces()), "2")


def reads() -> list[Program]:
    return against_genome(data.write("reads.fa", data.reads()), "1e-5")


def diverged() -> list[Program]:
    return against_genome(data.write("diverged.fa", data.diverged()), "1e-3")


def contig() -> list[Program]:
    files = data.contig(), data.genome()
    bases = data.read(files[0])[0][1]
    cut = ((f"piece{at}", bases[at : at + 1000]) for at in range(0, len(bases), 1000))
    in_pieces = ours((data.write("contig-pieces.fa", cut), files[1]), "", "", "-E 1e-5")
    return [
        blast(files, "blastn", "-evalue 1e-5"),
        replace(in_pieces, name="fasta on pieces"),
        *and_released(ours(files, "", "fasta on pieces, blastn", "-E 1e-5")),
        ours(files, "--fast", "blastn", "-E 1e-5"),
    ]


def contig_x() -> list[Program]:
    files = data.contig(), data.uniprot()[1]
    return [
        blast(files, "blastx", "-evalue 1e-5 -max_target_seqs 20000"),
        *and_released(ours(files, "", "blastx", "-E 1e-5")),
        ours(files, "--fast", "blastx", "-E 1e-5"),
    ]


def genomes() -> list[Program]:
    files = data.write("k12.fa", data.read(data.K12)), data.genome()
    return [
        blast(files, "megablast", "-evalue 1e-10"),
        *and_released(ours(files, "--fast", "megablast", "-E 1e-10")),
    ]


def beside_blastn(files: Files, evalue: str = "1e-10") -> list[Program]:
    limits = f"-evalue {evalue} -max_target_seqs 100000"
    return [
        blast(files, "blastn", limits),
        blast(files, "megablast", limits),
        ours(files, "", "blastn", f"-E {evalue}"),
        ours(files, "--fast", "blastn, megablast", f"-E {evalue}"),
    ]


def diverged_aureus() -> list[Program]:
    genome = real_dna.aureus()
    files = data.write("diverged-aureus.fa", data.diverged(source=genome)), genome
    return beside_blastn(files, "1e-3")


def novel_rrna() -> list[Program]:
    files = real_dna.novel_rrna()
    return [
        blast(files, "megablast", "-max_target_seqs 10"),
        replace(ours(files, "--method sw --trim", "", "-b 10"), is_slow=True),
        ours(files, "--fast", "megablast", "-b 10"),
    ]


def strains(species: str, query: str, subject: str) -> list[Program]:
    return beside_blastn((data.strain(species, query), data.strain(species, subject)))


def flanks(identities: range) -> list[Program]:
    files = data.flanked_pairs(identities)
    choices = "", "--trim", "--predict", "--predict --trim"
    return [
        blast(files, "blastp", "-evalue 1e-3"),
        *(ours(files, options, "", "-E 1e-3") for options in choices),
    ]


def rrna() -> list[Program]:
    files = data.rrna()
    return [
        blast(files, "megablast", "-max_target_seqs 10"),
        released(files, "-b 10"),
        ours(files, "", "released", "-b 10"),
        ours(files, "--fast", "megablast", "-b 10"),
    ]


def end_to_end(files: Files, options: str = "") -> list[Program]:
    return [
        fasta3(files, "ggsearch36", options),
        *and_released(ours(files, "--method global", "ggsearch36", options)),
        fasta3(files, "glsearch36", options),
        *and_released(ours(files, "--method glocal", "glsearch36", options)),
    ]


def amplicons() -> list[Program]:
    return end_to_end(data.amplicons(), "-3 -b 4")


def primer() -> list[Program]:
    return end_to_end((data.primer(), data.genome()))[3:]


def uniprot_global() -> list[Program]:
    """The originals pass over subjects of other lengths, and so does fasta under their names."""
    files = data.uniprot()
    return [*end_to_end(files), linked(files, "ggsearch36"), linked(files, "glsearch36")]


def titin_x() -> list[Program]:
    files = data.EXAMPLES / "titin_hum.seq", data.EXAMPLES / "titin_hum.aa"
    return [replace(released(files), is_slow=True), ours(files, "", "released")]


def dna_query() -> list[Program]:
    files = data.write("pieces.fa", data.pieces()), data.uniprot()[1]
    return [
        fasta3(files, "fastx36"),
        blast(files, "blastx"),
        *and_released(ours(files, "", "fastx36, blastx")),
    ]


def dna_library() -> list[Program]:
    files = data.write("ten.fa", data.uniprot_queries()[:100:10]), data.genome()
    return [
        fasta3(files, "tfastx36"),
        blast(files, "tblastn"),
        *and_released(ours(files, "", "tfastx36, tblastn")),
    ]


def scop(path: Path) -> list[Program]:
    files = data.scop(path)
    return [
        fasta3(files, "fasta36"),
        released(files),
        ours(files, "", "fasta36, released"),
        ours(files, "--trim", ""),
        ours(files, "--method classic", "fasta36"),
        ours(files, "--sensitive", ""),
        ours(files, "--method sw", ""),
        ours(files, "--fast", ""),
    ]


def scop_blast(path: Path) -> list[Program]:
    files = data.scop(path)
    return [
        blast(files, "blastp"),
        ours(files, "--method blast", "blastp"),
        replace(blast(files, "psiblast", "-num_iterations 3"), read=last_rounds),
        ours(files, "--iterations 3", "psiblast"),
    ]


def scop_predict(path: Path) -> list[Program]:
    """On the tenth that starts from the 3rd domain, which no constant was chosen on."""
    files = data.scop(path, 2)
    return [
        replace(fasta3(files, "ssearch36"), is_slow=True),
        replace(hmmer(files, "phmmer"), is_slow=True),
        *predicting(files, "ssearch36, phmmer"),
        replace(hmmer(files, "jackhmmer"), is_slow=True),
        ours(files, "--iterations 3", "jackhmmer"),
        ours(files, "--iterations 3 --predict", "jackhmmer"),
    ]


Workload = tuple[Callable[[], list[Program]], Judge]

WORKLOADS: dict[str, Workload] = {
    "uniprot": (uniprot, judges.overlaps),
    "single": (single, judges.overlaps),
    "swiss-prot": (swiss_prot, judges.overlaps),
    "proteome": (proteome, judges.pairs_of_blastp),
    "threads": (many_threads, judges.busiest_thread),
    "annotation": (annotation, judges.best_hits_of_default),
    "dna": (dna, judges.overlaps),
    "reads": (reads, judges.overlaps),
    "diverged": (diverged, judges.sources),
    "contig": (contig, judges.longest),
    "genomes": (genomes, judges.cover_of_megablast),
    "screen": (lambda: beside_blastn((real_dna.panel(), real_dna.draft())), judges.pairs_of_blastn),
    "screen-swapped": (
        lambda: beside_blastn((real_dna.draft(), real_dna.panel())),
        judges.pairs_of_blastn,
    ),
    "draft": (lambda: beside_blastn((real_dna.draft(), real_dna.aureus())), judges.pairs_of_blastn),
    "alleles": (lambda: beside_blastn(real_dna.alleles()), judges.pairs_of_blastn),
    "gc20": (lambda: beside_blastn(real_dna.unrelated(20), "1"), judges.chance_hits),
    "gc33": (lambda: beside_blastn(real_dna.unrelated(33), "1"), judges.chance_hits),
    "gc70": (lambda: beside_blastn(real_dna.unrelated(70), "1"), judges.chance_hits),
    "diverged-aureus": (diverged_aureus, judges.sources),
    "16s-novel": (novel_rrna, judges.best_scores),
    "strains": (
        partial(strains, "S.Aureus", "COL", "N315"),
        partial(judges.cover_at_identity, least=95),
    ),
    "pylori": (
        partial(strains, "H.Pylori", "G27", "SJM180"),
        partial(judges.cover_at_identity, least=90),
    ),
    "flanks-close": (partial(flanks, range(55, 95)), judges.overrun),
    "flanks-middle": (partial(flanks, range(35, 55)), judges.overrun),
    "flanks-remote": (partial(flanks, range(35)), judges.overrun),
    "16s": (rrna, judges.best_alignments_of_release),
    "contig-x": (contig_x, partial(judges.overlaps, evalue=1e-10)),
    "dna-query": (dna_query, judges.overlaps),
    "dna-library": (dna_library, judges.overlaps),
    "titin-x": (titin_x, judges.longest),
    "amplicons": (amplicons, judges.overlaps),
    "primer": (primer, partial(judges.overlaps, evalue=1)),
    "uniprot-global": (uniprot_global, judges.overlaps),
    "many": (many, judges.overlaps),
    "peptides": (peptides, judges.overlaps),
    "fasts": (partial(peptide_sets, "fasts"), judges.sources_of_sets),
    "fastf": (partial(peptide_sets, "fastf"), judges.sources_of_sets),
    "titin": (titin, judges.overlaps),
    "domains": (domains, judges.overlaps),
    "family": (family, judges.overlaps),
    "billion": (billion, judges.overlaps),
}


def measure(programs: list[Program], rounds: int) -> None:
    for program in programs:
        program.measure()
    timed = [program for program in programs if not program.is_slow]
    # Short runs are noisy and cheap, so they get more rounds.
    while len(timed[0].seconds) < rounds or sum(sum(one.seconds) for one in timed) < 5:
        for program in timed:
            program.measure()
    while short := [one for one in timed if len(one.seconds) < 3 and one.median < SHORT]:
        for program in short:
            program.measure()


def report(workload: str, programs: list[Program], judge: Judge) -> dict[str, object]:
    """Prints a row for each program, and gives the same figures by its name."""
    by_name = {program.name: program for program in programs}
    figures: dict[str, object] = {}
    for program in programs:
        peers = [by_name[name] for name in program.peers.split(", ") if name]
        ratio = "; ".join(f"{peer.median / program.median:.2f} × {peer.name}" for peer in peers)
        found = judge(program, by_name)
        cells = [workload, program.name, f"{program.median:.3f}", ratio, f"{program.megabytes:.0f}"]
        print("| " + " | ".join([*cells, found]) + " |", flush=True)
        figures[program.name] = {
            "seconds": program.median,
            "megabytes": program.megabytes,
            "found": found,
            "peers": [peer.name for peer in peers],
        }
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        help=f"of {', '.join(WORKLOADS)}, scop, scop-blast, scop-predict (default: all but billion); and the SCOP40 file",
    )
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    workloads = dict(WORKLOADS)
    labelled = [Path(name) for name in args.names if Path(name).is_file()]
    if labelled:
        queries = len(data.read(labelled[0])[::10])

        def judge_scop(program: Program, _: dict[str, Program]) -> str:
            return data.judge_scop(program.table, queries)

        workloads["scop"] = (lambda: scop(labelled[0]), judge_scop)
        workloads["scop-blast"] = (lambda: scop_blast(labelled[0]), judge_scop)
        workloads["scop-predict"] = (lambda: scop_predict(labelled[0]), judge_scop)
    names = [name for name in args.names if not Path(name).is_file()] or [
        name for name in workloads if name != "billion"
    ]
    if unknown := set(names) - set(workloads):
        parser.error(f"no workload or file {', '.join(unknown)} (scop needs its file)")

    print("| workload | program | seconds | speed | peak MB | hits |\n" + "| --- " * 6 + "|")
    results = {}
    for name in names:
        make, judge = workloads[name]
        programs = make()
        measure(programs, args.rounds)
        results[name] = report(name, programs, judge)
        RESULTS.write_text(json.dumps(results, indent=1))


if __name__ == "__main__":
    main()
