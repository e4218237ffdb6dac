"""Every name and argument of the released package is still there."""

import inspect

import pytest

import fasta_search
from support import RELEASED


@pytest.mark.parametrize("line", (RELEASED / "second-python.txt").read_text().splitlines())
def test_a_released_name_keeps_its_arguments(line: str) -> None:
    """A line has a name, its positional arguments, and with a star its keywords."""
    name, *arguments = line.split()
    owner, _, member = name.partition(".")
    item = getattr(fasta_search, owner)
    if member and member not in getattr(item, "__annotations__", {}):
        item = getattr(item, member)
    if arguments:
        own = [name for name in inspect.signature(item).parameters if name != "self"]
        positional = [name for name in arguments if not name.startswith("*")]
        assert own[: len(positional)] == positional
        assert {name.lstrip("*") for name in arguments} <= set(own)
