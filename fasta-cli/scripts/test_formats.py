"""Other programs read what fasta writes for them, also with hostile titles."""

import io
import re
import urllib.parse

import pandas
import pytest
import workloads as data
from Bio import Align, AlignIO, Blast, SearchIO, SeqIO
from workloads import FASTA, rows, run

QUERY, LIBRARY, CONTIG = (
    data.ROOT / "fixtures" / f"{name}.fa" for name in ("query", "library", "contig")
)
HOSTILE = """#x;y=1,%41&<b>]]> </Hit_def> "quoted" // ID=z\x1b[0m"""
SEARCHES = [(QUERY, LIBRARY), (CONTIG, CONTIG), (QUERY, CONTIG), (CONTIG, LIBRARY)]


def search(*arguments):
    return run(FASTA, "search", "-E", "1e-5", *arguments)


@pytest.mark.parametrize("files", SEARCHES)
def test_biopython_reads_the_rows_of_the_table_from_the_xml(files):
    table = rows(search(*files, "--columns", "qseqid,sseqid,score,qstart,qend,sstart,send"))
    expected = [
        (
            q,
            s,
            int(score),
            *((min(map(int, ends)) - 1, max(map(int, ends))) for ends in (row[:2], row[2:])),
        )
        for q, s, score, *row in table
    ]
    xml = search(*files, "-m", "xml")
    found = [
        (query.id, hit.id, hsp.bitscore_raw, hsp.query_range, hsp.hit_range)
        for query in SearchIO.parse(io.StringIO(xml), "blast-xml")
        for hit in query
        for hsp in hit
    ]
    assert expected and found == expected
    if files == SEARCHES[0]:
        assert sum(map(len, Blast.read(io.BytesIO(xml.encode())))) == len(expected)


@pytest.mark.parametrize("options", [[], ["--iterations", "2"]])
def test_biopython_and_hmmbuild_read_the_alignments(options, tmp_path):
    arguments = [QUERY, LIBRARY, *options]
    expected = [
        data.read(QUERY)[0][1],
        *(row[0].replace("-", "") for row in rows(search(*arguments, "--columns", "sseq"))),
    ]
    for code, form in (("afa", "fasta"), ("sto", "stockholm")):
        alignment = AlignIO.read(io.StringIO(search(*arguments, "-m", code)), form)
        assert [str(row.seq).upper().replace("-", "") for row in alignment] == expected
    stockholm = tmp_path / "hits.sto"
    stockholm.write_text(search(*arguments, "-m", "sto"))
    assert len(Align.read(stockholm, "stockholm")) == len(expected)
    run("hmmbuild", "--hand", tmp_path / "hits.hmm", stockholm)
    assert f"LENG  {len(expected[0])}" in (tmp_path / "hits.hmm").read_text()
    a3m = SeqIO.parse(io.StringIO(search(*arguments, "-m", "a3m")), "fasta")
    assert {len(re.sub("[a-z]", "", str(row.seq))) for row in a3m} == {len(expected[0])}


@pytest.mark.parametrize("code", ["bed", "gff"])
def test_bedtools_cuts_out_the_stretches_that_fasta_does(code, tmp_path):
    contig, features = tmp_path / "contig.fa", tmp_path / f"hits.{code}"
    contig.write_text(CONTIG.read_text())
    features.write_text(search(QUERY, contig, "-m", code))
    theirs = [
        row[1]
        for row in rows(run("bedtools", "getfasta", "-s", "-tab", "-fi", contig, "-bed", features))
    ]
    ours = SeqIO.parse(io.StringIO(search(QUERY, contig, "-m", "fasta")), "fasta")
    assert len(theirs) == 2 and [str(record.seq) for record in ours] == theirs


def test_pandas_reads_a_table_with_its_header():
    table = pandas.read_csv(io.StringIO(search(QUERY, LIBRARY, "-m", "8", "--header")), sep="\t")
    assert table.columns[10] == "evalue" and table["evalue"].max() <= 1e-5


def test_hostile_titles_stay_text(tmp_path):
    hostile = data.write("hostile.fa", [(HOSTILE, data.read(QUERY)[0][1])] * 2)
    name, description = HOSTILE.replace("\x1b", " ").split(" ", 1)
    output = {code: search(hostile, hostile, "-m", code) for code in ("xml", "gff", "bed", "sto")}
    hit = next(Blast.parse(io.BytesIO(output["xml"].encode())))[0]
    assert (hit.target.id, hit.target.description) == (name, description)

    features = rows(output["gff"])
    attributes = dict(pair.split("=") for pair in features[0][8].split(";"))
    assert len(features) == 4 and urllib.parse.unquote(features[0][0]) == name
    assert urllib.parse.unquote(attributes["Note"]) == description

    assert len(rows(run("bedtools", "sort", "-i", "-", stdin=output["bed"]))) == 4
    assert [len(one) for one in AlignIO.parse(io.StringIO(output["sto"]), "stockholm")] == [3, 3]
    run(
        "hmmbuild",
        "--informat",
        "stockholm",
        "--amino",
        tmp_path / "x.hmm",
        "-",
        stdin=output["sto"],
    )
