"""DNA and translated searches against the FASTA package, samtools and chance."""

import random

import pytest
import real_dna
import workloads as data
from workloads import EXAMPLES, FASTA, rows, run


@pytest.mark.parametrize(
    ("program", "query", "library"),
    [
        ("fastx36", "gstm1b_human_fs.nt", "prot_test.lib"),
        ("fasty36", "gstm1b_human_fs.nt", "prot_test.lib"),
        ("tfastx36", "mgstm1.aa", "gstm1b_human_fs.nt"),
        ("tfasty36", "mgstm1.aa", "gstm1b_human_fs.nt"),
        ("ssearch36", "mgstm1.rev", "gstm1b_human.nt"),
        ("ssearch36 -U", "mgstm1.seq", "gstm1b_human.nt"),
        ("ssearch36 -r +3/-2", "mgstm1.seq", "gstm1b_human.nt"),
    ],
)
def test_the_best_hit_has_the_peers_score_and_place(links, program, query, library):
    name, *options = program.split()

    def best(path):
        report = run(path, *options, "-m", 9, "-b", 1, EXAMPLES / query, EXAMPLES / library)
        numbers = report.split("The best scores")[1].splitlines()[1].split("\t")[1].split()
        # fasty36 ends its alignment of 218 codons one codon early.
        ends = [] if "fasty" in name else [numbers[5], numbers[9]]
        return numbers[2], numbers[4], numbers[8], numbers[14], ends

    assert best(links / name) == best(name)


def test_samtools_finds_no_tag_to_correct(tmp_path):
    rng, reads = random.Random(3), []
    for title, bases in data.pieces():
        changed = "".join(
            rng.choice([base] * 60 + ["", "N", "R", "A", "C", base + "GT"]) for base in bases
        )
        reads.append(
            (
                title,
                changed[::-1].translate(str.maketrans("ACGTR", "TGCAY"))
                if rng.random() < 0.5
                else changed,
            )
        )
    sam = tmp_path / "out.sam"
    run(
        FASTA,
        "search",
        data.write("reads.fa", [*reads, ("none", "N" * 50)]),
        data.genome(),
        "-m",
        "sam",
        "-O",
        sam,
    )

    def tags(text):
        return [sorted(row[11:]) for row in rows(text) if not row[0].startswith("@")]

    assert len(tags(sam.read_text())) > 21
    assert tags(run("samtools", "calmd", sam, data.genome())) == tags(sam.read_text())


def shuffled(records, copies):
    rng = random.Random(6)
    return [
        (f"{n}_{t}", "".join(rng.sample(text[:600], len(text[:600]))))
        for t, text in records
        for n in range(copies)
    ]


@pytest.mark.parametrize("kind", ["dna", "dna-query", "dna-library", "both"])
def test_shuffled_queries_find_about_the_promised_hits(kind):
    queries = (
        shuffled(data.uniprot_queries()[::10], 2)
        if kind == "dna-library"
        else shuffled(data.pieces(), 5)
    )
    library = (
        data.uniprot_library()[:3000]
        if kind == "dna-query"
        else [("g", data.read(data.GENOME)[0][1][:1_000_000])]
    )
    assert_calibrated(kind, queries, library, *["--translate"] * (kind == "both"))


@pytest.mark.parametrize(
    ("length", "count", "bases"), [(100, 200, 10**6), (1_000, 100, 10**6), (100_000, 20, 20_000)]
)
def test_shuffled_dna_of_any_length_finds_about_the_promised_hits(length, count, bases):
    rng, genome = random.Random(4), data.read(data.GENOME)[0][1]
    starts = [rng.randrange(len(genome) - length) for _ in range(count)]
    queries = [(str(at), "".join(rng.sample(genome[at : at + length], length))) for at in starts]
    assert_calibrated(f"{length} bases", queries, [("g", genome[:bases])])


def assert_calibrated(name, queries, library, *options):
    """The exact search shows what E-values promise. The gates drop many chance hits, and add none."""
    files = data.write("shuffled.fa", queries), data.write("part.fa", library)
    exact, default = (
        len(rows(run(FASTA, "search", *files, "-E", 1, "-m", 8, *options, *method)))
        for method in (["--method", "sw"], [])
    )
    print(f"{name}: {exact} of {len(queries)}, and {default} by default")
    assert len(queries) / 2 <= exact <= 2 * len(queries)
    assert default <= exact


@pytest.mark.parametrize("options", [[], ["--fast"]])
def test_a_genome_finds_the_seven_sites_of_each_primer_of_a_library(options):
    primers = [("27F", "AGAGTTTGATCATGGCTCAG"), ("341F", "CCTACGGGAGGCAGCAG")]
    files = data.K12, data.write("primers.fa", primers)
    filters = "-E", 1000, "--min-identity", 100, "--min-subject-cover", 100
    found = run(FASTA, "search", *files, *filters, *options, "--columns", "sseqid").split()
    assert sorted(found) == ["27F"] * 7 + ["341F"] * 7


@pytest.mark.parametrize("gc", [20, 33, 50, 70])
def test_chance_hits_stay_under_twice_the_promised_at_any_composition(gc):
    for options in [], ["--fast"]:
        table = run(FASTA, "search", *real_dna.unrelated(gc), "-E", 1, "-m", 8, *options)
        assert len(rows(table)) <= 2 * 40
