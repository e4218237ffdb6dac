import io
import pickle
from pathlib import Path
from typing import Any

import pytest
from Bio import SeqIO
from Bio.Seq import Seq

import fasta_search
from fasta_search import InputError, Library
from support import FIXTURES, LIBRARY, QUERY, RELEASED, records

[(TITLE, RESIDUES)] = records(QUERY)


def test_each_way_to_give_a_query_finds_the_same_hits(library: Library) -> None:
    [expected] = library.search(QUERY)
    with QUERY.open() as file:
        record = SeqIO.read(file, "fasta")
    named: list[fasta_search.Sequences] = [
        str(QUERY),
        [QUERY],
        QUERY.read_text(),
        QUERY.read_bytes(),
        io.StringIO(QUERY.read_text()),
        (TITLE, RESIDUES),
        iter([(TITLE, Seq(RESIDUES))]),
        {TITLE: RESIDUES},
        record,
        [record],
    ]
    for queries in named:
        assert list(library.search(queries)) == [expected]
    for queries in (RESIDUES, RESIDUES.lower(), [RESIDUES], Seq(RESIDUES)):
        [result] = library.search(queries)
        assert result.query.id.startswith("query")
        assert [hit.evalue for hit in result.hits] == [hit.evalue for hit in expected.hits]


def test_a_library_may_be_records_or_several_files(library: Library) -> None:
    assert list(Library(records(LIBRARY)).search(QUERY)) == list(library.search(QUERY))
    mixed = Library([LIBRARY, ("extra", RESIDUES), str(RELEASED / "proteins.fa")])
    assert (len(mixed), mixed.alphabet) == (305, "protein")
    assert next(mixed.search(QUERY)).hits[0].subject.index == 300
    assert len(Library(str(FIXTURES / "blast/genes"))) == 4


def test_a_damaged_file_gives_its_name_line_and_record(library: Library, tmp_path: Path) -> None:
    path = tmp_path / "bad.fa"
    path.write_text(">a\nMKV\n>b\nMK@V\n")
    for read in (lambda: Library(path), lambda: list(library.search(path))):
        with pytest.raises(InputError, match=r"bad\.fa, line 4") as raised:
            read()
        error = pickle.loads(pickle.dumps(raised.value))
        assert (error.file, error.line, error.record) == (str(path), 4, "b")


@pytest.mark.parametrize(
    ("queries", "error", "message"),
    [
        ("missing.fa", FileNotFoundError, "missing.fa"),
        ("queries", FileNotFoundError, "queries"),
        (FIXTURES, IsADirectoryError, "fixtures"),
        ("MKV1LL", InputError, "'1' at position 4"),
        ([("a", "MKV"), ("b", "")], InputError, '"b": the sequence is empty'),
        ("", InputError, "empty"),
        ([], ValueError, "no sequence"),
        (None, TypeError, "not NoneType"),
        (["MKV", 3], TypeError, "item 2"),
        ([["a", "MKV"]], TypeError, "item 1"),
        ([("a", None)], TypeError, "'a' must be a str"),
    ],
)
def test_bad_queries_raise_a_fitting_exception(
    library: Library, queries: Any, error: type[Exception], message: str
) -> None:
    with pytest.raises(error, match=message):
        list(library.search(queries))


def test_a_note_is_a_warning_at_the_callers_line() -> None:
    with pytest.warns(fasta_search.Note, match="empty") as warned:
        Library(">a\n>b\nMKV\n")
    assert warned[0].filename == __file__
