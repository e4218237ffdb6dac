"""Awkward XML in both of Biopython's parsers, and glocal ranks and gaps beside the originals'."""

import io
import random

import pytest
import workloads as data
from Bio import Blast, SearchIO
from workloads import FASTA, ROOT, rows, run

CASES = ROOT / "fixtures/cases"


@pytest.mark.parametrize(
    "line",
    [
        "frameshift.fa protein.fa",
        "protein.fa frameshift.fa",
        "frameshift.fa:20-800 protein.fa:5-110",
        "protein.fa:9-100 frameshift.fa:12-790 --within-codons",
        "frameshift.fa:3-700 frameshift.fa:11-800 --translate",
        "moved-q.fa:500-2000 moved-s.fa:100-1900",
        "same-id-q.fa same-id-s.fa",
        "protein.fa nr.fa",
        "set.fa protein.fa --method fasts",
        "set.fa protein.fa --method fastf",
        "set.fa frameshift.fa --method fasts",
    ],
)
def test_xml_parses_in_both_parsers(line, monkeypatch):
    monkeypatch.chdir(CASES)
    xml = run(FASTA, "search", *line.split(), "-m", "xml")
    older = [hit for query in SearchIO.parse(io.StringIO(xml), "blast-xml") for hit in query]
    newer = [hit for query in Blast.parse(io.BytesIO(xml.encode())) for hit in query]
    assert len(older) == len(newer) == xml.count("<Hit>") > 0
    assert sum(map(len, older)) == sum(map(len, newer)) == xml.count("<Hsp>")


def test_the_first_hit_of_a_glocal_16s_read_has_the_best_score(links):
    rng, genes = random.Random(1), data.read(data.RRNA)
    reads = [(title.split()[0], gene[500:753].upper()) for title, gene in rng.sample(genes, 100)]
    files = data.write("16s-reads.fa", reads), data.write("16s-some.fa", genes[::8])
    for command in [FASTA, "search", "--method", "glocal"], [links / "glsearch36"]:
        scores = {}
        for read, score in rows(run(*command, "-3", "-b", 20, "--columns", "qseqid,score", *files)):
            scores.setdefault(read, []).append(int(score))
        assert len(scores) == 100 and all(own[0] == max(own) for own in scores.values())


@pytest.mark.parametrize("name", ["glsearch36", "ssearch36"])
def test_a_gap_in_a_repeat_stands_where_the_originals_does(links, name):
    def cigars(program):
        table = run(program, "-q", "-n", "-3", "-m", "8CC", CASES / "gap-q.fa", CASES / "gap-s.fa")
        return {row[0]: row[-1] for row in reversed(rows(table))}

    assert cigars(links / name) == cigars(name)


def test_degenerate_primers_have_seven_sites_in_e_coli():
    primers = [("515F", "GTGYCAGCMGCCGCGGTAA"), ("806R", "GGACTACNVGGGTWTCTAAT")]
    files = data.write("degenerate.fa", primers), data.K12
    options = "--method", "glocal", "--max-differences", 1, "--columns", "qseqid"
    assert run(FASTA, "search", *files, *options).split() == ["515F"] * 7 + ["806R"] * 7


@pytest.mark.parametrize(
    ("query", "library", "kind"), [("protein", "nr", "prot"), ("dna", "gnl", "nucl")]
)
def test_ids_are_ranked_as_blast_ranks_them(tmp_path, query, library, kind):
    query, database = CASES / f"{query}.fa", tmp_path / "db"
    run(
        "makeblastdb",
        "-in",
        CASES / f"{library}.fa",
        "-dbtype",
        kind,
        "-parse_seqids",
        "-out",
        database,
    )
    theirs = run(
        f"blast{kind[0]}", "-query", query, "-db", database, "-outfmt", "6 sacc saccver staxid"
    )
    assert (
        rows(run(FASTA, "search", query, database, "--columns", "sacc,saccver,staxid"))[0]
        == rows(theirs)[0]
    )
