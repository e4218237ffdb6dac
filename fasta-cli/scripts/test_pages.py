"""The HTML reports and the figure in headless Chromium, and colour in a terminal."""

import os
import pty
import random
import shutil
import subprocess
import time
from pathlib import Path
from typing import Any

import pytest
import workloads as data
from playwright.sync_api import sync_playwright
from workloads import EXAMPLES, FASTA, run

QUERY, LIBRARY = data.ROOT / "fixtures/query.fa", data.ROOT / "fixtures/library.fa"
HOSTILE = """x"'<b>& </script><script>document.title="run"</script><!-- <img src=x onerror=alert(1)> &amp;"""


@pytest.fixture
def visit(tmp_path):
    """Opens what a command writes, and fails the test on any console message or other request."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        faults = []
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on(
            "request",
            lambda request: request.url.startswith(tmp_path.as_uri() + "/page.")
            or faults.append(request),
        )

        def opened(*command, flag="-O", name="page.html"):
            run(FASTA, *command, flag, tmp_path / name)
            page.goto((tmp_path / name).as_uri())
            return page

        yield opened
        assert faults == []


def column(page, number):
    return page.locator(f"tr.hit td:nth-child({number})").all_text_contents()


def cells(page: Any, heading: str, table: str = "#hits") -> list[str]:
    """The texts of the column that has this heading."""
    number = page.locator(f"{table} th").all_text_contents().index(heading) + 1
    return list(page.locator(f"{table} td:nth-child({number})").all_text_contents())


def written(path: Path, records: list[data.Record]) -> Path:
    path.write_text("".join(f">{title}\n{residues}\n" for title, residues in records))
    return path


def random_bases(seed: int, length: int) -> str:
    return "".join(random.Random(seed).choices("ACGT", k=length))


def test_the_table_sorts_filters_and_opens_alignments_by_mouse_and_keyboard(visit):
    page = visit("search", QUERY, LIBRARY, "-m", "html")
    table = data.rows(
        run(FASTA, "search", QUERY, LIBRARY, "-E", "10,0", "--columns", "sseqid,stitle,slen,sseq")
    )
    assert column(page, 1) == [row[0] for row in table]
    page.get_by_role("button", name="Length").click()
    assert list(map(int, column(page, 8))) == sorted((int(row[2]) for row in table), reverse=True)
    page.get_by_role("button", name="E-value").press("Enter")
    page.get_by_label("Filter").fill("GTPase era")
    eras = [row for row in table if "gtpase" in row[1].lower() and "era" in row[1].lower()]
    assert 0 < len(eras) < len(table) and column(page, 1) == [row[0] for row in eras]
    assert page.locator("#map .lane").count() == len(eras)
    page.locator("tr.hit button").first.press("Enter")
    assert eras[0][3][:60] in page.locator("tr.alignment pre").first.text_content()
    page.locator("tr.hit").first.click()
    assert page.locator("tr.alignment").count() == 0


def test_a_hostile_header_shows_as_text(visit):
    hostile = data.write("hostile.fa", [(HOSTILE, data.read(QUERY)[0][1])])
    page = visit("search", hostile, hostile, "-m", "html")
    page.locator("tr.hit").click()
    assert (
        HOSTILE in page.locator("#name").text_content()
        and page.locator("tr.alignment b").text_content() == HOSTILE
    )
    assert page.title() != "run" and page.locator("img").count() == 0
    page = visit("explain", hostile, hostile, flag="--svg", name="page.svg")
    assert (
        HOSTILE[:80] in page.locator("text").first.text_content()
        and page.locator("script").count() == 0
    )


def test_the_comparison_lists_every_missed_hit(visit):
    missed = run(FASTA, "compare", QUERY, LIBRARY, 3).partition("lost at\n")[2].splitlines()
    page = visit("compare", QUERY, LIBRARY, 3, "-m", "html")
    assert missed and page.locator(".scroll tbody tr").count() == len(missed)


def test_the_last_of_500_queries_can_be_chosen(visit):
    page = visit("search", data.MMSEQS / "QUERY.fasta.gz", data.uniprot()[1], "-m", "html")
    start = time.perf_counter()
    page.reload()
    print(f"opened in {time.perf_counter() - start:.2f} s: 500 of 500")
    page.get_by_role("combobox").select_option(index=500)
    assert data.uniprot_queries()[499][0].split()[0] in page.locator("#name").text_content()


def test_titins_figure_is_small(tmp_path):
    titin = EXAMPLES / "titin_hum.aa"
    for options in ([], ["--dot-plot"]):
        run(FASTA, "explain", titin, titin, "--svg", tmp_path / "titin.svg", *options)
        assert (tmp_path / "titin.svg").stat().st_size < 2_000_000


@pytest.mark.parametrize(("no_color", "has_colour"), [("", True), ("1", False)])
def test_a_terminal_gets_colour_unless_asked_not_to(no_color, has_colour):
    reader, terminal = pty.openpty()
    command = [FASTA, "align", "--text", "HEAGAWGHEE", "PAWHEAE"]
    subprocess.run(command, stdout=terminal, env={"NO_COLOR": no_color}, check=True)
    assert (b"\x1b[" in os.read(reader, 9999)) == has_colour
    assert "\x1b" not in run(*command)


def test_the_table_does_not_round_identity_or_cover_up_to_100(visit: Any, tmp_path: Path) -> None:
    bases = "".join(random.Random(1).choices("ACGT", k=3000))
    (tmp_path / "q.fa").write_text(f">q\n{bases}A{bases[::-1]}C\n")
    (tmp_path / "s.fa").write_text(f">same\n{bases}A{bases[::-1]}C\n>near\n{bases}G{bases[::-1]}\n")
    page = visit("search", tmp_path / "q.fa", tmp_path / "s.fa", "-E", "1e-50", "-m", "html")
    assert cells(page, "Identity") == ["100.0%", "99.9%"]
    assert cells(page, "Cover") == ["100%", "99%"]


def test_many_queries_open_on_an_overview_of_their_best_hits(visit: Any, tmp_path: Path) -> None:
    records = [*data.read(LIBRARY)[:3], ("lost", "WCWCHHWC"), (HOSTILE, data.read(QUERY)[0][1])]
    search = ["search", written(tmp_path / "q.fa", records), LIBRARY, "-E", "1e-5,0"]
    table = data.rows(run(FASTA, *search, "--columns", "qtitle,stitle,score"))
    hits = [[row for row in table if row[0] == title] for title, _ in records]
    page = visit(*search, "-m", "html")
    counts = "5 queries; 4 with hits at E ≤ 0.001, 0 with other hits only, 1 without"
    assert page.locator("#query-count").text_content() == counts
    assert [text.strip() for text in cells(page, "Query", "#queries")] == [t for t, _ in records]
    assert cells(page, "All hits", "#queries") == [str(len(rows)) for rows in hits]
    assert cells(page, "Best hit", "#queries") == [r[0][1] if r else "no hits" for r in hits]
    assert cells(page, "Score", "#queries") == [rows[0][2] if rows else "" for rows in hits]
    assert page.title() != "run" and page.locator("img").count() == 0
    for _ in ("rising", "falling"):
        page.get_by_role("button", name="E-value").click()
        assert cells(page, "Best hit", "#queries")[-1] == "no hits"
    page.get_by_label("Find").fill("onerror")
    page.locator("tr.query button").press("Enter")
    assert HOSTILE in page.locator("#name").inner_text() and page.locator("#overview").is_hidden()
    page.reload()
    assert HOSTILE in page.locator("#name").inner_text()
    page.go_back()
    page.locator("#overview").wait_for()


def test_each_site_in_dna_has_a_row_and_a_named_bar(visit: Any, tmp_path: Path) -> None:
    primer = random_bases(2, 24)
    reverse = primer[::-1].translate(str.maketrans("ACGT", "TGCA"))
    changed = primer[:12] + reverse[11] + primer[13:]
    spacers = [random_bases(seed, 1000) for seed in (3, 4, 5, 6)]
    genome = "".join(a + b for a, b in zip(spacers, [changed, reverse, primer, ""], strict=True))
    query = written(tmp_path / "q.fa", [("primer", primer)])
    library = written(tmp_path / "s.fa", [("chr", genome)])
    page = visit("search", query, library, "--method", "glocal", "-E", "1e-3", "-m", "html")
    assert page.locator("#count").text_content() == "3 sites in 1 subject"
    page.get_by_role("button", name="Site").click()
    sites = ["1001–1024", "2048–2025", "3049–3072"]
    assert cells(page, "Site") == sites and cells(page, "Strand") == ["plus", "minus", "plus"]
    assert cells(page, "Identity") == ["95.8%", "100.0%", "100.0%"]
    assert page.locator(".lane .name").all_text_contents() == [f"chr{site}" for site in sites]
    page.locator(".bar").nth(1).click()
    assert f"2048 {primer} 2025" in page.locator("pre").text_content()


def test_sites_that_are_apart_in_the_query_share_a_lane(visit: Any, tmp_path: Path) -> None:
    first, second = random_bases(7, 300), random_bases(8, 200)
    query = written(tmp_path / "q.fa", [("q", first + "A" * 500 + second)])
    library = written(tmp_path / "s.fa", [("chr", second + "C" * 900 + first)])
    page = visit("search", query, library, "-E", "1e-20", "-m", "html")
    assert page.locator(".lane .name").all_text_contents() == ["chr2 sites"]
    page.locator(".bar").first.click()
    assert "Query 801–1000, subject 1–200" in page.locator("tr.alignment").text_content()


def test_each_bar_of_the_map_has_its_subjects_name(visit: Any) -> None:
    table = data.rows(run(FASTA, "search", QUERY, LIBRARY, "-E", "10,0", "--columns", "stitle"))
    page = visit("search", QUERY, LIBRARY, "-m", "html")
    names = page.locator(".lane .name").all_inner_texts()
    assert names[0].startswith("Probable GTP-binding protein EngB [Thermotoga petrophila")
    for name, [title] in zip(names, table[:25], strict=True):
        assert name.startswith(title.split(" ", 1)[1].split(" OS=")[0])


def test_the_overview_counts_significant_hits_under_plain_titles(
    visit: Any, tmp_path: Path
) -> None:
    gene = data.read(QUERY)[0][1]
    entry = f"ID   A_B Reviewed; 198 AA.\nAC   P00001;\nDE   RecName: Full=A GTPase;\nSQ   SEQUENCE\n     {gene}\n//\n"
    (tmp_path / "q.dat").write_text(entry * 2)
    evalues = run(FASTA, "search", QUERY, LIBRARY, "-E", "10,0", "--columns", "evalue").split()
    significant = sum(float(evalue) <= 1e-3 for evalue in evalues)
    page = visit("search", tmp_path / "q.dat", LIBRARY, "-m", "html")
    assert significant < len(evalues)
    assert cells(page, "E ≤ 0.001", "#queries") == [str(significant)] * 2
    assert cells(page, "Query", "#queries") == ["P00001 A GTPase"] * 2


def test_long_dna_has_a_plot_of_its_matches(visit: Any, tmp_path: Path) -> None:
    first, second = random_bases(9, 8000), random_bases(10, 6000)
    inverted = second[::-1].translate(str.maketrans("ACGT", "TGCA"))
    query = written(tmp_path / "q.fa", [("q", first + second)])
    library = written(tmp_path / "s.fa", [(HOSTILE, first + inverted)])
    page = visit("search", query, library, "-E", "1e-20", "-m", "html")
    for strand, rises in ("forward", True), ("reverse", False):
        line = page.locator(f"#matches .{strand}")
        x1, x2, y1, y2 = (float(line.get_attribute(name)) for name in ("x1", "x2", "y1", "y2"))
        assert x1 < x2 and (y2 < y1) == rises
    assert page.locator("#matches b").count() == 0
    page.locator("#matches .reverse").dispatch_event("click")
    assert page.locator("tr.alignment").count() == 1
    assert visit("search", QUERY, LIBRARY, "-m", "html").locator("#matches").is_hidden()


@pytest.mark.parametrize("width", [380, 1280])
def test_long_titles_are_not_cut_off(visit: Any, tmp_path: Path, width: int) -> None:
    title = f"{'i' * 90} {'several words ' * 30}{'w' * 200}"
    pair = written(tmp_path / "long.fa", [(title, data.read(QUERY)[0][1])] * 2)
    page = visit("search", pair, pair, "-m", "html")
    page.set_viewport_size({"width": width, "height": 800})
    overflowing = """() => [...document.querySelectorAll("html, td, td button")]
        .filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.tagName)"""
    assert page.evaluate(overflowing) == []
    page.get_by_role("button", name="Next").click()
    assert cells(page, "Title") == [title.partition(" ")[2]] * 2
    page.locator("tr.hit button").first.click()
    assert page.evaluate(overflowing) == []


def test_one_of_anything_is_singular(visit: Any, tmp_path: Path) -> None:
    page = visit("search", written(tmp_path / "q.fa", data.read(QUERY) * 2), QUERY, "-m", "html")
    assert "1. (1 hit) " in page.locator("option").nth(1).text_content()
    page.get_by_role("button", name="Next").click()
    assert page.locator("#count").text_content() == "1 hit"
    assert page.locator("#parameters dd").first.text_content().startswith("1 sequence, ")
    page = visit("compare", QUERY, QUERY, "-m", "html", name="page.2.html")
    lead = "Found 1 of 1 significant hit (E ≤ 0.001): a recall of 100.0%."
    assert page.locator("h1 + p").text_content() == lead


def test_a_long_alignment_is_shown_a_page_at_a_time(visit: Any, tmp_path: Path) -> None:
    bases = random_bases(9, 300_000)
    query = written(tmp_path / "q.fa", [("q", bases)])
    library = written(tmp_path / "s.fa", [("s", bases[:100_000] + bases[100_010:])])
    page = visit("search", query, library, "-E", "1e-50", "-m", "html")
    page.locator("tr.hit button").click()
    text = page.locator("pre")
    assert len(text.text_content()) < 20_000 and text.text_content().split()[1] == "1"
    page.get_by_role("button", name="Later columns").click()
    assert text.text_content().split()[:4] == ["Query", "4001", bases[4000:4080], "4080"]
    page.get_by_label("Go to query position").fill("299990")
    page.keyboard.press("Enter")
    words = text.text_content().split()
    assert words[:4] == ["Query", "299921", bases[-80:], "300000"]
    assert words[-4:] == ["Sbjct", "299911", bases[-80:], "299990"]
    assert page.get_by_role("button", name="Later columns").is_disabled()


@pytest.mark.parametrize(
    ("method", "names"),
    [("fasta", ["band around the best run", "exact alignment"]), ("blast", ["exact alignment"])],
)
def test_panel_d_has_a_legend_of_what_it_draws(visit: Any, method: str, names: list[str]) -> None:
    page = visit("explain", QUERY, QUERY, "--method", method, flag="--svg", name="page.svg")
    assert page.locator("#legend text").all_text_contents() == names


def test_domains_are_boxes_on_the_map_and_their_names_stay_text(visit: Any, tmp_path: Path) -> None:
    domains = tmp_path / "domains.txt"
    domains.write_text(f">Q600K7\n20\t-\t90\t{HOSTILE}\n")
    subjects = data.ROOT / "fixtures/domains.txt"
    page = visit("search", QUERY, LIBRARY, "-m", "html", "-V", f"q<{domains}", "-V", subjects)
    assert page.locator(".query-domains .domain").all_text_contents() == [HOSTILE]
    assert page.locator(".lane .domain", has_text="G domain").count() >= 5
    assert HOSTILE in page.locator("#domain-legend").text_content()
    page.locator("tr.hit").first.click()
    assert HOSTILE in page.locator(".features").first.text_content()
    assert page.title() != "run"
