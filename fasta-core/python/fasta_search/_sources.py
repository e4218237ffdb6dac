"""The many ways to give sequences, as the one that the core reads."""

import io
import itertools
import os
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import IO, Any, Protocol, TypeAlias

from ._native import Source


class Record(Protocol):
    """A Biopython `SeqRecord`, or anything else with these two attributes."""

    @property
    def id(self) -> str | None: ...
    @property
    def seq(self) -> object: ...


class Seq(Protocol):
    """A Biopython `Seq`."""

    def __bytes__(self) -> bytes: ...


Item: TypeAlias = str | bytes | os.PathLike[str] | tuple[str, str | Seq] | Record | Seq | IO[Any]

Sequences: TypeAlias = Item | Iterable[Item] | Mapping[str, str | Seq | Record]
"""A path, an open file, FASTA text, residues, an `(id, residues)` pair or a Biopython record;
or any iterable of those; or a mapping from ids to residues."""

_Part: TypeAlias = Source | tuple[str, str]

# What follows the base name of a BLAST database, in the name of its index or its alias file.
_DATABASE_ENDINGS = (".pin", ".pal", ".nin", ".nal")

# A shorter word in lower case is more likely the name of a missing file than a protein.
_SHORTEST_IN_LOWER_CASE = 30


def source(sequences: Sequences, name: str) -> Source:
    """`name` stands for the sequences in memory, in errors, and in the ids of those without any."""
    parts = list(_parts(sequences, name))
    if not parts:
        raise ValueError(f"no sequence was given as {name}")
    sources: list[Source] = []
    for is_source, group in itertools.groupby(parts, lambda part: isinstance(part, Source)):
        alike: list[Any] = list(group)
        sources += alike if is_source else [Source.sequences(f"<{name}>", alike)]
    return sources[0] if len(sources) == 1 else Source.chain(sources)


def _parts(sequences: object, name: str) -> Iterator[_Part]:
    if isinstance(sequences, str) and _exists(sequences):
        yield Source.file(sequences)
    elif part := _part(sequences, name, name):
        yield part
    elif isinstance(sequences, Mapping):
        for title, value in sequences.items():
            yield str(title), _residues(getattr(value, "seq", value), title)
    elif isinstance(sequences, Iterable):
        for number, item in enumerate(sequences, 1):
            yield _part(item, name, f"{name}_{number}") or _refuse(item, f"item {number} of {name}")
    else:
        _refuse(sequences, name)


def _part(item: object, name: str, title: str) -> _Part | None:
    """None unless `item` is one file or one sequence. Bare residues get `title`."""
    if isinstance(item, os.PathLike):
        return Source.file(os.fsdecode(item))
    if isinstance(item, io.IOBase):
        content = item.read()
        file = str(getattr(item, "name", f"<{name}>"))
        return Source.memory(file, content.encode() if isinstance(content, str) else content)
    if isinstance(item, bytes):
        return _part(item.decode(errors="replace"), name, title)
    if isinstance(item, str):
        if item.startswith(">") or "\n" in item.strip():
            return Source.memory(f"<{name}>", item.encode())
        return Source.file(item) if _is_like_path(item) else (title, item.strip())
    if _is_seq(item):
        return title, str(item)
    if isinstance(item, tuple) and len(item) == 2 and isinstance(item[0], str):
        return item[0], _residues(item[1], item[0])
    if hasattr(item, "id") and hasattr(item, "seq") and not hasattr(item, "columns"):
        return _title(item), _residues(item.seq, item.id)
    return None


def _title(record: Any) -> str:
    """The header that Biopython would write."""
    id = str(record.id)
    description = getattr(record, "description", "") or ""
    if description.split(None, 1)[:1] == [id]:
        return description
    return id if description == "<unknown description>" else f"{id} {description}"


def _residues(value: object, id: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, str) or _is_seq(value):
        return str(value)
    raise TypeError(f"the sequence of {id!r} must be a str or a Seq, not {type(value).__name__}")


def _is_seq(value: object) -> bool:
    biopython = sys.modules.get("Bio.Seq")
    return biopython is not None and isinstance(value, biopython.Seq | biopython.MutableSeq)


def _exists(name: str) -> bool:
    return os.path.exists(name) or any(os.path.exists(name + end) for end in _DATABASE_ENDINGS)


def _is_like_path(text: str) -> bool:
    if "." in text or "/" in text or os.sep in text:
        return True
    is_word = len(text) < _SHORTEST_IN_LOWER_CASE and text != text.upper()
    return is_word and not re.fullmatch(r"[ACGTUN,\s]+", text.upper())


def _refuse(item: object, place: str) -> _Part:
    raise TypeError(
        f"{place} must be a path, a string, an (id, sequence) pair or a record,"
        f" not {type(item).__name__}"
    )
