"""Asks BLAST+ for lambda and K of each scoring that it allows, and writes the stand-ins' table."""

import random
import re
import subprocess
from collections.abc import Iterator

from workloads import ROOT, write

MATRICES = "BLOSUM45 BLOSUM50 BLOSUM62 BLOSUM80 BLOSUM90 PAM30 PAM70 PAM250".split()
IDENTITIES = "1/-1 1/-2 1/-3 1/-4 1/-5 2/-3 2/-5 2/-7 3/-2 3/-4 4/-5 5/-4".split()
TABLE = ROOT / "fasta-cli/src/foreign/scales.tsv"


def output(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return done.stdout + done.stderr


def row(name: str, command: list[str], gaps: tuple[str, str] | None) -> Iterator[str]:
    """The row for these gap costs, or for the default ones. There is none if BLAST refuses them."""
    costs = ["-gapopen", gaps[0], "-gapextend", gaps[1]] if gaps else []
    report = output([*command, "-outfmt", "5", *costs])
    keys = "Parameters_gap-open", "Parameters_gap-extend", "Statistics_lambda", "Statistics_kappa"
    found = [re.search(f"<{key}>([^<]+)", report) for key in keys]
    if all(found):
        yield "\t".join([name, *(f"{float(value[1]):.4g}" for value in found if value)])


def rows() -> Iterator[str]:
    protein = str(ROOT / "fixtures/query.fa")
    dna = str(write("even.fa", [("even", "".join(random.Random(1).sample("ACGT" * 50, 200)))]))
    scorings = [(name, ["blastp", "-matrix", name], protein) for name in MATRICES]
    for name in IDENTITIES:
        reward, penalty = name.split("/")
        scorings.append((name, ["blastn", "-reward", reward, "-penalty", penalty], dna))
    for name, program, file in scorings:
        command = [*program, "-query", file, "-subject", file]
        # It lists the costs that it allows when it refuses others.
        refusal = "".join(output([*command, "-gapopen", n, "-gapextend", "1"]) for n in "01")
        allowed = re.findall(r"^(\d{1,2})(?:, | and )(\d{1,2})\b", refusal, flags=re.M)
        for gaps in [None, *allowed, *([("5", "2")] if file == dna else [])]:
            yield from row(name, command, gaps)


if __name__ == "__main__":
    header = "# Made by fasta-cli/scripts/blast_scales.py.\n# scoring\topen\textend\tlambda\tK\n"
    TABLE.write_text(header + "".join(f"{line}\n" for line in dict.fromkeys(rows())))
