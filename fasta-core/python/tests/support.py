"""The fixtures, and the command that the same wheel installed."""

import subprocess
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
FIXTURES = ROOT / "fixtures"
RELEASED = FIXTURES / "released"
QUERY = FIXTURES / "query.fa"
LIBRARY = FIXTURES / "library.fa"
CONTIG = FIXTURES / "contig.fa"
FASTA = Path(sysconfig.get_path("scripts")) / "fasta"


def command(*words: object) -> str:
    """The output of a command that must succeed."""
    done = subprocess.run([FASTA, *map(str, words)], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def records(path: Path) -> list[tuple[str, str]]:
    """The header and residues of each record of a FASTA file."""
    parts = (record.partition("\n") for record in ("\n" + path.read_text()).split("\n>")[1:])
    return [(title, "".join(body.split())) for title, _, body in parts]
