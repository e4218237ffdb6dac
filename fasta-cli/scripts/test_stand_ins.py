"""fasta under BLAST's names, beside BLAST+ itself."""

import io
import os
import pty
import subprocess

import pytest
from Bio import SearchIO
from workloads import FASTA, ROOT, read, rows, run

FIXTURES = ROOT / "fixtures"


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stand-ins")
    run(FASTA, "link", "--blast", folder)
    library = "-in", FIXTURES / "library.fa", "-dbtype", "prot"
    run("makeblastdb", *library, "-out", folder / "plain", "-hash_index")
    run("makeblastdb", *library, "-out", folder / "parsed", "-parse_seqids")
    bases = read(FIXTURES / "contig.fa")[0][1]
    (folder / "gene.fa").write_text(f">gene\n{bases[700:1000]}{bases[1003:1293]}\n")
    return folder


def both(lab, program, *words):
    return run(program, *words), run(lab / program, *words)


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "-task blastn",
        "-task blastn-short",
        "-task dc-megablast",
        "-reward 1 -penalty -3 -gapopen 2 -gapextend 2",
        "-reward 2 -penalty -3",
        "-strand minus",
    ],
)
def test_blastn_has_the_same_rows_but_for_the_e_value(lab, flags):
    columns = (
        "6 qaccver saccver pident length mismatch gapopen qstart qend sstart send score bitscore"
    )
    files = "-query", lab / "gene.fa", "-subject", FIXTURES / "contig.fa"
    theirs, ours = both(lab, "blastn", *files, "-evalue", 1e-20, "-outfmt", columns, *flags.split())
    assert theirs
    assert ours == theirs


@pytest.mark.parametrize(
    "matrix",
    ["BLOSUM45", "BLOSUM50", "BLOSUM62", "BLOSUM80", "BLOSUM90", "PAM30", "PAM70", "PAM250"],
)
def test_a_proteins_best_score_has_the_same_bits(lab, matrix):
    files = "-query", FIXTURES / "query.fa", "-subject", FIXTURES / "query.fa"
    flags = "-matrix", matrix, "-comp_based_stats", 0, "-max_hsps", 1, "-outfmt", "6 score bitscore"
    theirs, ours = both(lab, "blastp", *files, *flags)
    assert theirs
    assert ours == theirs


@pytest.mark.parametrize("library", ["-db plain", "-db parsed", "-subject library.fa"])
def test_ids_and_layouts_are_blasts(lab, library):
    flag, name = library.split()
    words = ["-query", FIXTURES / "query.fa", flag, (lab if flag == "-db" else FIXTURES) / name]
    words += ["-comp_based_stats", 0, "-max_target_seqs", 1, "-max_hsps", 1]
    columns = "qseqid qacc qaccver sseqid sacc saccver qlen slen qframe sframe sstrand"
    theirs, ours = both(lab, "blastp", *words, "-outfmt", f"7 {columns}")
    assert ours == theirs
    theirs, ours = (
        SearchIO.read(io.StringIO(text), "blast-xml")[0]
        for text in both(lab, "blastp", *words, "-outfmt", 5)
    )
    for field in "id", "blast_id", "description", "accession", "seq_len":
        assert getattr(ours, field) == getattr(theirs, field)
    script = (
        "use Bio::SearchIO; $r = Bio::SearchIO->new(-fh => \\*STDIN, -format => 'blast')->next_result;"
        "$h = $r->next_hit; print join '|', $r->algorithm, $r->query_name, $h->name, $h->length"
    )
    theirs, ours = (run("perl", "-e", script, stdin=text) for text in both(lab, "blastp", *words))
    assert ours == theirs


@pytest.mark.parametrize("program", ["blastx", "tblastn"])
def test_translations_lie_where_blasts_do(lab, program):
    files = [FIXTURES / "contig.fa", FIXTURES / "query.fa"][:: 1 if program == "blastx" else -1]
    flags = "-seg", "no", "-comp_based_stats", 0, "-evalue", 1e-20, "-outfmt"
    columns = "6 qstart qend sstart send qframe sframe sstrand length pident score bitscore"
    theirs, ours = both(lab, program, "-query", files[0], "-subject", files[1], *flags, columns)
    assert len(rows(theirs)) == 2
    assert ours == theirs


def on_terminal(*command):
    reader, writer = pty.openpty()
    subprocess.run([*map(str, command), "-b", "1"], stdout=writer, check=True, timeout=60)
    return os.read(reader, 4000).decode()


def test_only_a_terminal_gets_the_summary_and_only_by_default(links):
    files = FIXTURES / "query.fa", FIXTURES / "library.fa"
    assert on_terminal(FASTA, "search", *files, "-d", 0).startswith("Query:   Q600K7 ")
    assert "The best scores are" in on_terminal(FASTA, "search", *files, "-d", 0, "-m", 0)
    assert "The best scores are" in on_terminal(links / "ssearch36", *files, "-d", 0)
