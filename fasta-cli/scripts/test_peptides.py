"""Sets of peptides give the best hits and the placements of the FASTA package's programs."""

import random
import re
from pathlib import Path

import pytest
import workloads as data
from programs import fasta3_list, ours
from test_layout import masked
from workloads import EXAMPLES, ROOT, run


def reports(links: Path, line: str, *flags: str) -> list[str]:
    """Ours and the original's, for the best hit."""
    program, *files = line.split()
    arguments = ["-q", "-b", "1", "-d", "1", *flags, *(EXAMPLES / name for name in files)]
    return [run(path, *arguments) for path in (links / program, program)]


def placements(report: str) -> tuple[str, int, list[tuple[int, str]]]:
    """From `-m 10`: the subject, its first matched position, and each run of residues after it."""
    [subject] = re.findall(r"^>>([^>\s]+)", report, flags=re.M)
    row = re.findall(r"al_display_start: .*\n([^>;]*)", report)[0].replace("\n", "").strip("-")
    first = int(re.findall(r"al_start: (\d+)", report)[1])
    return subject, first, [(piece.start(), piece[0]) for piece in re.finditer(r"[^-]+", row)]


def score(report: str) -> str:
    return str(re.findall(r"_opt: +(\d+)", report)[0])


@pytest.mark.parametrize(
    "line",
    [
        "fasts36 ngts.aa prot_test.lib",
        "fasts36 n1.aa prot_test.lib",
        "fastm36 m2.aa prot_test.lib",
        "fastm36 mgstm1.nts mgstm1.seq",
        "tfasts36 n1.aa mgstm1.nt",
        "tfastm36 m2.aa mgstm1.nt",
    ],
)
def test_the_examples_have_the_original_s_best_hit_and_placements(links: Path, line: str) -> None:
    ours, theirs = reports(links, line, "-m", "10")
    assert placements(ours) == placements(theirs)
    assert score(ours) == score(theirs)


@pytest.mark.parametrize("line", ["fastf36 m1r.aa prot_test.lib", "tfastf36 m1r.aa mgstm1.nt"])
def test_a_mixture_is_placed_as_the_original_places_it(links: Path, line: str) -> None:
    """The original scores the last residue of the last peptide, but does not show it."""
    ours, theirs = reports(links, line, "-m", "10")
    subject, first, pieces = placements(ours)
    start, last = pieces.pop()
    assert (subject, first, [*pieces, (start, last[:-1])]) == placements(theirs)
    assert score(ours) == score(theirs)


def test_a_large_set_of_overlapping_peptides_is_placed_as_the_original_places_it(
    links: Path, tmp_path: Path
) -> None:
    files = EXAMPLES / "prot_test.lib", ROOT / "fixtures/cases/kinase.fa"
    library = tmp_path / "library.fa"
    library.write_text("".join(path.read_text() for path in files))
    ours, theirs = (
        run(program, "-q", "-b", 1, "-d", 1, "-m", 10, EXAMPLES / "n2.aa", library)
        for program in (links / "fasts36", "fasts36")
    )
    assert placements(ours) == placements(theirs) and placements(ours)[0] == "Q00944"
    assert score(ours) == score(theirs)


@pytest.mark.parametrize("code", ["0", "8", "8C", "9", "10"])
@pytest.mark.parametrize(
    "line",
    [
        "fasts36 n1.aa prot_test.lib",
        "fastm36 m2.aa prot_test.lib",
        "tfasts36 n1.aa mgstm1.nt",
        "tfastm36 m2.aa mgstm1.nt",
    ],
)
def test_reports_have_the_original_s_lines(links: Path, line: str, code: str) -> None:
    ours, theirs = reports(links, line, "-m", code)
    assert masked(ours) == masked(theirs)


@pytest.mark.parametrize("method", ["fasts", "fastf"])
def test_the_source_is_among_the_first_three_as_often_as_in_the_original(method):
    rng, library = random.Random(7), data.uniprot_library()[3::20]

    def changed(peptide):
        return "".join(
            rng.choice("ARNDCQEGHILKMFPSTWYV") if rng.random() < 0.3 else x for x in peptide
        )

    sources = rng.sample([one for one in library if len(one[1]) > 150 and "X" not in one[1]], 40)
    sets = [
        (title.split()[0], ",\n".join(changed(text[at : at + 6]) for at in (20, 70, 120)))
        for title, text in sources
    ]
    files = data.write("hard-sets.fa", sets), data.write("few.fa", library)
    found = []
    for program in (
        fasta3_list(files, f"{method}36", "-E 1000 -b 3"),
        ours(files, f"--method {method} -E 1000 -b 3", ""),
    ):
        found.append(sum(row[0] == row[1] for row in program.read(run(*program.command))))
    print(f"{method}: {found[1]} sources, and {found[0]} in the original")
    assert found[1] >= found[0] > 10
