"""Calibration and short queries, on real proteins."""

import pytest
import workloads as data
from workloads import FASTA, rows, run


@pytest.mark.parametrize(
    "options",
    ["", "--sensitive", "--method sw", f"--predict-model {data.HHSUITE_MODEL}"],
)
def test_reversed_queries_find_about_the_promised_hits(options):
    queries = data.write(
        "reversed.fa", ((title, text[::-1]) for title, text in data.uniprot_queries()[::10])
    )
    table = rows(
        run(FASTA, "search", queries, data.uniprot()[1], "-E", 1, "-m", 8, *options.split())
    )
    strong = sum(float(row[10]) <= 0.1 for row in table)
    print(f"{options}: {strong} of 5, {len(table)} of 50")
    assert strong <= 12
    assert 10 <= len(table) <= 90


def test_few_reversed_queries_find_anything_by_the_built_in_prediction():
    """Queries are counted and not hits, as one is a calmodulin, which reads much alike backwards."""
    queries = data.write(
        "reversed.fa", ((title, text[::-1]) for title, text in data.uniprot_queries()[::10])
    )
    table = rows(run(FASTA, "search", queries, data.uniprot()[1], "-E", 1, "-m", 8, "--predict"))
    assert len({row[0] for row in table if float(row[10]) <= 0.1}) <= 8
    assert 10 <= len(table) <= 90


@pytest.mark.parametrize(("changes", "share"), [(0, 1.0), (1, 0.95)])
def test_peptides_find_their_source(changes, share):
    files = data.write("peptides.fa", data.peptides(500, changes)), data.uniprot()[1]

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


@pytest.mark.parametrize("method", ["global", "glocal"])
def test_reversed_queries_find_about_the_promised_global_hits(method):
    queries = data.write(
        "reversed.fa", ((title, text[::-1]) for title, text in data.uniprot_queries()[::10])
    )
    library = data.write("part.fa", data.uniprot_library()[:1000])
    found = len(rows(run(FASTA, "search", queries, library, "-E", 1, "-m", 8, "--method", method)))
    print(f"{method}: {2 * found} of 100")
    assert 20 <= found <= 100
