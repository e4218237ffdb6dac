"""The wheel's `fasta` behaves as the executable does."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

import fasta_search
from support import FASTA, LIBRARY, QUERY, command


def test_it_has_the_packages_version() -> None:
    assert command("--version").split() == ["fasta", fasta_search.__version__]


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["search", "missing.fa", LIBRARY], 1),
        (["search", b"\xff.fa", LIBRARY], 1),
        (["search", "--nonsense"], 2),
        (["search", QUERY, LIBRARY, "--translate"], 2),
    ],
)
def test_a_failure_has_its_status_and_no_traceback(words: list[str], status: int) -> None:
    done = subprocess.run([FASTA, *words], capture_output=True)
    assert done.returncode == status
    assert done.stderr.startswith(b"error: ")


def test_a_closed_pipe_ends_it_quietly() -> None:
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([FASTA, "search", QUERY, LIBRARY], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("output", [[], ["-O", "hits.txt"]])
def test_ctrl_c_kills_it_and_leaves_no_file(output: list[str], tmp_path: Path) -> None:
    os.mkfifo(tmp_path / "pipe")
    with subprocess.Popen(
        [FASTA, "search", "pipe", LIBRARY, *output],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        # This returns once the command has opened its end.
        with open(tmp_path / "pipe", "w"):
            time.sleep(0.1)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=5)[1] == b""
    assert process.returncode == -signal.SIGINT
    assert os.listdir(tmp_path) == ["pipe"]


def test_its_links_stand_in_for_the_fasta_package(tmp_path: Path) -> None:
    for _ in range(2):
        command("link", tmp_path)
    assert (tmp_path / "ssearch36").resolve() == FASTA.resolve()
    report = subprocess.check_output([tmp_path / "ssearch36", "-q", QUERY, LIBRARY], text=True)
    assert report.startswith(f"# {tmp_path}/ssearch36 -q") and "SSEARCH" in report
