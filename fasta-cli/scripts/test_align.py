"""`fasta align` against Biopython's PairwiseAligner, on seeded random pairs."""

import math
import random
import re

import pytest
from Bio.Align import PairwiseAligner, substitution_matrices
from workloads import FASTA, run

MODES = ["local", "global", "ends-free", "glocal"]


def case(rng, longest):
    """Two sequences, our options to score them, and an aligner that scores them alike."""
    if rng.random() < 0.5:
        letters, name = "ARNDCQEGHILKMFPSTWYV", rng.choice(["BLOSUM50", "BLOSUM62", "PAM250"])
        options, aligner = (
            ["-s", name],
            PairwiseAligner(substitution_matrix=substitution_matrices.load(name)),
        )
    else:
        letters, match, mismatch = "ACGT", rng.randint(1, 5), -rng.randint(0, 5)
        options, aligner = (
            ["-r", f"{match}/{mismatch}"],
            PairwiseAligner(match_score=match, mismatch_score=mismatch),
        )
    a = rng.choices(letters, k=rng.randint(1, longest))
    changed = (rng.choice([x, x, x, "", x + rng.choice(letters), rng.choice(letters)]) for x in a)
    b = "".join(changed) if rng.random() < 0.6 else ""
    return (
        "".join(a),
        b + "".join(rng.choices(letters, k=rng.randint(1, longest // 3))),
        options,
        aligner,
    )


def align(a, b, mode, *options):
    return run(FASTA, "align", "--text", a, b, "--mode", mode, *options)


@pytest.mark.parametrize("mode", MODES)
def test_affine_scores_and_counts_of_optima(mode):
    rng = random.Random(1)
    for number in range(2000):
        a, b, options, aligner = case(rng, 60)
        opening, extension = rng.choice([0, 1, 3, 10, 12]), rng.choice([0, 1, 2, 4])
        aligner.mode = "local" if mode == "local" else "global"
        aligner.open_gap_score, aligner.extend_gap_score = -opening - extension, -extension
        if mode in ("ends-free", "glocal"):
            aligner.target_end_gap_score = 0
        if mode == "ends-free":
            aligner.query_end_gap_score = 0
        options += ["-f", opening, "-g", extension]
        assert int(align(a, b, mode, *options, "--columns", "score")) == aligner.score(a, b), (
            a,
            b,
            options,
        )
        if number % 10 == 0 and mode != "local" and extension:
            count = re.search(
                r"Optimal alignments: (\d+)", align(a, b, mode, *options, "--optima", 1)
            )
            assert int(count[1]) == len(aligner.align(a, b)), (a, b, options)


@pytest.mark.parametrize("mode", MODES)
def test_logarithmic_and_tabled_gap_costs(mode, tmp_path):
    rng = random.Random(2)
    for number in range(150):
        a, b, options, aligner = case(rng, 15)
        if number % 2:
            opening, extension = rng.randint(0, 8), rng.randint(0, 4)
            costs = [opening + extension + round(extension * math.log2(k)) for k in range(1, 50)]
            options += ["--gap-log", "-f", opening, "-g", extension]
        else:
            costs = [rng.randint(0, 12) for _ in range(49)]
            (tmp_path / "gaps").write_text(
                "".join(f"{k} {cost}\n" for k, cost in enumerate(costs, 1))
            )
            options += ["--gap-table", tmp_path / "gaps"]

        def gap(free_at, costs=costs):
            return lambda place, length: 0 if place in free_at else -costs[length - 1]

        aligner.mode = "local" if mode == "local" else "global"
        aligner.target_gap_score = gap((0, len(a)) if mode in ("ends-free", "glocal") else ())
        aligner.query_gap_score = gap((0, len(b)) if mode == "ends-free" else ())
        assert int(align(a, b, mode, *options, "--columns", "score")) == aligner.score(a, b), (
            a,
            b,
            options,
        )
