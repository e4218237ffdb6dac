"""Where rows start and end in real genomes, against what was planted and against blastn."""

import random
from pathlib import Path

import pytest
import workloads as data
from Bio import SeqIO
from Bio.Seq import Seq
from workloads import FASTA, rows, run


def packaged(name):
    return next(Path(p) for p in run("dpkg", "-L", "emboss-test").split() if p.endswith(f"/{name}"))


def search(query, subject, *options):
    """The identity and the four coordinates of each row."""
    files = data.write("match-q.fa", [("q", query)]), data.write("match-s.fa", subject.items())
    table = rows(run(FASTA, "search", *files, "--columns", "std", *options))
    return [(float(row[2]), *map(int, row[6:10])) for row in table]


@pytest.fixture(scope="module")
def human():
    return {one.name: str(one.seq) for one in SeqIO.parse(packaged("gbpri1.seq"), "genbank")}


@pytest.mark.parametrize("options", [[], ["--fast"]])
def test_an_exact_match_in_malaria_dna_is_neither_lost_nor_diluted(options):
    entries = packaged("eem_htginv1.seq").read_text("latin1").split(">>>>")[1:]
    bases = {one.split()[0]: one.split("\n")[2].upper().replace("N", "") for one in entries}
    first, second = bases["AL034557_0"], bases["AL035476"]
    for seed in range(20):
        rng = random.Random(seed)
        query = first[rng.randrange(len(first) - 21_000) :][:21_000]
        subject = second[rng.randrange(len(second) - 20_000) :][:20_000]
        planted = subject[:10_000] + query[10_000:11_000] + subject[10_000:]
        identity, start, end, *_ = search(query, {"s": planted}, *options)[0]
        assert start <= 10_001 and end >= 11_000, seed
        if identity < 99:
            # A microsatellite beside the planted match may be part of it, as it is for blastn.
            files = "-query", data.work_file("match-q.fa"), "-subject", data.work_file("match-s.fa")
            theirs = rows(run("blastn", "-task", "blastn", "-dust", "no", *files, "-outfmt", 6))[0]
            assert identity >= float(theirs[2]) - 0.1, seed


def test_each_copy_of_an_insertion_sequence_has_its_own_length_and_identity():
    genome = data.read(data.strain("S.Aureus", "N315"))[0][1]
    _, *copies = search(genome[422_000:433_000], {"s": genome}, "-E", "1e-100")
    assert len(copies) == 7
    assert all(row[0] >= 99.8 and abs(row[2] - row[1] - 1511) < 8 for row in copies)


def test_each_exon_is_a_row(human):
    assert len(search(human["X65923"], {"s": human["X65921"]}, "--min-identity", 95)) == 5


def test_a_sequence_against_itself_shows_its_duplication_and_its_alu_copies(human):
    found = search(human["HUMHBB"], {"s": human["HUMHBB"]}, "-E", "1e-20")
    wanted = 33_000, 36_560, 37_935, 41_460
    assert any(all(abs(a - b) < 30 for a, b in zip(row[1:], wanted, strict=False)) for row in found)
    assert sum(250 < row[2] - row[1] < 350 for row in found) >= 20


def test_both_halves_of_an_interrupted_gene_and_what_interrupts_it_are_best_in_their_regions():
    k12, other = data.read(data.K12)[0][1], data.read(data.GENOME)[0][1]
    genes = {"YaiT": other[458_903:461_888], "IS3": k12[314_810:315_674]}
    proteins = {name: str(Seq(gene).translate()) for name, gene in genes.items()}
    found = search(k12[389_000:395_000], proteins, "--best-per-region", 1, "-E", "1e-10")
    assert sorted(min(row[1:3]) // 100 for row in found) == [4, 19, 31]


def test_two_strains_have_as_many_bases_at_95_percent_identity_as_blastn_finds():
    files = data.strain("S.Aureus", "COL"), data.strain("S.Aureus", "N315")

    def covered(*command):
        table = (row for row in rows(run(*command)) if float(row[2]) >= 95)
        return len({base for row in table for base in range(int(row[6]), int(row[7]) + 1)})

    theirs = covered("blastn", "-query", files[0], "-subject", files[1], "-outfmt", 6)
    own = covered(FASTA, "search", *files, "--fast", "--min-identity", 95, "--columns", "std")
    assert 0.97 <= own / theirs <= 1.03
