"""Times fasta beside its peers, and prints each time with the hits that it bought.

Programs take turns, on two threads each. A time is the median wall time of the whole process.
"""

import argparse
import random
import statistics
import subprocess
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import big_library
import workloads as data
from workloads import FASTA, run, work_file

Files = tuple[Path, Path]


@dataclass
class Program:
    name: str
    command: list[str]
    peers: str = ""
    """The programs whose times this one's is set against, parted by commas."""
    seconds: list[float] = field(default_factory=list)
    megabytes: float = 0.0
    table: list[list[str]] = field(default_factory=list)

    def measure(self) -> None:
        output, usage = work_file("output.tsv"), work_file("usage.txt")
        with output.open("w") as out:
            start = time.perf_counter()
            timed = ["/usr/bin/time", "-f", "%M", "-o", str(usage), *self.command]
            subprocess.run(timed, stdout=out, stderr=subprocess.DEVNULL, check=True)
            self.seconds.append(time.perf_counter() - start)
        self.megabytes = max(self.megabytes, int(usage.read_text()) / 1024)
        self.table = data.rows(output.read_text(errors="replace"))
        if self.name == "psiblast":
            self.table = last_rounds(self.table)

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)


def last_rounds(table: list[list[str]]) -> list[list[str]]:
    """Of psiblast's rows, those of each query's last round, which starts where a subject comes again."""
    rounds: dict[str, list[list[str]]] = {}
    for row in (row for row in table if len(row) == 12):
        seen = rounds.setdefault(row[0], [])
        if seen and row[1] != seen[-1][1] and any(row[1] == earlier[1] for earlier in seen):
            seen.clear()
        seen.append(row)
    return [row for seen in rounds.values() for row in seen]


def ours(files: Files, options: str, peer: str) -> Program:
    command = [FASTA, "search", "-T", "2", "-m", "8", *options.split(), *map(str, files)]
    return Program(f"fasta {options}".strip(), command, peer)


def fasta3(files: Files, name: str) -> Program:
    return Program(name, [name, "-q", "-T", "2", "-m", "8", *map(str, files)])


def blast(files: Files, name: str, options: str = "") -> Program:
    kind = "nucl" if name in ("blastn", "tblastn") else "prot"
    run("makeblastdb", "-in", files[1], "-dbtype", kind)
    command = [name, "-query", str(files[0]), "-db", str(files[1]), "-outfmt", "6"]
    return Program(name, [*command, "-num_threads", "2", *options.split()])


def diamond(files: Files) -> Program:
    run("diamond", "makedb", "--in", files[1], "-d", files[1])
    options = "--very-sensitive -p 2 -e 10 -k 0 --quiet".split()
    command = ["diamond", "blastp", "-q", str(files[0]), "-d", f"{files[1]}.dmnd", *options]
    return Program("DIAMOND very-sensitive", command)


def parasail(files: Files) -> Program:
    options = "-a sw_striped_profile_sat -x -m blosum50 -o 12 -e 2 -t 2 -g /dev/null"
    # It would take an open standard input for a third file.
    return Program(
        "parasail",
        ["sh", "-c", f'exec parasail_aligner {options} -q "$0" -f "$1" <&-', *map(str, files)],
    )


def uniprot() -> list[Program]:
    files = data.uniprot()
    return [
        fasta3(files, "fasta36"),
        diamond(files),
        ours(files, "", "fasta36, DIAMOND very-sensitive"),
        ours(files, "--method classic", "fasta36"),
        ours(files, "--simd avx2", "fasta36"),
        ours(files, "--simd portable", "fasta36"),
        ours(files, "-T 1", "fasta"),
        fasta3(files, "ssearch36"),
        parasail(files),
        ours(files, "--sensitive", "ssearch36"),
        ours(files, "--method sw", "ssearch36, parasail"),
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
        ours(files, "", "fasta36, fasta --method sw"),
    ]


def single() -> list[Program]:
    files = data.EXAMPLES / "mgstm1.aa", data.uniprot()[1]
    return [*shape(files), packed(files)]


def many() -> list[Program]:
    return shape((data.write("all.fa", data.uniprot_queries()), data.uniprot()[1]))


def peptides() -> list[Program]:
    return shape((data.write("peptides.fa", data.peptides(100)), data.uniprot()[1]))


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


def dna() -> list[Program]:
    files = data.write("pieces.fa", data.pieces()), data.genome()
    return [
        fasta3(files, "fasta36"),
        blast(files, "blastn", "-task blastn"),
        ours(files, "", "fasta36, blastn"),
    ]


def dna_query() -> list[Program]:
    files = data.write("pieces.fa", data.pieces()), data.uniprot()[1]
    return [fasta3(files, "fastx36"), blast(files, "blastx"), ours(files, "", "fastx36, blastx")]


def dna_library() -> list[Program]:
    files = data.write("ten.fa", data.uniprot_queries()[:100:10]), data.genome()
    return [
        fasta3(files, "tfastx36"),
        blast(files, "tblastn"),
        ours(files, "", "tfastx36, tblastn"),
    ]


def scop(path: Path) -> list[Program]:
    files = data.scop(path)
    return [
        fasta3(files, "fasta36"),
        ours(files, "", "fasta36"),
        ours(files, "--method classic", "fasta36"),
        ours(files, "--sensitive", ""),
        ours(files, "--method sw", ""),
    ]


def scop_blast(path: Path) -> list[Program]:
    files = data.scop(path)
    return [
        blast(files, "blastp"),
        ours(files, "--method blast", "blastp"),
        blast(files, "psiblast", "-num_iterations 3"),
        ours(files, "--iterations 3", "psiblast"),
    ]


def matches(program: Program, evalue: float) -> list[tuple[str, str, int, int]]:
    """Each alignment up to an E-value: its pair, and its stretch of the subject."""
    table = (row for row in program.table if len(row) >= 12 and float(row[10]) <= evalue)
    return [(row[0], row[1], min(map(int, row[8:10])), max(map(int, row[8:10]))) for row in table]


def hits(program: Program, peer: Program | None) -> str:
    """Alignments at E <= 1e-5, and how many of the peer's are overlapped by one that is reported."""
    if program.name == "parasail":
        return "no E-values"
    found = f"{len(matches(program, 1e-5)):,}"
    if peer is None or not peer.table:
        return found
    places = defaultdict(list)
    for query, subject, start, end in matches(program, 10):
        places[query, subject].append((start, end))
    wanted = matches(peer, 1e-5)
    had = sum(
        any(a <= end and start <= b for a, b in places[query, subject])
        for query, subject, start, end in wanted
    )
    return f"{found}; has {had:,} of the peer's {len(wanted):,}"


def report(workload: str, programs: list[Program], scop_queries: int) -> None:
    by_name = {program.name: program for program in programs}
    for program in programs:
        peers = [by_name[name] for name in program.peers.split(", ") if name]
        ratio = "; ".join(f"{peer.median / program.median:.2f} × {peer.name}" for peer in peers)
        peer = peers[0] if peers else None
        found = (
            data.judge_scop(program.table, scop_queries) if scop_queries else hits(program, peer)
        )
        cells = [
            workload,
            program.name,
            f"{program.median:.3f}",
            ratio,
            f"{program.megabytes:.0f}",
            found,
        ]
        print("| " + " | ".join(cells) + " |", flush=True)


WORKLOADS: dict[str, Callable[[], list[Program]]] = {
    workload.__name__.replace("_", "-"): workload
    for workload in (
        uniprot,
        single,
        dna,
        dna_query,
        dna_library,
        many,
        peptides,
        titin,
        domains,
        family,
        billion,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        help=f"of {', '.join(WORKLOADS)}, scop, scop-blast (default: all but billion); and the SCOP40 file",
    )
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    workloads = dict(WORKLOADS)
    labelled = [Path(name) for name in args.names if Path(name).is_file()]
    if labelled:
        workloads |= {
            "scop": lambda: scop(labelled[0]),
            "scop-blast": lambda: scop_blast(labelled[0]),
        }
    names = [name for name in args.names if not Path(name).is_file()] or [
        name for name in workloads if name != "billion"
    ]
    if unknown := set(names) - set(workloads):
        parser.error(f"no workload or file {', '.join(unknown)} (scop needs its file)")

    print("| workload | program | seconds | speed | peak MB | hits |\n" + "| --- " * 6 + "|")
    for name in names:
        programs = workloads[name]()
        for _ in range(args.rounds):
            for program in programs:
                program.measure()
        # Short runs are noisy and cheap, so they get more rounds.
        while sum(sum(program.seconds) for program in programs) < 5:
            for program in programs:
                program.measure()
        report(name, programs, len(data.read(labelled[0])[::10]) if name.startswith("scop") else 0)


if __name__ == "__main__":
    main()
