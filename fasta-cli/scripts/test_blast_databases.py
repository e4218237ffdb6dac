"""Databases from makeblastdb against their FASTA, and against what BLAST shows of them."""

import random
import shutil
import subprocess
from pathlib import Path

import pytest
from workloads import FASTA, ROOT, read, rows, run

QUERY = ROOT / "fixtures/query.fa"
LIBRARY = ROOT / "fixtures/library.fa"
COLUMNS = "std,stitle,slen,score,sseq"

# Each header, and its id here: BLAST's `saccver` if that says everything, and else its `sseqid`.
HEADERS = [
    ("sp|P09488|GSTM1_HUMAN reviewed", "sseqid"),
    ("sp|Q99999.3|AB_CD with a version", "sseqid"),
    ("tr|A0A024R161|A0A024R161_HUMAN unreviewed", "sseqid"),
    ("gi|123|ref|NP_000552.2| first\x01gi|456|gb|AAA12345.1|LOC second", "sseqid"),
    ("gnl|lab|x1 general", "sseqid"),
    ("pir||S12345 only a name", "sseqid"),
    ("prf||1234567A only a name", "sseqid"),
    ("pat|US|RE33188|1 patent", "sseqid"),
    ("XP_012345.1 " + "long title " * 30 + "end", "saccver"),
    ("Q12345.2 bare", "saccver"),
    ("emb|CAA12345.1| tagged", "saccver"),
    ("1ABC_A chain", "saccver"),
    ("pdb|2ABC|aa chain of two letters", "saccver"),
    ("mine local", "saccver"),
    ("12345 local number", "saccver"),
]

# makeblastdb 2.12 fails on this id in version 5.
ONLY_IN_VERSION_4 = [("gi|999 only a number", "sseqid")]


def make(source: Path, base: Path, kind: str, options: str = "") -> Path:
    run("makeblastdb", "-in", source, "-dbtype", kind, "-out", base, *options.split())
    return base


def search(query: Path, library: object, options: str = "", columns: str = COLUMNS) -> str:
    return run(FASTA, "search", query, library, "--columns", columns, *options.split())


def blastp(database: Path, columns: str) -> list[list[str]]:
    return rows(run("blastp", "-query", QUERY, "-db", database, "-outfmt", f"6 {columns}"))


def refusal(library: Path) -> str:
    command = [FASTA, "search", str(QUERY), str(library)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    return done.stderr


@pytest.mark.parametrize("version", [4, 5])
@pytest.mark.parametrize("options", ["", "-parse_seqids", "-max_file_sz 40KB"])
def test_proteins_give_the_rows_of_their_fasta(tmp_path: Path, version: int, options: str) -> None:
    database = make(LIBRARY, tmp_path / "db", "prot", f"-blastdb_version {version} {options}")
    assert (tmp_path / "db.02.pin").exists() == ("max_file_sz" in options)
    expected = search(QUERY, LIBRARY)
    assert len(rows(expected)) > 20
    assert search(QUERY, database) == expected


@pytest.mark.parametrize("version", [4, 5])
def test_ambiguous_dna_gives_the_bases_and_rows_of_its_fasta(tmp_path: Path, version: int) -> None:
    rng = random.Random(version)

    def bases(count: int) -> str:
        return "".join(rng.choices("ACGT" * 30 + "RYKMSWBDHVN", k=count))

    sequences = [bases(count) for count in [*range(20, 28), *[3000] * 100]]
    sequences.append(bases(500) + "N" * 5000 + bases(500) + "R" * 17)
    # Past 2^24 bases, the position of an ambiguous base needs a word of its own.
    sequences.append("ACGT" * (1 << 22) + bases(400))
    library, query = tmp_path / "dna.fa", tmp_path / "query.fa"
    library.write_text("".join(f">s{n} DNA\n{text}\n" for n, text in enumerate(sequences)))
    query.write_text(f">a\n{sequences[50][100:400]}\n>b\n{sequences[-1][-300:]}\n")
    database = make(library, tmp_path / "db", "nucl", f"-blastdb_version {version}")
    run(FASTA, "index", database, "--unpack", "-o", tmp_path / "out.fa")
    assert read(tmp_path / "out.fa") == read(library)
    for options in ["-E 1e-5", "-E 1e-5 -Z 1000"]:
        expected = search(query, library, options)
        assert {row[1] for row in rows(expected)} >= {"s50", "s109"}
        assert search(query, database, options) == expected


def test_rare_letters_gaps_and_stops_are_read_as_in_fasta(tmp_path: Path) -> None:
    residues = read(QUERY)[0][1]
    library = tmp_path / "rare.fa"
    library.write_text(f">rare\n{residues[:50]}UOJBZX*-{residues[50:]}*\n>plain\n{residues}\n")
    expected = search(QUERY, library)
    assert "UOJBZX*" in expected
    assert search(QUERY, make(library, tmp_path / "db", "prot")) == expected


def with_headers(folder: Path, headers: list[tuple[str, str]], options: str) -> Path:
    """A database of the query under each header, told apart by their lengths."""
    residues = read(QUERY)[0][1]
    records = (f">{header}\n{residues}{'A' * n}\n" for n, (header, _) in enumerate(headers))
    (folder / "ids.fa").write_text("".join(records))
    return make(folder / "ids.fa", folder / "db", "prot", options)


@pytest.mark.parametrize("version", [4, 5])
def test_parsed_ids_titles_and_taxids_are_blasts(tmp_path: Path, version: int) -> None:
    taxids = tmp_path / "taxids.txt"
    taxids.write_text("P09488 9606\nNP_000552.2 10090\nAAA12345.1 562\nmine 2697049\n")
    options = f"-parse_seqids -taxid_map {taxids} -blastdb_version {version}"
    headers = HEADERS + (ONLY_IN_VERSION_4 if version == 4 else [])
    database = with_headers(tmp_path, headers, options)
    columns = "slen sseqid saccver sacc staxids salltitles"
    theirs = sorted(blastp(database, columns))
    ours = sorted(rows(search(QUERY, database, columns=columns)))
    assert {"9606", "2697049", "0"} < {row[4] for row in ours}
    assert any(";" in row[4] for row in ours)
    for (_, form), our, their in zip(headers, ours, theirs, strict=True):
        assert our[1] == their[columns.split().index(form)]
        assert our[2:5] == their[2:5]
        titles = [title.split(" ", 1)[1] for title in our[5].split("<>")]
        assert titles == their[5].split("<>")


def test_unparsed_ids_titles_and_taxids_are_blasts(tmp_path: Path) -> None:
    database = with_headers(tmp_path, HEADERS, "-taxid 9606")
    columns = "slen sseqid stitle staxids"
    ours = sorted(rows(search(QUERY, database, columns=columns)))
    assert len(ours) == len(HEADERS)
    assert ours == sorted(blastp(database, columns))


def test_shards_of_an_alias_merge_to_one_search(tmp_path: Path) -> None:
    bases = [make(LIBRARY, tmp_path / f"db{n}", "prot", f"-taxid {n}") for n in range(1, 5)]
    alias = tmp_path / "all"
    names = " ".join(map(str, bases))
    run("blastdb_aliastool", "-dblist", names, "-dbtype", "prot", "-out", alias, "-title", "all")
    parts = [tmp_path / f"{n}.part" for n in (1, 2, 3)]
    for number, part in enumerate(parts, 1):
        run(FASTA, "search", QUERY, alias, "--shard", f"{number}/3", "-O", part)
    expected = search(QUERY, alias, columns="std,staxids")
    assert {row[-1] for row in rows(expected)} == {"1", "2", "3", "4"}
    assert run(FASTA, "merge", *parts, "--columns", "std,staxids") == expected


def test_a_subset_and_a_lost_volume_are_refused(tmp_path: Path) -> None:
    database = with_headers(tmp_path, HEADERS, "-parse_seqids -blastdb_version 4")
    (tmp_path / "gis.txt").write_text("123\n")
    subset = ["-gilist", tmp_path / "gis.txt", "-dbtype", "prot", "-out", tmp_path / "subset"]
    run("blastdb_aliastool", "-db", database, *subset)
    assert "GILIST selects a subset" in refusal(tmp_path / "subset")

    volumes = make(LIBRARY, tmp_path / "volumes", "prot", "-max_file_sz 40KB")
    shutil.copy(tmp_path / "volumes.00.psq", tmp_path / "volumes.02.psq")
    assert "volumes.02.psq: the BLAST database is damaged" in refusal(volumes)
    (tmp_path / "volumes.01.pin").unlink()
    assert "the volume volumes.01 is missing" in refusal(volumes)
