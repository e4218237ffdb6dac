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
    assert page.locator("#map g").count() == len(eras)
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
    page.get_by_role("combobox").select_option(index=499)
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
    page = visit("search", tmp_path / "q.fa", tmp_path / "s.fa", "-m", "html")
    assert column(page, 6) == ["100.0%", "99.9%"]
    assert column(page, 7) == ["100%", "99%"]
