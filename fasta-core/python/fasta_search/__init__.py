"""Protein and DNA similarity search by the FASTA method, vectorised and on all cores.

    library = fasta_search.Library("swissprot.fa.gz")
    for result in library.search("queries.fa", max_evalue=1e-5):
        for hit in result.hits:
            print(result.query.id, hit.id, hit.score, hit.evalue)

Positions count from 0 and leave out their end, as slices do. The command's formats count from 1.
"""

from ._compare import Comparison, compare
from ._errors import InputError, Note
from ._native import VERSION
from ._options import Options
from ._pairwise import Aligned, align
from ._records import Alignment, Hit, Label, Side
from ._reports import ReportOptions, write
from ._result import QueryResult, to_pandas, to_polars
from ._search import Library, Results, search
from ._sources import Sequences

__version__ = VERSION

__all__ = [
    "Aligned",
    "Alignment",
    "Comparison",
    "Hit",
    "InputError",
    "Label",
    "Library",
    "Note",
    "Options",
    "QueryResult",
    "ReportOptions",
    "Results",
    "Sequences",
    "Side",
    "align",
    "compare",
    "search",
    "to_pandas",
    "to_polars",
    "write",
]
