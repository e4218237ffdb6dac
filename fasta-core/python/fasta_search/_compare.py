"""The heuristic beside the exact search."""

import json
from collections.abc import Mapping
from html import escape
from typing import Any, Literal, Unpack

from . import _native
from ._jobs import Job, Progress
from ._options import Options, check_names
from ._sources import Sequences, source


class Comparison:
    """What a heuristic found and missed. It prints as `fasta compare` does, and can be pickled."""

    recall: float
    """The share of the exact search's hits, at the search's own cut-off, that was found."""

    def __init__(self, recall: float, texts: Mapping[str, str]) -> None:
        self.recall = recall
        self._texts = texts

    def format(self, format: Literal["0", "json", "html"] = "0") -> str:
        """The comparison in a format of `fasta compare`."""
        if str(format) not in self._texts:
            raise ValueError(f"the formats of a comparison are {', '.join(self._texts)}")
        return self._texts[str(format)]

    def to_dict(self) -> dict[str, Any]:
        """The format "json" as a dictionary, with the pairs that were lost under "missed"."""
        return dict(json.loads(self.format("json")))

    def __repr__(self) -> str:
        return f"<Comparison: recall {self.recall:.4f}>"

    def __str__(self) -> str:
        return self.format()

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self.format())}</pre>"


def compare(
    queries: Sequences,
    library: Sequences,
    *,
    msa: bool = False,
    progress: Progress | None = None,
    **options: Unpack[Options],
) -> Comparison:
    """Runs a search, and then the exact one with the same scoring, to see what the first misses.

    It loads the library itself, so it takes no `Library`. `progress` starts anew for each search.
    """
    check_names(options, _native.KEYWORDS)
    job = _native.compare(source(queries, "query"), source(library, "library"), msa, options)
    recall, *texts = Job(job, progress).only_value()
    return Comparison(recall, dict(zip(["0", "json", "html"], texts, strict=True)))
