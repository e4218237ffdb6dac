import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from Bio.Seq import reverse_complement

import fasta_search
from fasta_search import Library
from support import CONTIG, LIBRARY, QUERY, records

[(_, PROTEIN)] = records(QUERY)
[(_, BASES)] = records(CONTIG)


def test_positions_slice_the_sequences(library: Library) -> None:
    subjects = records(LIBRARY)
    [result] = library.search(QUERY, max_hits=10)
    assert len(result.hits) == 10
    for hit in result.hits:
        for side, whole in [
            (hit.best.query, PROTEIN),
            (hit.best.subject, subjects[hit.subject.index][1]),
        ]:
            assert whole[side.start : side.end] == side.row.replace("-", "")


@pytest.mark.parametrize("is_reverse", [False, True])
def test_a_biopython_alignment_has_the_rows_and_places(is_reverse: bool) -> None:
    piece = BASES[100:160] + BASES[163:220]
    [result] = fasta_search.search(reverse_complement(piece) if is_reverse else piece, CONTIG)
    best, converted = result.hits[0].best, result.to_biopython()[0]
    assert (best.subject.start, best.subject.end, best.subject.is_reverse) == (100, 220, is_reverse)
    assert (converted[0], converted[1]) == (best.subject.row, best.query.row)
    assert list(converted.coordinates[0, [0, -1]]) == ([220, 100] if is_reverse else [100, 220])
    assert (converted.target.id, len(converted.target)) == ("contig1", len(BASES))
    assert converted.counts().gaps == 3


def test_a_translation_reaches_biopython_without_its_frameshift() -> None:
    [result] = fasta_search.search(QUERY, BASES[700:1000] + BASES[1001:1290])
    best = result.hits[0].best
    assert "/" in best.subject.row or "\\" in best.subject.row
    assert best.to_biopython().counts().identities == best.identities


def test_both_tables_have_a_row_for_each_alignment(library: Library) -> None:
    [result] = library.search(QUERY)
    alignments = [(hit.id, one.score) for hit in result.hits for one in hit.alignments]
    pandas, polars = library.search(QUERY).to_pandas(), result.to_polars()
    assert list(zip(pandas["subject"], pandas["score"], strict=True)) == alignments
    assert pandas.to_dict("records") == polars.to_dicts()


def test_tables_keep_their_types_without_hits_or_statistics(library: Library) -> None:
    full = list(library.search(QUERY))
    for results in (
        list(library.search(QUERY, max_hits=0)),
        list(library.search(QUERY, statistics=False)),
    ):
        assert fasta_search.to_polars(results).schema == fasta_search.to_polars(full).schema
        assert fasta_search.to_pandas(results).dtypes.equals(fasta_search.to_pandas(full).dtypes)


def test_a_pickle_holds_an_infinite_cut_off(library: Library) -> None:
    [result] = library.search(QUERY, max_evalue=float("inf"), max_hits=3)
    assert pickle.loads(pickle.dumps(result)).format() == result.format()
    assert pickle.loads(pickle.dumps(result.hits)) == result.hits


def test_titles_stay_text_in_a_notebook() -> None:
    [result] = fasta_search.search(("<i>", PROTEIN), ("<u> <script>x</script>", PROTEIN))
    page = result._repr_html_()
    assert "&lt;script&gt;" in page and "width:100.00%" in page
    assert not any(tag in page for tag in ("<i>", "<u>", "<script>"))


def test_a_refused_report_leaves_the_file_alone(library: Library, tmp_path: Path) -> None:
    path = tmp_path / "hits"
    path.write_text("earlier")
    for code in ("sam", "nonsense"):
        with pytest.raises(ValueError):
            library.search(QUERY).write(path, code)
    assert path.read_text() == "earlier"


def test_a_search_imports_no_optional_package() -> None:
    script = (
        "import sys, fasta_search; [r] = fasta_search.search('MKVW', 'MKVW'); r._repr_html_();"
        "assert not {'Bio', 'numpy', 'pandas', 'polars'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
