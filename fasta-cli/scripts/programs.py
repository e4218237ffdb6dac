"""The programs that the benchmarks time: fasta, its last release and its peers."""

import re
import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import workloads as data
from workloads import FASTA, ROOT, run, work_file

RELEASE = "238575b"

Files = tuple[Path, Path]


@dataclass
class Program:
    name: str
    command: list[str]
    peers: str = ""
    """The programs whose times this one's is set against, parted by commas."""
    is_slow: bool = False
    """Whether it is run only once, since its hits are wanted and not its time."""
    read: Callable[[str], list[list[str]]] = data.rows
    """Turns its output into the rows of BLAST's table."""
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
        self.table = self.read(output.read_text(errors="replace"))

    def with_threads(self, count: int) -> list[str]:
        """The command of one of our searches, on this many threads."""
        at = self.command.index("-T") + 1
        return [*self.command[:at], str(count), *self.command[at + 1 :]]

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)


def last_rounds(output: str) -> list[list[str]]:
    """Of psiblast's rows, those of each query's last round, which starts where a subject comes again."""
    rounds: dict[str, list[list[str]]] = {}
    for row in (row for row in data.rows(output) if len(row) == 12):
        seen = rounds.setdefault(row[0], [])
        if seen and row[1] != seen[-1][1] and any(row[1] == earlier[1] for earlier in seen):
            seen.clear()
        seen.append(row)
    return [row for seen in rounds.values() for row in seen]


def ours(files: Files, options: str, peer: str, shared: str = "") -> Program:
    """`shared` are the options that all programs of the workload have, which its name leaves out."""
    words = f"-T 2 -m 8 {options} {shared}".split()
    command = [FASTA, "search", *words, *map(str, files)]
    return Program(f"fasta {options}".strip(), command, peer)


def last_release() -> Path:
    """Its program, built from this repository's history."""
    folder = ROOT / "target/released"
    program = folder / "target/release/fasta"
    if not program.exists():
        folder.mkdir(parents=True, exist_ok=True)
        run("git", "-C", ROOT, "archive", "-o", folder / "sources.tar", RELEASE)
        run("tar", "-xf", folder / "sources.tar", "-C", folder)
        run("cargo", "build", "--release", "--manifest-path", folder / "Cargo.toml")
    return program


def released(files: Files, options: str = "") -> Program:
    return Program("released", [str(last_release()), *ours(files, options, "").command[1:]])


def linked(files: Files, name: str, options: str = "") -> Program:
    """fasta under the name of one of the FASTA package's programs."""
    run(FASTA, "link", work_file("links"))
    command = [str(work_file("links") / name), *fasta3(files, name, options).command[1:]]
    return Program(f"fasta as {name}", command, name)


def fasta3(files: Files, name: str, options: str = "") -> Program:
    return Program(name, [name, "-q", "-T", "2", "-m", "8", *options.split(), *map(str, files)])


def fasta3_list(files: Files, name: str, options: str) -> Program:
    """A program for sets of peptides, by its list of best scores: fastf36's table has no E-values."""

    def read(report: str) -> list[list[str]]:
        table = []
        for section in report.split(">>>")[1:]:
            for subject, bits, evalue in re.findall(
                r"^(\S+) .*\( *\d+\) +\d+ +\d+ +(\S+) +(\S+) +\d+ +\d+$", section, flags=re.M
            ):
                table.append([section.split()[0], subject, *["0"] * 8, evalue, bits])
        return table

    command = [name, "-q", "-T", "2", "-d", "0", *options.split(), *map(str, files)]
    return Program(name, command, is_slow=True, read=read)


def blast(files: Files, name: str, options: str = "") -> Program:
    kind = "nucl" if name in ("blastn", "megablast", "tblastn") else "prot"
    run("makeblastdb", "-in", files[1], "-dbtype", kind)
    program = [name] if name not in ("blastn", "megablast") else ["blastn", "-task", name]
    command = [*program, "-query", str(files[0]), "-db", str(files[1]), "-outfmt", "6"]
    return Program(name, [*command, "-num_threads", "2", *options.split()])


def diamond(files: Files, mode: str = "very-sensitive", options: str = "-e 10 -k 0") -> Program:
    run("diamond", "makedb", "--in", files[1], "-d", files[1])
    words = [*([] if mode == "default" else [f"--{mode}"]), "-p", "2", "--quiet", *options.split()]
    command = ["diamond", "blastp", "-q", str(files[0]), "-d", f"{files[1]}.dmnd", *words]
    return Program(f"DIAMOND {mode}", command)


def mmseqs(files: Files, evalue: str) -> Program:
    """Its default search, of a library that is indexed beforehand."""
    database, scratch = work_file("mmseqs-library"), work_file("mmseqs-scratch")
    run("mmseqs", "createdb", files[1], database)
    run("mmseqs", "createindex", database, scratch, "--threads", 2)
    # It writes its table to a file, which it replaces.
    script = (
        f'mmseqs easy-search "$0" "$1" "$1.tsv" "$2" -e {evalue} --max-seqs 20000 --threads 2 -v 0'
    )
    paths = map(str, (files[0], database, scratch))
    return Program("MMseqs2", ["sh", "-c", f'{script} && cat "$1.tsv"', *paths], is_slow=True)


def last(files: Files, evalue: float, options: str = "") -> Program:
    database = work_file("last-library")
    run("lastdb", "-p", "-P2", database, files[1])

    def read(output: str) -> list[list[str]]:
        return [row for row in data.rows(output) if len(row) >= 12 and float(row[10]) <= evalue]

    # -D is the number of query letters for each chance alignment: here, one in a thousand proteins.
    words = ["-P2", "-D4e5", "-fBlastTab", *options.split(), str(database), str(files[0])]
    return Program(f"LAST {options}".strip(), ["lastal", *words], read=read)


def parasail(files: Files) -> Program:
    options = "-a sw_striped_profile_sat -x -m blosum50 -o 12 -e 2 -t 2 -g /dev/null"
    # It would take an open standard input for a third file.
    return Program(
        "parasail",
        ["sh", "-c", f'exec parasail_aligner {options} -q "$0" -f "$1" <&-', *map(str, files)],
    )


def hmmer(files: Files, program: str) -> Program:
    """phmmer, or three rounds of jackhmmer, whose table has the last round."""
    rounds = "-N 3" if program == "jackhmmer" else ""
    options = f"--cpu 2 {rounds} --noali -o /dev/null --tblout /dev/stdout"

    def read(output: str) -> list[list[str]]:
        """The table has no places, so only the pair, the E-value and the bits are filled in."""
        hits = (line.split() for line in output.splitlines() if not line.startswith("#"))
        return [[hit[2], hit[0], *["0"] * 8, hit[4], hit[5]] for hit in hits]

    return Program(program, [program, *options.split(), *map(str, files)], read=read)
