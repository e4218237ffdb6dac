from collections.abc import Mapping
from typing import Any, Literal, Self, final

__all__ = [
    "KEYWORDS",
    "VERSION",
    "Job",
    "Library",
    "QueryResult",
    "Report",
    "Source",
    "align",
    "command",
    "compare",
    "load",
    "search",
]

_Label = tuple[str, str, int, int]
_Side = tuple[int, int, str, bool, int | None]
_Scores = tuple[int, float | None, float | None, float | None, tuple[int, int, int] | None]
_Alignment = tuple[_Side, _Side, _Scores, tuple[int, int, int, int, str]]

VERSION: str
KEYWORDS: list[str]

@final
class Job:
    def poll(self) -> tuple[Literal["value", "note", "waiting", "done", "closed"], Any]: ...
    def share(self) -> float: ...
    def close(self) -> None: ...

@final
class Library:
    def summary(self) -> tuple[str, Literal["protein", "dna"], int, int]: ...

@final
class QueryResult:
    def __new__(cls, stored: bytes) -> Self: ...
    def to_bytes(self) -> bytes: ...
    def query(self) -> _Label: ...
    def hits(self) -> list[tuple[_Label, list[_Alignment]]]: ...

@final
class Report:
    def __new__(
        cls,
        code: str | None,
        columns: str | None,
        header: bool,
        max_alignments: int | None,
        width: int,
        name_width: int,
        whole_titles: bool,
    ) -> Self: ...
    def write(self, result: QueryResult) -> str: ...
    def finish(self) -> str: ...

@final
class Source:
    @staticmethod
    def file(path: str) -> Source: ...
    @staticmethod
    def memory(name: str, content: bytes) -> Source: ...
    @staticmethod
    def sequences(name: str, records: list[tuple[str, str]]) -> Source: ...
    @staticmethod
    def chain(sources: list[Source]) -> Source: ...

def align(
    a: Source, b: Source, request: Mapping[str, object], options: Mapping[str, object]
) -> Job: ...
def command(words: list[str]) -> int: ...
def compare(queries: Source, library: Source, msa: bool, options: Mapping[str, object]) -> Job: ...
def load(source: Source) -> Job: ...
def search(
    queries: Source, library: Library | Source, msa: bool, options: Mapping[str, object]
) -> Job: ...
