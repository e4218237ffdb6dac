"""Calibration and short queries, on real proteins."""

import random

import pytest
import workloads as data
from workloads import FASTA, rows, run


@pytest.mark.parametrize("options", ["", "--sensitive", "--method sw"])
def test_reversed_queries_find_about_the_promised_hits(options):
    queries = data.write(
        "reversed.fa", ((title, text[::-1]) for title, text in data.uniprot_queries()[::10])
    )
    table = rows(
        run(FASTA, "search", queries, data.uniprot()[1], "-E", 1, "-m", 8, *options.split())
    )
    assert sum(float(row[10]) <= 0.1 for row in table) <= 12
    assert 20 <= len(table) <= 90


@pytest.mark.parametrize(("changes", "share"), [(0, 1.0), (1, 0.95)])
def test_peptides_find_their_source(changes, share):
    rng, peptides = random.Random(4), []
    for title, text in rng.sample(
        [r for r in data.uniprot_library() if len(r[1]) > 20 and "X" not in r[1]], 500
    ):
        length = rng.randint(8, 20)
        start = rng.randrange(len(text) - length)
        peptide = list(text[start : start + length])
        for place in rng.sample(range(length), changes):
            peptide[place] = rng.choice([x for x in "ARNDCQEGHILKMFPSTWYV" if x != peptide[place]])
        peptides.append((title.split()[0], "".join(peptide)))
    files = data.write("peptides.fa", peptides), data.uniprot()[1]

    def found(*options):
        table = rows(
            run(
                FASTA,
                "search",
                *files,
                "-s",
                "auto",
                "-E",
                100,
                "--columns",
                "qseqid,sseqid",
                *options,
            )
        )
        return {query for query, subject in table if query == subject}

    exact, heuristic = found("--method", "sw"), found()
    print(f"{len(heuristic)} of 500; exact search {len(exact)}")
    assert len(exact) >= 490
    assert len(heuristic & exact) >= share * len(exact)
