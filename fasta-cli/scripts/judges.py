"""What a program found, in a few words. Each judge is given the program and all of its workload."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from statistics import mean

import workloads as data
from programs import Program

Judge = Callable[[Program, dict[str, Program]], str]


def matches(program: Program, evalue: float) -> list[tuple[str, str, int, int]]:
    """Each alignment up to an E-value: its pair, and its stretch of the subject."""
    table = (row for row in program.table if len(row) >= 12 and float(row[10]) <= evalue)
    return [(row[0], row[1], min(map(int, row[8:10])), max(map(int, row[8:10]))) for row in table]


def overlaps(program: Program, programs: dict[str, Program], evalue: float = 1e-5) -> str:
    """Alignments up to an E-value, and how many of the first peer's are overlapped by one that is reported."""
    peer = programs.get(program.peers.split(", ")[0])
    if program.name == "parasail":
        return "no E-values"
    found = f"{len(matches(program, evalue)):,}"
    if peer is None or not peer.table:
        return found
    places = defaultdict(list)
    for query, subject, start, end in matches(program, 10):
        places[query, subject].append((start, end))
    wanted = matches(peer, evalue)
    had = sum(
        any(a <= end and start <= b for a, b in places[query, subject])
        for query, subject, start, end in wanted
    )
    return f"{found}; has {had:,} of the peer's {len(wanted):,}"


def pairs_of_blastp(program: Program, programs: dict[str, Program]) -> str:
    """The share that it has of the pairs of blastp, which searched for a sample of the queries."""

    def pairs(one: Program) -> dict[tuple[str, str], float]:
        """MMseqs2 shortens UniProt's ids to their accessions, so all are compared by those."""
        best = data.best_evalues(one.table)
        return {(accession(query), accession(subject)): e for (query, subject), e in best.items()}

    judged, found = pairs(programs["blastp, every tenth query"]), pairs(program)
    shares = []
    for evalue in (1e-10, 1e-3):
        of_query = defaultdict(list)
        for pair in (pair for pair, own in judged.items() if own <= evalue):
            of_query[pair[0]].append(pair in found)
        pooled = mean(is_found for all_ in of_query.values() for is_found in all_)
        by_query = mean(mean(all_) for all_ in of_query.values())
        shares.append(f"{pooled:.1%} at {evalue:g} ({by_query:.1%} by query)")
    return ", ".join(shares)


def accession(name: str) -> str:
    return name.split("|")[1] if name.startswith(("sp|", "tr|")) else name


def busiest_thread(program: Program, _: dict[str, Program]) -> str:
    """The largest share of the CPU time that one thread has, which bounds what more cores can gain."""
    samples = data.work_file("perf.data")
    data.run("perf", "record", "-q", "-o", samples, *program.command)
    threads = Counter(data.run("perf", "script", "-i", samples, "-F", "tid").split())
    return f"the busiest thread has {max(threads.values()) / threads.total():.0%} of the CPU time"


def best_rows(program: Program) -> dict[str, list[str]]:
    return {row[0]: row for row in reversed(program.table)}


def best_hits_of_default(program: Program, programs: dict[str, Program]) -> str:
    """For how many of the default's queries it reports the default's best hit, or an equal one."""
    default = programs["fasta, first 500 queries"]
    best = best_rows(default)
    wanted = {(row[0], row[1]) for row in default.table if row[10:12] == best[row[0]][10:12]}
    have = {row[0] for row in program.table if (row[0], row[1]) in wanted}
    before, now = (
        set(data.best_evalues(one.table)) for one in (programs["released --fast"], program)
    )
    kept = f"; {len(before & now) / len(before):.2%} of the last release's pairs"
    is_ours = program.name == "fasta --fast"
    return f"the default's best hit for {len(have)} of {len(best)}{kept if is_ours else ''}"


def best_alignments_of_release(program: Program, programs: dict[str, Program]) -> str:
    """For how many queries its best alignment is the released one, up to the significance."""
    wanted, found = best_rows(programs["released"]), best_rows(program)
    same = sum(found.get(query, [""] * 10)[6:10] == row[6:10] for query, row in wanted.items())
    return f"{len(program.table)} rows; the same best alignment for {same} of {len(wanted)}"


def sources(program: Program, _: dict[str, Program]) -> str:
    """How many of the `diverged` queries are found where they came from."""
    found = set()
    for query, _subject, start, end in matches(program, 1e-3):
        offset, length = map(int, query.split("+"))
        if start <= offset + length and offset <= end:
            found.add(query)
    return f"{len(found)} of 600 at their source"


def covered_bases(program: Program) -> set[int]:
    ends = (sorted(map(int, row[6:8])) for row in program.table)
    return {base for start, end in ends for base in range(start, end + 1)}


def cover_of_megablast(program: Program, programs: dict[str, Program]) -> str:
    wanted = covered_bases(programs["megablast"])
    share = len(covered_bases(program) & wanted) / len(wanted)
    return f"{len(program.table):,} rows; {share:.2%} of megablast's query bases"


def longest(program: Program, _: dict[str, Program]) -> str:
    columns = max(int(row[3]) for row in program.table)
    return f"{len(program.table):,} rows; the longest has {columns:,} columns"


def sources_of_sets(program: Program, _: dict[str, Program]) -> str:
    found = {query for query, subject, _start, _end in matches(program, 0.01) if query == subject}
    return f"{len(found)} of 200 sources at E <= 0.01; {len(matches(program, 1)):,} hits at E <= 1"


def cover_at_identity(program: Program, programs: dict[str, Program], least: float) -> str:
    """The query's bases in rows of at least this identity, against blastn's."""

    def bases(one: Program) -> int:
        table = [row for row in one.table if float(row[2]) >= least]
        return len(covered_bases(replace(one, table=table)))

    share = bases(program) / bases(programs["blastn"])
    return f"{bases(program):,} bases at {least:g}% identity, {share:.1%} of blastn's"


def overrun(program: Program, _: dict[str, Program]) -> str:
    """How far the rows of each flanked pair run into the query's flanks, and what they cover between."""
    queries = next(Path(word) for word in program.command if word.endswith("-0.fa"))
    outside, inside = [], []
    for name, text in data.read(queries):
        domain = set(range(data.FLANK + 1, len(text) - data.FLANK + 1))
        spans = (range(int(r[6]), int(r[7]) + 1) for r in program.table if r[0] == r[1] == name)
        covered = {place for span in spans if not domain.isdisjoint(span) for place in span}
        outside.append(len(covered - domain))
        inside.append(len(covered & domain) / len(domain))
    return f"overruns by {mean(outside):.1f} residues; covers {mean(inside):.1%}"


def pairs_of_blastn(program: Program, programs: dict[str, Program]) -> str:
    """Its share of the pairs that blastn has at E <= 1e-30."""
    wanted = {pair for pair, e in data.best_evalues(programs["blastn"].table).items() if e <= 1e-30}
    share = len(wanted & set(data.best_evalues(program.table))) / len(wanted)
    return f"{len(program.table):,} rows; {share:.1%} of blastn's {len(wanted):,} pairs"


def chance_hits(program: Program, _: dict[str, Program]) -> str:
    return f"{len(program.table)} chance hits, where 40 are promised"


def best_scores(program: Program, programs: dict[str, Program]) -> str:
    """For how many queries its best hit has the bit score of Smith-Waterman's, trimmed."""
    wanted, found = best_rows(programs["fasta --method sw --trim"]), best_rows(program)
    same = sum(query in found and found[query][11] == row[11] for query, row in wanted.items())
    return f"{len(program.table)} rows; the best score for {same} of {len(wanted)}"
