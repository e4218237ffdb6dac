# mypy: disable-error-code="import-not-found"
"""Times the Python package on the `uniprot` workload, beside the command, pyswrd and pyopal.

Programs take turns, on two threads each, and a time is the median of the rounds. The command's
time is that of its whole process, with all queries at once. The packages get one query in each
call, unless the row says otherwise, and a library that is loaded anew before the clock starts.
All but pyswrd with its defaults score with BLOSUM50 and gaps of 10 + 2k.
"""

import argparse
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import fasta_search
import pyopal
import pyswrd
import workloads as data

THREADS = 2
EVALUE = 1e-5

# Both peers count a gap's first residue in the cost of opening it.
GAPS = {"gap_open": 12, "gap_extend": 2}

Search = Callable[[], str]
"""The work that is timed. It tells what it found."""


@dataclass
class Row:
    name: str
    load: Callable[[], Search]
    peers: tuple[str, ...] = ()
    seconds: list[float] = field(default_factory=list)
    found: str = ""

    def measure(self) -> None:
        search = self.load()
        start = time.perf_counter()
        self.found = search()
        self.seconds.append(time.perf_counter() - start)


def command(queries: Path, library: Path, flags: str) -> Search:
    def search() -> str:
        table = data.run(data.FASTA, "search", queries, library, "-T", THREADS, *flags.split())
        best = data.best_evalues(data.rows(table))
        return f"{sum(evalue <= EVALUE for evalue in best.values()):,}"

    return search


def package(queries: list[data.Record], path: Path, **options: Any) -> Search:
    library = fasta_search.Library(path)

    def search() -> str:
        results = (next(library.search(query, threads=THREADS, **options)) for query in queries)
        return f"{sum((hit.evalue or 0) <= EVALUE for one in results for hit in one.hits):,}"

    return search


def swrd(batches: list[list[str]], subjects: list[str], **options: object) -> Search:
    library = pyswrd.Sequences(subjects)
    options["threads"] = THREADS

    def search() -> str:
        hits = (hit for batch in batches for hit in pyswrd.search(batch, library, **options))
        return f"{sum(hit.evalue <= EVALUE for hit in hits):,}"

    return search


def opal(queries: list[str], subjects: list[str]) -> Search:
    library = pyopal.Database(subjects)

    def search() -> str:
        for query in queries:
            max(
                one.score
                for one in pyopal.align(query, library, "BLOSUM50", threads=THREADS, **GAPS)
            )
        return "scores only"

    return search


def rows(queries: list[data.Record], subjects: list[data.Record]) -> list[Row]:
    files = data.write("python-queries.fa", queries), data.write("python-library.fa", subjects)
    # pyopal's alphabet lacks the rarest amino acids.
    known = str.maketrans("UOJ", "XXX")
    texts, library = ([text.translate(known) for _, text in one] for one in (queries, subjects))
    ours = partial(package, queries, files[1])
    return [
        Row("fasta -m 8", partial(command, *files, "-m 8")),
        Row("fasta, with stage scores", partial(command, *files, "--columns std,opt")),
        Row(
            "pyswrd",
            partial(swrd, [[text] for text in texts], library, scorer_name="BLOSUM50", **GAPS),
        ),
        Row("pyswrd, its defaults, one call", partial(swrd, [texts], library)),
        Row(
            "Python",
            ours,
            ("fasta -m 8", "fasta, with stage scores", "pyswrd", "pyswrd, its defaults, one call"),
        ),
        Row("Python, stage_scores=False", partial(ours, stage_scores=False), ("fasta -m 8",)),
        Row("fasta --method sw", partial(command, *files, "-m 8 --method sw")),
        Row("pyopal", partial(opal, texts, library)),
        Row('Python, method="sw"', partial(ours, method="sw"), ("fasta --method sw", "pyopal")),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--queries", type=int, help="take only the first so many")
    parser.add_argument("--subjects", type=int, help="take only the first so many")
    args = parser.parse_args()
    queries, subjects = map(data.read, data.uniprot())
    timed = rows(queries[: args.queries], subjects[: args.subjects])
    for _ in range(args.rounds):
        for row in timed:
            row.measure()
    medians = {row.name: statistics.median(row.seconds) for row in timed}
    print(f"| program | seconds | speed | pairs at E <= {EVALUE:g} |\n" + "| --- " * 4 + "|")
    for row in timed:
        own = medians[row.name]
        speeds = "; ".join(f"{medians[peer] / own:.2f} × {peer}" for peer in row.peers)
        print(f"| {row.name} | {own:.3f} | {speeds} | {row.found} |")


if __name__ == "__main__":
    main()
