"""The Snakemake workflow, on this machine."""

import subprocess
import sys

import workloads as data
from workloads import FASTA, run

# Stands in for fasta: notes each call, and the first time kills shard 2 of batch 1 while it runs.
WRAPPER = """#!/bin/sh
echo "$*" >> calls
case "$*" in *"work/1.fa"*"--shard 2/3"*)
  if [ ! -e killed ]; then touch killed; exec timeout -s KILL 0.05 {fasta} "$@"; fi ;;
esac
exec {fasta} "$@"
"""


def test_a_second_run_redoes_only_the_killed_job(tmp_path):
    queries, library = data.uniprot()
    wrapper, calls = tmp_path / "wrapper", tmp_path / "calls"
    wrapper.write_text(WRAPPER.format(fasta=FASTA))
    wrapper.chmod(0o755)
    command = [
        sys.executable,
        "-m",
        "snakemake",
        "-s",
        data.ROOT / "fasta-cli/workflow/Snakefile",
        "--cores",
        "2",
    ]
    command += [
        "--keep-going",
        "--config",
        f"fasta={wrapper}",
        f"queries={queries}",
        f"library={library}",
    ]
    command += ["batches=2", "shards=3", "threads=1", "options=-E 0.1"]

    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).returncode != 0
    assert calls.read_text().count("--shard") == 6 and not (tmp_path / "work/1.2.part").exists()
    calls.unlink()
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    searches = [call for call in calls.read_text().splitlines() if call.startswith("search")]
    assert len(searches) == 1 and "work/1.2.part" in searches[0]
    assert (tmp_path / "hits.tsv").read_text() == run(
        FASTA, "search", queries, library, "-E", 0.1, "-m", 8
    )
