"""Writes the tables of the README and of docs/performance.md, and their picture, from the last
whole run of the benchmarks. Each table stands between two comments that have its name."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass

from scatter import Panel, Point, picture
from workloads import RESULTS, ROOT


@dataclass
class Result:
    seconds: float
    megabytes: float
    found: str
    """What a judge said of its hits."""
    peers: list[str]

    def number(self, pattern: str) -> str:
        """The number in `found` that the group of `pattern` matches."""
        return str(re.findall(pattern, self.found)[0])

    def true_hits(self) -> int:
        return int(self.number(r"/ ([\d,]+) true").replace(",", ""))


Results = dict[str, dict[str, Result]]

JOBS = {
    "uniprot": "50 proteins against 20,000",
    "swiss-prot": "one protein against Swiss-Prot",
    "proteome": "4,000 proteins against 20,000",
    "annotation": "4,000 proteins against Swiss-Prot",
    "contig-x": "a contig against 20,000 proteins",
    "dna-library": "ten proteins against a genome",
    "dna": "20 genes against a genome",
    "reads": "2,000 reads against a genome",
    "diverged": "600 diverged pieces against a genome",
    "diverged-aureus": "600 diverged pieces against an AT-rich genome",
    "screen": "400 genes against a draft genome",
    "screen-swapped": "a draft genome against 400 genes",
    "draft": "a draft against a finished genome",
    "strains": "two strains of *S. aureus*",
    "genomes": "two strains of *E. coli*",
    "16s": "11 genes of 16S rRNA against 5,181",
    "uniprot-global": "50 proteins against 20,000, end to end",
}

# A workload, our program, and the peer that is quickest among those that find about as much.
PAIRS = [
    ("uniprot", "fasta", "DIAMOND very-sensitive"),
    ("uniprot", "fasta --method sw", "parasail"),
    ("swiss-prot", "fasta", "fasta36"),
    ("proteome", "fasta --fast", "DIAMOND very-sensitive"),
    ("annotation", "fasta --fast", "DIAMOND very-sensitive"),
    ("contig-x", "fasta --fast", "blastx"),
    ("dna-library", "fasta", "tblastn"),
    ("screen", "fasta --fast", "blastn"),
    ("reads", "fasta --fast", "blastn"),
    ("strains", "fasta --fast", "megablast"),
    ("16s", "fasta --fast", "megablast"),
]

HEADLINES = [("uniprot", "fasta", "fasta36"), *(PAIRS[number] for number in (4, 7, 9))]

# Ratios between this and 1 are within the noise of a run.
EVEN = 0.9


def table(headings: str, rows: Iterable[Iterable[object]]) -> str:
    names = headings.split("|")
    lines = [names, ["---"] * len(names), *rows]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def rounded(value: float) -> str:
    """Two significant digits, but all of a whole number's."""
    return f"{value:.0f}" if value >= 9.95 else f"{value:#.2g}"


def option(program: str) -> str:
    words = program.removeprefix("fasta").strip()
    return f"`{words}`" if words else "none"


def shown(program: str) -> str:
    return f"`{program}`" if program.split()[0] == "fasta" else program


def speeds(results: Results, pairs: list[tuple[str, str, str]]) -> str:
    def row(workload: str, ours: str, peer: str) -> list[str]:
        own, theirs = results[workload][ours].seconds, results[workload][peer].seconds
        times = rounded(own), peer, rounded(theirs), f"**{theirs / own:.1f}**"
        return [JOBS.get(workload, f"`{workload}`"), option(ours), *times]

    return table("job|option|seconds|peer|its seconds|times as fast", (row(*one) for one in pairs))


def losses(results: Results) -> str:
    pairs = [
        (workload, name, peer)
        for workload, programs in results.items()
        for name, ours in programs.items()
        for peer in ours.peers
        if peer.split()[0] not in ("fasta", "released")
        and programs[peer].seconds < EVEN * ours.seconds
    ]
    return speeds(results, pairs)


def memory(results: Results) -> str:
    def row(workload: str, ours: str, peer: str) -> list[str]:
        own, theirs = (f"{results[workload][name].megabytes:,.0f}" for name in (ours, peer))
        return [JOBS[workload], option(ours), own, peer, theirs]

    return table("job|option|MB|peer|its MB", (row(*PAIRS[n]) for n in (0, 2, 3, 4, 7, 9)))


def scop(results: Results) -> dict[str, Result]:
    programs = results["scop"] | results["scop-blast"]
    names = "blastp,fasta36,fasta --fast,fasta,fasta --sensitive,fasta --method sw,psiblast"
    return {name: programs[name] for name in [*names.split(","), "fasta --iterations 3"]}


def relatives(programs: dict[str, Result]) -> str:
    rows = (
        [shown(name), rounded(one.seconds), f"{one.true_hits():,}", one.number(r"false (\S+)")]
        for name, one in programs.items()
        if "--predict-model" not in name
    )
    return table("program|seconds|true hits|false hits ÷ promised", rows)


def batch(results: Results) -> dict[str, Result]:
    programs = results["proteome"].items()
    return {name: one for name, one in programs if not name.startswith(("blastp", "released"))}


def pairs_of_blastp(results: Results) -> str:
    rows = (
        [shown(name), rounded(one.seconds), one.number(r"^(\S+)"), one.number(r"\((\S+)")]
        for name, one in batch(results).items()
    )
    return table("program|seconds|blastp's pairs|mean over queries", rows)


def dna(results: Results) -> str:
    questions = [
        ("diverged-aureus", "of 600 pieces with 20 to 35% changed", r"^(\d+)"),
        ("screen", "of blastn's strong pairs of a gene and a contig", r"(\S+) of blastn"),
        ("strains", "of the bases that blastn aligns at 95% in two strains", r"(\S+) of blastn"),
    ]
    names = "fasta", "fasta --fast", "blastn", "megablast"
    rows = (
        [words, *(results[workload][name].number(pattern) for name in names)]
        for workload, words, pattern in questions
    )
    return table("|".join(["found", *map(shown, names)]), rows)


def threads(results: Results) -> str:
    rows = (
        [f"`{name}`", one.number(r"(\d+%)"), f"{one.megabytes:,.0f}"]
        for name, one in results["threads"].items()
    )
    return table("workload|busiest thread|MB", rows)


def panels(results: Results) -> list[Panel]:
    def point(name: str, result: Result, found: float) -> Point:
        return Point(name, result.seconds, found, is_ours=name.split()[0] == "fasta")

    # The exact search would lie on `--sensitive`.
    drawn = {name: one for name, one in scop(results).items() if name != "fasta --method sw"}
    of_scop = [point(name, one, one.true_hits()) for name, one in drawn.items()]
    shares = ((name, one, float(one.number(r"^([\d.]+)"))) for name, one in batch(results).items())
    return [
        Panel("Remote relatives: 1,121 domains against SCOP40", "true hits", of_scop, 2000),
        Panel(JOBS["proteome"], "% of blastp's pairs", [point(*one) for one in shares], 20),
    ]


def main() -> None:
    results = {
        workload: {name: Result(**figures) for name, figures in programs.items()}
        for workload, programs in json.loads(RESULTS.read_text()).items()
    }
    if "scop-predict" not in results or "uniprot" not in results:
        raise SystemExit("run `just bench SCOP40_FILE` first, with no workload named")
    tables = {
        "headlines": speeds(results, HEADLINES),
        "losses": losses(results),
        "speed": speeds(results, PAIRS),
        "threads": threads(results),
        "relatives": relatives(scop(results)),
        "remote": relatives(results["scop-predict"]),
        "batch": pairs_of_blastp(results),
        "dna": dna(results),
        "memory": memory(results),
    }
    for page in ROOT / "README.md", ROOT / "docs/performance.md":
        text = re.sub(
            r"<!--(\w+)-->\n.*?<!--/\1-->",
            lambda found: f"<!--{found[1]}-->\n{tables[found[1]]}<!--/{found[1]}-->",
            page.read_text(),
            flags=re.S,
        )
        page.write_text(text)
    (ROOT / "docs/speed.svg").write_text(picture(panels(results)))


if __name__ == "__main__":
    main()
