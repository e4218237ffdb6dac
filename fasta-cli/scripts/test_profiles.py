"""Profiles against psiblast, and against chance."""

import workloads as data
from workloads import FASTA, rows, run

QUERY, LIBRARY = data.ROOT / "fixtures/query.fa", data.ROOT / "fixtures/library.fa"


def test_psiblasts_profile_finds_psiblasts_hits(tmp_path):
    run("makeblastdb", "-in", LIBRARY, "-dbtype", "prot", "-out", tmp_path / "db")
    options = ["-num_iterations", 2, "-outfmt", 6, "-out_ascii_pssm", tmp_path / "theirs.pssm"]
    theirs = rows(run("psiblast", "-query", QUERY, "-db", tmp_path / "db", *options))
    wanted = {row[1] for row in theirs if len(row) == 12 and float(row[10]) < 1e-8}
    ours = {
        row[1]
        for row in rows(
            run(FASTA, "search", tmp_path / "theirs.pssm", LIBRARY, "-E", 1e-5, "-m", 8)
        )
    }
    assert len(wanted) > 50 and wanted <= ours


def test_profiles_find_about_the_promised_hits_among_reversed_proteins(tmp_path):
    queries, profiles = (
        data.write("hundred.fa", data.uniprot_queries()[:100]),
        tmp_path / "all.pssm",
    )
    run(
        FASTA,
        "search",
        queries,
        data.uniprot()[1],
        "--iterations",
        3,
        "--save-profile",
        profiles,
        "-m",
        8,
    )
    library = data.write(
        "reversed.fa", ((title, text[::-1]) for title, text in data.uniprot_library()[:5000])
    )
    found = len(rows(run(FASTA, "search", profiles, library, "-E", "1,0", "-m", 8)))
    print(f"{found} of 100")
    assert 40 <= found <= 150
