import warnings
from collections.abc import Iterator

import pytest

import fasta_search
from support import LIBRARY


@pytest.fixture(scope="session")
def library() -> fasta_search.Library:
    return fasta_search.Library(LIBRARY)


@pytest.fixture(autouse=True)
def only_notes_may_warn() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", fasta_search.Note)
        yield
