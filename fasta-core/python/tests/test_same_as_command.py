"""Every kind of search, and every format, gives what the command gives."""

import json
import pickle
from pathlib import Path
from typing import Any

import pytest

import fasta_search
from fasta_search import Library
from support import CONTIG, FASTA, FIXTURES, LIBRARY, QUERY, RELEASED, command

PROTEINS = QUERY, LIBRARY
GENES = RELEASED / "gene.fa", RELEASED / "genes.fa"
FAMILY = RELEASED / "proteins.fa"

SEARCHES: list[tuple[tuple[Path, Path], str, dict[str, Any]]] = [
    (PROTEINS, "", {}),
    ((FAMILY, FAMILY), "--no-self-hits", {"no_self_hits": True}),
    (PROTEINS, "--fast", {"fast": True}),
    (PROTEINS, "--sensitive", {"ktup": 1}),
    *((PROTEINS, f"--method {name}", {"method": name}) for name in ["sw", "global", "glocal"]),
    (PROTEINS, "--method blast --x-drop 20", {"method": "blast", "x_drop": 20}),
    (PROTEINS, "--method classic --rank-by opt", {"method": "classic", "rank_by": "opt"}),
    (PROTEINS, "--iterations 2 --inclusion 1e-9", {"iterations": 2, "inclusion_evalue": 1e-9}),
    (PROTEINS, "--trim", {"trim": True}),
    ((QUERY, CONTIG), "--no-trim", {"trim": False}),
    (PROTEINS, "--predict", {"predict": True}),
    (PROTEINS, "-s BL62 -f 11 -g 1", {"scoring": "BL62", "gap_open": 11, "gap_extend": 1}),
    (PROTEINS, "-s auto -b 3 -Z 1000", {"scoring": "auto", "max_hits": 3, "library_size": 1000}),
    (
        PROTEINS,
        "-E 1,0 -M 300-",
        {"max_evalue": 1, "further_alignments": 0, "subject_lengths": (300, None)},
    ),
    (PROTEINS, "-H --mask", {"histogram": True, "mask_low_complexity": True}),
    (PROTEINS, "-z -1", {"statistics": False}),
    (GENES, "", {}),
    (GENES, "-r 1/-2 -3", {"scoring": (1, -2), "strands": "forward"}),
    (GENES, "--translate -t 4", {"translate_both": True, "genetic_code": 4}),
    ((CONTIG, CONTIG), "", {}),
    ((CONTIG, LIBRARY), "-b 5", {"max_hits": 5}),
    ((QUERY, CONTIG), "--within-codons", {"frameshifts_within_codons": True}),
    ((RELEASED / "protein.pssm", FAMILY), "", {}),
    (
        (RELEASED / "protein.fa", FAMILY),
        f"-P {RELEASED}/protein.pssm",
        {"start_profile": RELEASED / "protein.pssm"},
    ),
    ((RELEASED / "family.afa", FAMILY), "--msa", {"msa": True}),
    ((FAMILY, RELEASED / "proteins.fpk"), "", {}),
    ((FAMILY, RELEASED / "blocks.fa.gz"), "-b 3", {"max_hits": 3}),
    ((FAMILY, FIXTURES / "blast/proteins"), "", {}),
]


def check(files: tuple[Path, Path], flags: str, options: dict[str, Any]) -> None:
    expected = command("search", *files, "-m", "json", *flags.split())
    results = list(Library(files[1]).search(files[0], **options))
    assert "".join(result.format("json") for result in results) == expected
    assert fasta_search.search(*files, **options).format("json") == expected
    assert any(result.hits for result in results)
    for result, line in zip(results, expected.splitlines(), strict=True):
        assert pickle.loads(pickle.dumps(result)).format("json") == line + "\n"
        for hit, theirs in zip(result.hits, json.loads(line)["hits"], strict=True):
            assert hit.id == theirs["subject"]["id"]
            for one, row in zip(hit.alignments, theirs["alignments"], strict=True):
                assert (one.score, one.cigar, one.gaps) == (row["score"], row["cigar"], row["gaps"])
                assert (one.identities, one.length) == (row["nident"], row["length"])
                assert one.evalue == pytest.approx(row["evalue"], rel=1e-5, abs=0)
                assert [one.query.start + 1, one.query.end] == sorted([row["qstart"], row["qend"]])
                assert [one.subject.start + 1, one.subject.end] == sorted(
                    [row["sstart"], row["send"]]
                )
                assert one.to_biopython().score == one.score
                assert one.subject.row[:60] in str(one)


@pytest.mark.parametrize(("files", "flags", "options"), SEARCHES)
def test_hits_equal_the_commands(
    files: tuple[Path, Path], flags: str, options: dict[str, Any]
) -> None:
    check(files, flags, options)


@pytest.mark.parametrize("method", ["fasts", "fastm", "fastf"])
@pytest.mark.parametrize("library", [LIBRARY, CONTIG])
def test_hits_of_sets_of_peptides_equal_the_commands(
    method: str, library: Path, tmp_path: Path
) -> None:
    query = tmp_path / "spot.fa"
    query.write_text(">spot\nKFLKSCPEN,RTQLLNFYE,AVFLILDAR\n")
    check((query, library), f"--method {method}", {"method": method})


FORMATS = "0 1 2 3 8 8C 8CB 9 9c,10 B BB json html xml bed gff fasta a3m afa sto sam".split()


@pytest.mark.parametrize("code", FORMATS)
def test_each_format_is_the_commands_but_for_the_command_line(code: str, tmp_path: Path) -> None:
    files = GENES if code == "sam" else PROTEINS
    words = ["search", *map(str, files), "-m", code]
    expected = command(*words).replace(" ".join([str(FASTA), *words]), "fasta")
    fasta_search.search(*files).write(tmp_path / "report", code)
    assert (tmp_path / "report").read_text() == expected


def test_columns_profiles_scores_and_queries_without_hits(library: Library, tmp_path: Path) -> None:
    [result] = library.search(QUERY, all_scores=True, keep_profile=True, max_evalue=1e-3)
    files = "-R", tmp_path / "scores", "--save-profile", tmp_path / "profile"
    table = command("search", *PROTEINS, "-E", 1e-3, "--columns", "sseqid,opt", "--header", *files)
    for one in (result, pickle.loads(pickle.dumps(result))):
        assert one.format(columns=["sseqid", "opt"], header=True) == table
        assert one.format("scores") == (tmp_path / "scores").read_text()
        assert one.format("profile") == (tmp_path / "profile").read_text()
    assert library.search(("w", "WWWW"), max_evalue=1e-9).format("no_hits") == ">w\nWWWW\n"


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        (
            "--mode global -f 0 -g 8 --optima 3",
            {"mode": "global", "gap_open": 0, "gap_extend": 8, "optima": 3},
        ),
        ("--mode ends-free --gap-log", {"mode": "ends_free", "gap_shape": "logarithmic"}),
        ("--mode glocal --band 2", {"mode": "glocal", "band": 2}),
        ("--best 2 -s PAM250", {"separate": 2, "scoring": "PAM250"}),
        ("--edit-distance", {"edit_distance": True}),
    ],
)
def test_align_equals_the_commands(flags: str, options: dict[str, Any]) -> None:
    aligned = pickle.loads(pickle.dumps(fasta_search.align("HEAGAWGHEE", "PAWHEAE", **options)))
    words = ["align", "--text", "HEAGAWGHEE", "PAWHEAE", *flags.split()]
    for code in ("json", "8"):
        assert aligned.format(code) == command(*words, "-m", code)
    assert str(aligned) == command(*words)


def test_compare_equals_the_commands_but_for_its_times() -> None:
    comparison = pickle.loads(pickle.dumps(fasta_search.compare(*PROTEINS, method="classic")))
    expected = json.loads(command("compare", *PROTEINS, "--method", "classic", "-m", "json"))
    assert comparison.to_dict() | {"seconds": 0} == expected | {"seconds": 0}
    assert comparison.recall == pytest.approx(1 - len(expected["missed"]) / expected["exact_hits"])
