"""Builds fasta with each of some values for one constant of the prefilters' thresholds.rs.

For each it prints the time of a search, and the share of the exact hits that it finds. The queries
are none that a benchmark uses.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import workloads as data
from workloads import ROOT, run

THRESHOLDS = "fasta-core/src/prefilter/thresholds.rs"
COPY = ROOT / "target/threshold"


def files(kind: str) -> tuple[Path, Path]:
    """The queries and the library for one kind of search."""
    if kind == "dna":
        return data.write("tuning-dna.fa", data.diverged(200, seed=2)), data.genome()
    library = data.uniprot()[1]
    if kind == "translated":
        return data.write("tuning-genes.fa", data.pieces(first=125_000)), library
    return data.write("tuning.fa", data.uniprot_queries()[5::10]), library


def build(name: str, value: str) -> Path:
    """The program with one constant changed, built from a copy of the sources."""
    for crate in ("fasta-core", "fasta-cli"):
        shutil.copytree(ROOT / crate, COPY / crate, dirs_exist_ok=True)
    for file in ("Cargo.toml", "Cargo.lock", "README.md"):
        shutil.copy2(ROOT / file, COPY)
    pattern = rf"(const {re.escape(name)}: .*? = ).*;"
    text, count = re.subn(pattern, rf"\g<1>{value};", (ROOT / THRESHOLDS).read_text())
    if count != 1:
        raise SystemExit(f"{THRESHOLDS} has no constant {name}")
    (COPY / THRESHOLDS).write_text(text)
    environment = os.environ | {"CARGO_TARGET_DIR": str(COPY / "target")}
    subprocess.run(["cargo", "build", "-q", "--release"], cwd=COPY, env=environment, check=True)
    return COPY / "target/release/fasta"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--on", choices=("protein", "dna", "translated"), default="protein")
    parser.add_argument("--options", default="", help="further options for the search")
    parser.add_argument("name")
    parser.add_argument("values", nargs="+")
    args = parser.parse_args()
    inputs = files(args.on)
    for value in args.values:
        program = build(args.name, value)
        report = json.loads(run(program, "compare", *inputs, "-m", "json", *args.options.split()))
        found = (
            f"{r['found']} of {r['reference']} at E <= {r['evalue']}" for r in report["recall"]
        )
        print(f"{args.name} = {value}: {report['seconds']['heuristic']:.3f} s; {'; '.join(found)}")


if __name__ == "__main__":
    main()
