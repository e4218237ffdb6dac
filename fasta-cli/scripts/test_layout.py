"""Under a linked name, a report has the lines of the FASTA package's report, one for one."""

import random
import re
import shlex
from collections.abc import Callable
from pathlib import Path

import pytest
import workloads as data
from workloads import EXAMPLES, run

Both = Callable[[str], list[str]]

LET_7 = "UGAGGUAGUAGGUUGUAUAGUU"


def residues(name: str) -> str:
    lines = (EXAMPLES / name).read_text().splitlines()
    return "".join(line.strip() for line in lines if not line.startswith(">")).upper()


def reverse(bases: str) -> str:
    return bases[::-1].translate(str.maketrans("ACGT", "TGCA"))


def files() -> dict[str, dict[str, str]]:
    """Sequences whose best alignments have no equals, so that both programs show the same ones."""
    rng = random.Random(1)

    def noise(length: int, letters: str = "ACGT") -> str:
        return "".join(rng.choices(letters, k=length))

    protein, other, gene = residues("mgstm1.aa"), residues("hahu.aa"), residues("mgstm1.nt")
    relative = protein[:20] + "W" + protein[21:61] + protein[64:150]
    changed = gene[:100] + "N" + gene[101:201] + gene[204:420]
    site = reverse(LET_7.replace("U", "T"))
    return {
        "proteins.fa": {
            "first_protein with a title that is too long for the line above it": protein[:150],
            "unrelated protein": residues("mchu.aa"),
            "globin": other,
        },
        "relatives.fa": {
            "relative_of_the_first with a title that is too long for the line above it": relative,
            "globin2 of another kind": other[:70] + "W" + other[71:],
        },
        "domain.fa": {"domain": protein[40:100]},
        "repeats.fa": {"repeats two copies": protein[:120] + "P" * 100 + protein[45:90] + "P" * 99},
        "genes.fa": {"gene forward": gene[:420], "reversed_gene": reverse(gene[:420])},
        "variant.fa": {"variant of the gene": changed},
        "inverted.fa": {"inverted repeat": gene[:420] + "N" * 50 + reverse(gene[:300])},
        "coding.fa": {"forward": gene[:450], "reversed_gene x": reverse(gene[:450])},
        "reads.fa": {
            "read1": gene[60:200],
            "read2 with a gap": gene[120:201] + gene[204:330],
            "read3 lacks a base of a repeat": gene[200:400].replace("AAA", "AA", 1),
        },
        "reference.fa": {"reference": gene},
        "let7.fa": {"let-7": LET_7},
        "mature.fa": {"site": site.replace("T", "U")},
        "transcripts.fa": {
            f"transcript{number}": noise(70) + site.replace("CTAC", variant, 1) + noise(70)
            for number, variant in enumerate(["CTAC", "TTAC", "CGAC"])
        },
    }


@pytest.fixture
def both(links: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Both:
    """Runs a command line with our program and then with the original."""
    for name, records in files().items():
        text = "".join(f">{title}\n{letters}\n" for title, letters in records.items())
        (tmp_path / name).write_text(text)
    for name in ("mgstm1.aa", "mgstm1.e05", "prot_test.lib"):
        (tmp_path / name).symlink_to(EXAMPLES / name)
    (tmp_path / "library.fa").symlink_to(data.ROOT / "fixtures/library.fa")
    monkeypatch.chdir(tmp_path)

    def outputs(line: str) -> list[str]:
        program, *words = shlex.split(line)
        reads = Path("reads.fa").read_text()
        return [run(path, *words, stdin=reads) for path in (links / program, program)]

    return outputs


# What is left of the lines whose words are each program's own.
OWN_WORDS = [
    r"^(# )\S*36 .*",
    r"^(# [A-Z]+ )\d.*",
    r"^(Statistics: | statistics |Algorithm: | [ST]complib | start: |# Fields: ).*",
    r"^(Function used was \w+ ).*",
    r"^(; (?:pg_ver|pg_ver_rel|pg_argv|pg_matrix|mp_stats|mp_Algorithm): ).*",
]


def masked(report: str) -> list[str]:
    """The lines of a report without its numbers, the bars of its histogram and the banner's words."""
    start = re.search(r"^(Query: |Database: |Lambda )", report, flags=re.M)
    banner, body = (report[: start.start()], report[start.start() :]) if start else ("", report)
    for pattern in OWN_WORDS:
        body = re.sub(pattern, r"\1", body, flags=re.M)
    body = re.sub(r"^[<> ][ \d]+ +\d+ +\d+:.*", "a bar", body, flags=re.M)
    # ggsearch36 and glsearch36 print the range of lengths that they chose for the query before.
    body = re.sub(r"^(Library: \S+) \(range: .*", r"\1", body, flags=re.M)
    # A query's name gains a further hyphen with each further alignment.
    body = re.sub(r"^(\S+-)- ", r"\1  ", body, flags=re.M)
    body = re.sub(r" *(?:-?\d[\d.]*(?:e[-+]\d+)?|(?<![A-Z])NA(?![A-Z])) *", "#", body)
    body = re.sub(r"^#+$", "a ruler", body, flags=re.M)
    return ["words" if line else "" for line in banner.splitlines()] + body.splitlines()


def results(report: str) -> list[str]:
    """The scores, identities and coordinates in a report, which do not depend on its statistics."""
    patterns = [
        r"score: -?\d+;",
        r"\S+% identity.*",
        r"\t\d\.\d{3} .*",
        r"^; (?:\w+_(?:ident|sim|overlap)|[a-z]+_score|sq_\w+|al_\w+):.*",
        r"^(?:[^\t\n]+\t){10}",
        r"Identities = .*",
    ]
    return re.findall("|".join(patterns), report, flags=re.M)


def assert_alike(ours: str, theirs: str) -> None:
    assert masked(ours) == masked(theirs)
    assert results(ours) == results(theirs)


SEARCHES = [
    *(
        (program, inputs)
        for program in ("fasta36", "ssearch36", "ggsearch36", "glsearch36", "lalign36")
        for inputs in ("proteins.fa relatives.fa", "genes.fa variant.fa")
    ),
    ("fastx36", "coding.fa relatives.fa"),
    ("fasty36", "coding.fa relatives.fa"),
    ("tfastx36", "proteins.fa coding.fa"),
    ("tfasty36", "proteins.fa coding.fa"),
]
FORMATS = "0 1 2 3 8 8c 8C 8CB 8CC 8Cd 8CD 8CBL 8CCl 8XBs 9 9i 9c 9C 9d 9D 9B 10 B BB 3,9C 9c,10 9B,10 9i,10".split()


@pytest.mark.parametrize("code", FORMATS)
@pytest.mark.parametrize(("program", "inputs"), SEARCHES)
def test_every_program_and_format_has_the_original_s_lines(
    both: Both, program: str, inputs: str, code: str
) -> None:
    ours, theirs = both(f"{program} -E 1e-20 -m {code} {inputs}")
    assert results(theirs)
    assert_alike(ours, theirs)


@pytest.mark.parametrize(
    "line",
    [
        *(
            f"ssearch36 -E 1e-9 -m {code} {inputs}"
            for code in ("0", "2", "3", "8C", "9c", "9i", "10", "B")
            for inputs in ("domain.fa repeats.fa", "genes.fa inverted.fa")
        ),
        *(
            f"fasta36 -E 1e-20 {flags} proteins.fa relatives.fa"
            for flags in ("-a", "-L", "-w 80 -C 12", "-W 7", "-d 0", "-s BP62", "-M 100-200", "-H")
        ),
        "fasta36 -E 1e-20 -g -10.0 -z '21 2' -XG proteins.fa relatives.fa",
        "fasta36 -z -1 -b 1 -m 10 domain.fa relatives.fa",
        "tfastx36 -z -1 -b 1 domain.fa reference.fa",
        "ssearch36 -E 1e-20 -H domain.fa library.fa",
        "ssearch36 -E 1e-20 -S -m 10 proteins.fa relatives.fa",
        "ssearch36 -E 1e-20 -m BB -d 0 proteins.fa relatives.fa",
        "ssearch36 -b 1 let7.fa mature.fa",
        "lalign36 -E 1e-20 -r 3 genes.fa variant.fa",
    ],
)
def test_other_flags_and_further_alignments_keep_the_original_s_lines(
    both: Both, line: str
) -> None:
    assert_alike(*both(line))


def test_rulers_and_rows_are_the_original_s_to_the_character(both: Both) -> None:
    for inputs in ("domain.fa repeats.fa", "genes.fa inverted.fa"):
        ours, theirs = (
            re.findall(r"overlap.*\n([^>]*?)\n\n(?:>|\n)", report)
            for report in both(f"ssearch36 -E 1e-9 {inputs}")
        )
        assert len(theirs) >= 2 and ours == theirs


def test_vadr_s_call(both: Both) -> None:
    flags = "-r +5/-3 -f -17 -g -4 -m 3,9C -z -1 -n -3 -d 1"
    assert_alike(*both(f"glsearch36 {flags} - reference.fa"))


def without_further_alignments(report: str) -> str:
    """At so high a cut-off those are chance matches, which each program chooses in its own way."""
    return re.sub(r"^>--\n.*?\n(?=>>|\n\n\d+ residues)", "", report, flags=re.M | re.S)


@pytest.mark.parametrize(
    "line",
    [
        "ssearch36 -n -H -Q -f -16 -r +15/-10 -g -10 -w 100 -W 25 -E 100000 -i -U"
        " let7.fa transcripts.fa 1",
        "ssearch36 -f -8 -g -3 -E 10000 -b 200 -r +4/-3 -n -U -W 10 -N 20000"
        " mature.fa transcripts.fa",
    ],
    ids=["TargetFinder", "MiRNATarget"],
)
def test_the_calls_that_find_targets_of_micro_rnas(both: Both, line: str) -> None:
    ours, theirs = map(without_further_alignments, both(line))
    assert theirs.count("\n>>") == 3
    assert_alike(ours, theirs)


def test_orthonome_s_call(both: Both) -> None:
    assert_alike(*both("ssearch36 -d 0 -m 9 -z -1 proteins.fa relatives.fa"))


def test_pseudoscope_s_call(both: Both) -> None:
    reports = both("tfasty36 -E 1e-20 -m 10 mgstm1.aa mgstm1.e05")
    ours, theirs = (re.findall(r"^; (?:tfy_frame|al_\w+):.*", text, re.M) for text in reports)
    assert "; al_stop: 694" in theirs and ours == theirs
    assert len(reports[0].splitlines()) == len(reports[1].splitlines())
    ours, theirs = (re.findall(r"(?:tfy_opt|sw_score): (\d+)", text) for text in reports)
    assert theirs == ["1037", "1037"]
    # The frameshifts are placed a little otherwise, for a few points more.
    assert ours[0] == ours[1] and 1037 <= int(ours[0]) <= 1045


@pytest.mark.parametrize("program", sorted({program for program, _ in SEARCHES}))
def test_a_call_without_arguments_prints_the_usage_with_a_version(both: Both, program: str) -> None:
    for usage in both(program):
        assert usage.startswith("USAGE\n") and re.search(r"^ version: \d", usage, flags=re.M)
