"""The default search beside blastp, on all 500 example queries."""

import pytest
import workloads as data
from workloads import FASTA, rows, run


@pytest.fixture(scope="module")
def searches():
    """blastp's rows at E <= 1e-10, and each query's subjects with their best scores, in our order."""
    queries, library = data.write("all.fa", data.uniprot_queries()), data.uniprot()[1]
    run("makeblastdb", "-in", library, "-dbtype", "prot")
    options = "-evalue 1e-10 -outfmt 6 -max_target_seqs 5000 -num_threads 2".split()
    theirs = rows(run("blastp", "-query", queries, "-db", library, *options))
    ours = {}
    for query, subject, score in rows(
        run(FASTA, "search", queries, library, "--columns", "qseqid,sseqid,score")
    ):
        ours.setdefault(query, {}).setdefault(subject, int(score))
    return theirs, ours


def test_nearly_all_of_blastps_strong_pairs_are_reported(searches):
    theirs, ours = searches
    pairs = data.best_evalues(theirs)
    missing = {pair: e for pair, e in pairs.items() if pair[1] not in ours.get(pair[0], {})}
    print(f"{len(missing)} of {len(pairs)} are missing: {missing}")
    assert len(pairs) > 10_000
    assert len(missing) <= 0.001 * len(pairs)


def test_the_best_hit_scores_at_least_as_high_as_blastps_choice(searches):
    theirs, ours = searches
    choices = {row[0]: row[1] for row in reversed(theirs)}
    worse = {
        query: (next(iter(ours[query].items())), choice, ours[query].get(choice))
        for query, choice in choices.items()
        if next(iter(ours[query].values())) < ours[query][choice]
    }
    assert len(choices) > 400
    assert not worse
