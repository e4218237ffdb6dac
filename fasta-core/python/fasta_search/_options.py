"""The keyword options of a search."""

import os
from collections.abc import Collection, Iterable
from typing import Literal, TypedDict

Alphabet = Literal["protein", "dna"]
Method = Literal["fasta", "sw", "global", "glocal", "blast", "classic", "fasts", "fastm", "fastf"]
Scoring = str | os.PathLike[str] | tuple[int, int] | tuple[int, int, int]
Simd = Literal["auto", "avx512", "avx2", "portable"]


class Options(TypedDict, total=False):
    """The keywords of `search` and `compare`: the fields of `Options` in the Rust API.

    `None`, or leaving a keyword out, gives the default that suits the sequences.
    """

    method: Method | None
    """How pairs are compared. "sw" is Smith-Waterman on every pair."""
    fast: bool
    """For many queries: many times faster, with the same scores, but misses some remote hits."""
    scoring: Scoring | None
    """A matrix's name or file, "auto", or the scores `(match, mismatch[, transition])`."""
    query_alphabet: Alphabet | None
    library_alphabet: Alphabet | None
    strands: Literal["both", "forward", "reverse"] | None
    genetic_code: int | None
    """NCBI's number for it."""
    translate_both: bool
    """Compare DNA with DNA as proteins, in six frames each."""
    frameshift_cost: int | None
    frameshifts_within_codons: bool
    subject_lengths: tuple[int | None, int | None] | None
    """The shortest and the longest subject that is searched. Both lengths are included."""
    gap_open: int | None
    """A gap of k residues costs `gap_open + k * gap_extend`."""
    gap_extend: int | None
    ktup: int | None
    """The word length. 1 is the command's `--sensitive`."""
    max_evalue: float | None
    max_hits: int | None
    min_identity: float | None
    """A percentage, as the two covers and `top_percent` are."""
    min_query_cover: float | None
    min_subject_cover: float | None
    no_self_hits: bool
    max_hsps: int | None
    """The most alignments to report for each subject."""
    top_percent: float | None
    """Report only subjects within so many percent of the query's best bit score."""
    best_per_region: int | None
    """Report only the best so many alignments of each region of the query."""
    max_differences: int | None
    """For the method "glocal": report every site with at most this many differences."""
    trim: bool | None
    """Report matches, not whole optimal paths. By default on for DNA, and with the filters."""
    flank: int | None
    """Residues on each side of a match, for the format "fasta". A translated library needs it."""
    library_size: int | None
    """Work out E-values as if the library had this many sequences."""
    bias_correction: bool
    mask_low_complexity: bool
    mask_lower_case: bool
    predict: bool
    """Find more remote relatives of a protein, by a profile predicted from its own sequence."""
    predict_model: str | os.PathLike[str] | None
    """A file like HH-suite's `context_data.crf`, to predict with in place of the built-in model."""
    iterations: int | None
    """The most rounds. Each searches with a profile of the hits before."""
    inclusion_evalue: float | None
    """The highest E-value of a hit that goes into a profile."""
    no_gate: bool
    """Take every pair through to Smith-Waterman."""
    stage_scores: bool
    """Work out `init1`, `initn` and `opt` for each hit. On by default."""
    threads: int | None
    simd: Simd | None
    min_evalue: float | None
    min_hits: int | None
    """Report at least so many subjects, whatever their E-values."""
    further_alignments: float | None
    """The highest E-value of further alignments to a subject; above 1, what divides `max_evalue`."""
    statistics: bool
    ungapped: bool
    wobble: bool
    """Score G with U as a pair that RNA can form."""
    base_change_cost: int | None
    word_threshold: int | None
    """For the method "blast", as the next two are."""
    hit_window: int | None
    x_drop: int | None
    band_width: int | None
    """For the method "classic", as the next two are."""
    join_penalty: int | None
    min_initn: int | None
    rank_by: Literal["score", "init1", "initn", "opt"] | None
    start_profile: str | os.PathLike[str] | None
    """A file in PSI-BLAST's ASCII layout, with the profiles that score the queries."""
    keep_profile: bool
    """Keep the last round's profile, for the format "profile"."""
    histogram: bool
    all_scores: bool
    """Keep every subject's score, for the format "scores"."""
    context: int | None
    """Residues that reports show on each side of an alignment."""
    require_dna: bool
    shard: tuple[int, int] | None
    """Search only the Ith of N shares of the library, as `(I, N)` with I from 1."""
    hit_memory: int | None
    """The bytes that hits may take before they wait in a temporary file."""


def check_names(given: Iterable[str], known: Collection[str]) -> None:
    """Refuses an unknown keyword, and suggests the nearest."""
    for name in given:
        if name not in known:
            import difflib

            nearest = difflib.get_close_matches(name, known, n=1)
            advice = f". Did you mean {nearest[0]!r}?" if nearest else ""
            raise TypeError(f"unexpected keyword argument {name!r}{advice}")
