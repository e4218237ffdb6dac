"""Scores and alignments against Biopython's, on real proteins."""

import re

import workloads as data
from Bio.Align import PairwiseAligner, substitution_matrices
from workloads import FASTA, rows, run

BLOSUM50 = substitution_matrices.load("BLOSUM50")
ALIGNER = PairwiseAligner(
    mode="local", substitution_matrix=BLOSUM50, open_gap_score=-12, extend_gap_score=-2
)


def score_of_text(a, b):
    pairs = sum(BLOSUM50[x, y] for x, y in zip(a, b, strict=True) if "-" not in (x, y))
    return pairs - sum(10 + 2 * len(gap) for gap in re.findall("-+", f"{a} {b}"))


def by_id(path):
    return {title.split()[0]: residues for title, residues in data.read(path)}


def test_every_uniprot_hit_has_the_smith_waterman_score():
    queries, library = data.uniprot()
    sequences = by_id(queries) | by_id(library)
    columns = "qseqid,sseqid,score,qseq,sseq,qstart,qend,sstart,send,init1,initn,opt"
    # The correction for composition may rank a pair's second alignment above its first.
    options = "--columns", columns, "--no-bias-correction"
    table, seen = rows(run(FASTA, "search", queries, library, *options)), set()
    for query, subject, score, a, b, *numbers in table:
        qstart, qend, sstart, send, init1, initn, opt = map(int, numbers)
        assert score_of_text(a, b) == int(score)
        assert a.replace("-", "") == sequences[query][qstart - 1 : qend]
        assert b.replace("-", "") == sequences[subject][sstart - 1 : send]
        assert init1 <= initn and init1 <= opt <= int(score)
        if (query, subject) not in seen:
            assert ALIGNER.score(sequences[query], sequences[subject]) == int(score)
        seen.add((query, subject))
    assert len(seen) > 1000


def test_mgstm1_finds_the_mite_transferase_first():
    table = run(
        FASTA, "search", data.EXAMPLES / "mgstm1.aa", data.uniprot()[1], "--columns", "sacc,score"
    )
    assert rows(table)[0] == ["Q8I9R9", "741"]


def test_titin_aligns_with_itself_from_end_to_end():
    titin = data.EXAMPLES / "titin_hum.aa"
    residues = data.read(titin)[0][1]
    first = rows(run(FASTA, "search", titin, titin, "--columns", "score,cigar"))[0]
    assert first == [f"{score_of_text(residues, residues):.0f}", f"{len(residues)}M"]


def test_uniprot_output_is_the_same_for_any_threads_and_back_end():
    ways = ["-T 1", "-T 2", "-T 7", "--simd portable"]
    with open("/proc/cpuinfo") as cpu:
        ways += ["--simd avx2"] * ("avx2" in cpu.read())
    outputs = {
        run(FASTA, "search", *data.uniprot(), *way.split()).partition("\n")[2] for way in ways
    }
    assert len(outputs) == 1
