"""Our programs beside the FASTA package's: the same command lines, read by the same parsers."""

import io
import re
import shlex
import warnings
from pathlib import Path

import pytest
import workloads as data
from Bio import Align, AlignIO, SearchIO, SeqIO
from workloads import EXAMPLES, FASTA, rows, run

FIXTURE = data.ROOT / "fixtures/library.fa"


@pytest.fixture
def both(links, tmp_path, monkeypatch):
    """Runs a command line with each program, in a folder of example files."""
    for name in (
        "mgstm1.aa",
        "mchu.aa",
        "prot_test.lib",
        "prot_test.lseg",
        "mgstm1.lc",
        "mgstm1.seq",
        "gst.nlib",
    ):
        (tmp_path / name).symlink_to(EXAMPLES / name)
    (tmp_path / "lib.fa").write_text(FIXTURE.read_text() + (EXAMPLES / "prot_test.lib").read_text())
    (tmp_path / "two.fa").write_text(
        "\n".join((EXAMPLES / name).read_text() for name in ("mgstm1.aa", "mchu.aa"))
    )
    (tmp_path / "list").write_text(f"<{EXAMPLES}\nxurtg.aa 0\nprot_test.lib\n")
    (tmp_path / "menu").write_text("Test$0Tlib.fa 0\nList$0+list+@list\n")
    monkeypatch.chdir(tmp_path)

    def outputs(line):
        program, *words = shlex.split(line)
        query = (EXAMPLES / "mgstm1.aa").read_text()
        for path in (links / program, program):
            output = run(path, *words, stdin=query)
            yield Path("out.txt").read_text() if "-O" in words else output

    return lambda line: list(outputs(line))


def hits(report, cut_off):
    """The raw score of each subject's best alignment within the cut-off, or of the first without statistics."""
    found = {}
    for number, query in enumerate(re.split(r"^ *\d+>>>", report, flags=re.M)[1:]):
        for rank, hit in enumerate(re.split(r"^>>(?!>)", query, flags=re.M)[1:]):
            evalue = re.search(r"E\(\d+\): +(\S+)", hit)
            if float(evalue[1]) <= cut_off if evalue else rank == 0:
                score = re.search(r"score: (-?\d+);.*overlap (\(.*\))", hit)
                found[number, hit.split()[0]] = int(score[1]), score[2]
    return found


MATRICES = "BL50 BP62 BL62 BL80 P250 P120 OPT5 VT200 VT160 VT120 VT80 VT40 VT20 VT10 MD40 MD20 MD10"
LINES = [
    *(f"ssearch36 -q -b 1 -s {matrix} mgstm1.aa lib.fa" for matrix in MATRICES.split()),
    *(
        f"{program} {arguments}"
        for program in ("fasta36", "ssearch36")
        for arguments in (
            "-q two.fa lib.fa",
            "-Q -a -w 80 -C 12 -L mgstm1.aa lib.fa",
            "-b 1 -W 10 two.fa lib.fa",
            "-b =3 -E 1e-200 mgstm1.aa lib.fa",
            "-b '>1' -E 1e-200 mchu.aa lib.fa",
            "-d 1 -T 1 -p mgstm1.aa lib.fa",
            "-E '1e-3 0' -H mchu.aa lib.fa",
            "-F 1e-60 two.fa lib.fa",
            "-f -14 -g -3 mchu.aa lib.fa",
            "-k 200 -z 11 -Z 5000 mgstm1.aa lib.fa",
            "-z -1 -b 1 mgstm1.aa lib.fa",
            "-M 200-230 two.fa lib.fa",
            "-m 9c -m 1 mgstm1.aa lib.fa",
            "-O out.txt -R raw.txt mgstm1.aa lib.fa",
            "-m 0 -m 'F8 out.tsv' mgstm1.aa lib.fa",
            "-o '101 11' mgstm1.aa lib.fa",
            "-S mgstm1.aa prot_test.lseg",
            "-s /usr/share/fasta3/data/blosum62.mat -f -11 -g -1 mgstm1.aa lib.fa",
            "@ lib.fa",
            "mgstm1.aa:21-150 'lib.fa 0'",
            "mgstm1.aa @list",
            "-l menu mgstm1.aa T",
            "-l menu mgstm1.aa +list+",
        )
    ),
    "fasta36 mchu.aa lib.fa 1",
    "ggsearch36 -b 1 mgstm1.aa lib.fa",
    "glsearch36 -b 1 mgstm1.aa lib.fa",
]


@pytest.mark.parametrize("line", LINES)
def test_significant_hits_and_their_scores_agree(both, line):
    ours, theirs = both(line)
    assert hits(theirs, 1e-6)
    assert hits(theirs, 1e-6).items() <= hits(ours, 1e-2).items()
    # With these gap costs the original's band misses most of one EF-hand match. It ranks that by
    # the band, at E = 1.6, and then prints the same alignment as we do.
    limit = 2 if "-f -14 -g -3 mchu.aa" in line else 1e-2
    assert hits(ours, 1e-6).items() <= hits(theirs, limit).items()


def test_lalign_lists_the_same_repeats(both):
    ours, theirs = (
        re.findall(r"score: (\d+);.*\n.*overlap (.*)", out)
        for out in both("lalign36 mchu.aa mchu.aa")
    )
    assert len(theirs) == 3 and ours == theirs


def search_io(text, form, **options):
    queries = SearchIO.parse(io.StringIO(text), form, **options)
    return [
        (q.id, hit.id, [(hsp.query_range, hsp.hit_range) for hsp in hit])
        for q in queries
        for hit in q
    ]


def align_io(text):
    pairs = AlignIO.parse(io.StringIO(text), "fasta-m10")
    return [
        [(row.id, row._al_start, row._al_stop, row.seq.replace("-", "")) for row in pair]
        for pair in pairs
    ]


def tabular(text):
    return [
        (a.query.id, a.target.id, a.coordinates[:, [0, -1]].tolist())
        for a in Align.parse(io.StringIO(text), "tabular")
    ]


PARSERS = [
    ("10", "10", lambda text: search_io(text, "fasta-m10")),
    ("10", "10", align_io),
    ("8", "8", lambda text: search_io(text, "blast-tab")),
    ("8C", "8", lambda text: search_io(text, "blast-tab", comments=text.startswith("#"))),
    ("8CB", "8CBl", tabular),
    ("8CC", "8CCl", tabular),
    ("8CBl", "8CBl", tabular),
    ("8CCl", "8CCl", tabular),
]


@pytest.mark.parametrize("program", ["fasta36", "ssearch36"])
@pytest.mark.parametrize(("our_code", "their_code", "parse"), PARSERS)
def test_biopython_reads_the_same_hits(both, program, our_code, their_code, parse):
    def read(which, code):
        # Bio.Align cannot read fasta36's table of several queries.
        queries = ("mgstm1.aa", "mchu.aa")
        lines = (f"{program} -E 1e-9 -m {code} {query} prot_test.lib" for query in queries)
        return [hit for line in lines for hit in parse(both(line)[which])]

    ours, theirs = read(0, our_code), read(1, their_code)
    method = "sw" if program == "ssearch36" else "fasta"
    words = f"search --method {method} -E 1e-9 -m {our_code} two.fa prot_test.lib".split()
    assert ours == parse(run(FASTA, *words))
    assert len(theirs) >= 2 and ours == theirs


BIOPERL = """
my $in = Bio::SearchIO->new(-format => $ARGV[0], -fh => \\*STDIN);
while (my $result = $in->next_result) { while (my $hit = $result->next_hit) { while (my $hsp = $hit->next_hsp) {
    print join(" ", $result->query_name, $result->query_length, $hit->name, $hit->length, $hsp->range("query"),
        $hsp->range("hit"), $hsp->num_identical, $hsp->evalue < 1e-4 && $hsp->bits > 20), "\\n" } } }
"""


@pytest.mark.parametrize("program", ["fasta36", "ssearch36"])
def test_bioperl_reads_the_report_as_far_as_fasta36s(both, program):
    reports = both(f"{program} -E 1e-9 two.fa prot_test.lib")
    ours, theirs = (
        run("perl", "-MBio::SearchIO", "-e", BIOPERL, "fasta", stdin=report) for report in reports
    )
    assert "GT8.7" in theirs and ours == theirs


def test_bioperl_reads_our_blast_report(both):
    report = both("fasta36 -E 1e-9 -m BB mgstm1.aa prot_test.lib")[0]
    assert "GT8.7 218 1 218 1 218 218 1" in run(
        "perl", "-MBio::SearchIO", "-e", BIOPERL, "blast", stdin=report
    )


def flat_files():
    for path in sorted(Path("/usr/share/EMBOSS/test").rglob("*")):
        start = path.read_bytes()[:400].decode("latin-1") if path.is_file() else ""
        if re.search("^LOCUS ", start, flags=re.M):
            yield path, "genbank"
        elif start.startswith("ID   "):
            yield path, "swiss" if " AA." in start.splitlines()[0] else "embl"


def test_flat_files_give_the_sequences_that_biopython_reads():
    checked = 0
    for path, form in flat_files():
        try:
            with warnings.catch_warnings(action="ignore"):
                records = [
                    record
                    for record in SeqIO.parse(path, form)
                    if record.seq.defined and len(record.seq)
                ]
            expected = [re.sub("[-.~]", "", str(record.seq)) for record in records]
        except (ValueError, AssertionError, IndexError):
            continue
        if expected:
            query = data.write("unknown.fa", [("x", "X")])
            options = "-p --library-type protein --method global -z -1 -b 9999 -M 1- --columns sseq".split()
            found = [
                row[0].replace("-", "") for row in rows(run(FASTA, "search", query, path, *options))
            ]
            assert sorted(found) == sorted(expected), path
            checked += 1
    assert checked >= 35
