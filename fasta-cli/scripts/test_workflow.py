"""The Snakemake workflow, on this machine."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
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


def test_a_second_run_redoes_only_the_killed_job(tmp_path: Path) -> None:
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


class Workflow:
    """A folder in which the workflow is run again and again, on eight queries of the fixtures."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.records = data.read(data.ROOT / "fixtures/library.fa")
        self.write("queries.fa", self.records[:8])
        self.write("library.fa", self.records[:40])
        self.program = folder / "logged-fasta"
        self.program.write_text(f'#!/bin/sh\necho "$1" >> calls\nexec {FASTA} "$@"\n')
        self.program.chmod(0o755)
        self.settings: dict[str, object] = {
            "fasta": self.program,
            "queries": "queries.fa",
            "library": "library.fa",
            "batches": 1,
            "shards": 1,
            "threads": 1,
            "options": "-E 0.1",
            "format": "-m 8",
        }

    def write(self, name: str, records: list[data.Record]) -> None:
        """Writes a FASTA file with an old modification time, as `rsync -a` or `mv` may leave."""
        path = self.folder / name
        path.write_text("".join(f">{title}\n{residues}\n" for title, residues in records))
        os.utime(path, (1e9, 1e9))

    def output(self, *command: object) -> str:
        words = [str(word) for word in command]
        done = subprocess.run(words, cwd=self.folder, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def run(self, **changes: object) -> list[str]:
        """Checks that a run gives the rows of a plain search, and returns the subcommands it ran."""
        self.settings.update(changes)
        calls = self.folder / "calls"
        calls.write_text("")
        snakefile = data.ROOT / "fasta-cli/workflow/Snakefile"
        config = [f"{name}={value}" for name, value in self.settings.items()]
        self.output(sys.executable, "-m", "snakemake", "-s", snakefile, "-c2", "--config", *config)
        words = "{queries} {library} {options} {format}".format(**self.settings).split()
        assert (self.folder / "hits.tsv").read_text() == self.output(FASTA, "search", *words)
        return sorted(calls.read_text().split())


@pytest.fixture
def workflow(tmp_path: Path) -> Workflow:
    return Workflow(tmp_path)


def test_a_run_with_fewer_or_more_batches_keeps_every_query(workflow: Workflow) -> None:
    for batches in [4, 2, 4]:
        assert workflow.run(batches=batches).count("search") == batches


def test_a_changed_setting_redoes_only_what_depends_on_it(workflow: Workflow) -> None:
    workflow.run(shards=2)
    assert workflow.run(threads=2) == []
    assert workflow.run(format="--columns qseqid,sseqid") == ["merge"]
    assert workflow.run(shards=1) == ["merge", "search"]
    # Snakemake's own record of earlier settings is not needed.
    shutil.rmtree(workflow.folder / ".snakemake")
    assert workflow.run(options="-b 1") == ["merge", "search"]


def test_a_changed_file_is_noticed_even_if_it_is_older(workflow: Workflow) -> None:
    matrices = data.ROOT / "fasta-core/src/scoring/matrices"
    shutil.copy(matrices / "blosum62.txt", workflow.folder / "scores.txt")
    workflow.run(options="--matrix=scores.txt -f 11 -g 1")
    workflow.write("queries.fa", workflow.records[8:12])
    assert workflow.run() == ["index", "merge", "search"]
    workflow.write("library.fa", workflow.records[:20])
    assert workflow.run() == ["index", "merge", "search"]
    shutil.copy2(matrices / "blosum80.txt", workflow.folder / "scores.txt")
    assert workflow.run() == ["merge", "search"]
    workflow.program.write_text(workflow.program.read_text() + "# Another version.\n")
    assert workflow.run() == ["index", "index", "merge", "search"]
