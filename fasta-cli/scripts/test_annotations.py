"""The regions of annotated alignments against ssearch36's, on seeded random domains."""

import random
import re
from pathlib import Path

import pytest
import workloads as data
from workloads import rows, run

LIBRARY = data.ROOT / "fixtures/library.fa"
REGION = re.compile(r"\|(RX|XR):(\d+-\d+:\d+-\d+):s=(-?\d+);[^|]*C=(\w+)")

Regions = dict[tuple[str, str], tuple[str, int]]
"""The coordinates and score of each region, by its side and its name."""


def random_domains(title: str, length: int, rng: random.Random) -> str:
    lines = [f">{title.split()[0]}"]
    start = rng.randint(1, 20)
    while start + 5 < length:
        end = min(length, start + rng.randint(5, 80))
        lines.append(f"{start}\t-\t{end}\tD{start}")
        start = end + rng.choice([1, 1, rng.randint(2, 20)])
    return "\n".join(lines) + "\n"


def regions(table: str) -> dict[tuple[str, ...], Regions]:
    """Those of each alignment, which its subject, its ends and its path identify."""
    return {
        (row[1], *row[6:10], row[12]): {
            (side, name): (ends, int(score)) for side, ends, score, name in REGION.findall(row[-1])
        }
        for row in rows(table)
    }


def ends_at_once(ends: str, side: str) -> bool:
    """Whether the annotated sequence has only one residue in a region."""
    start, end = ends.split(":")[side == "XR"].split("-")
    return start == end


@pytest.mark.parametrize("scoring", ["", "-s BP62", "-f -7 -g -3"])
def test_regions_have_ssearch36s_coordinates_and_scores(
    links: Path, tmp_path: Path, scoring: str
) -> None:
    rng = random.Random(1)
    library = data.read(LIBRARY)
    domains = {title.split()[0]: random_domains(title, len(text), rng) for title, text in library}
    query, of_query, of_hits = (tmp_path / name for name in ("q.fa", "q.txt", "hits.txt"))
    compared = 0
    for title, residues in [record for record in library if "EngB" in record[0]][:6]:
        query.write_text(f">{title}\n{residues}\n")
        of_query.write_text(random_domains(title, len(residues), rng))
        search = ["-q", "-T", "1", "-z", "-1", "-b", "40", "-m", "8XC", *scoring.split()]
        # ssearch36 wants the file to have exactly its hits, in their order.
        hits = [row[1] for row in rows(run("ssearch36", *search, query, LIBRARY))]
        of_hits.write_text("".join(domains[subject] for subject in dict.fromkeys(hits)))
        search += ["-V", f"<{of_hits}", "-V", f"q<{of_query}", str(query), str(LIBRARY)]
        theirs = regions(run("ssearch36", *search))
        ours = regions(run(links / "ssearch36", *search))
        for alignment in sorted(theirs.keys() & ours.keys()):
            own, expected = ours[alignment], theirs[alignment]
            # ssearch36 leaves out a domain that ends at the alignment's first residue.
            extra = own.keys() - expected.keys()
            assert all(ends_at_once(own[key][0], key[0]) for key in extra), alignment
            assert {key: own.get(key) for key in expected} == expected, alignment
            compared += len(expected)
    print(f"{compared} regions agree")
    assert compared > 500
