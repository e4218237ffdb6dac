"""Threads, laziness, progress and interruption."""

import io
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from tqdm import tqdm

import fasta_search
from fasta_search import Library
from support import LIBRARY, QUERY, records

RECORDS = records(LIBRARY)


@pytest.fixture(scope="module")
def large() -> Library:
    """An exact search of it with all of `RECORDS` takes many seconds."""
    return Library(RECORDS * 60)


def is_idle_within(seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.01:
            return True
    return False


def seconds_to_stop(work: Callable[[], object]) -> float:
    """How long `work` goes on after Ctrl-C. The timer's thread needs the interpreter's lock."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    due = time.monotonic() + 0.3
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    return time.monotonic() - due


def test_threads_share_a_library(library: Library) -> None:
    together = [result.hits[0].evalue for result in library.search(RECORDS[:12])]
    with ThreadPoolExecutor(4) as pool:
        apart = pool.map(lambda query: next(library.search(query)).hits[0].evalue, RECORDS[:12])
    assert list(apart) == together


def test_results_come_in_order_before_later_queries_are_searched() -> None:
    shares: list[float] = []
    queries = [(str(number), "MKVLAAGIVW") for number in range(10_000)]
    results = fasta_search.search(queries, "MKVLAAGIVW", progress=shares.append)
    assert next(results).query.id == "0"
    assert is_idle_within(10)
    assert next(results).query.id == "1"
    assert max(shares) < 0.7
    assert [result.query.index for result in results] == list(range(2, 10_000))
    assert shares[-1] == 1


def test_ctrl_c_stops_a_search_within_a_second(large: Library) -> None:
    results = large.search(RECORDS, method="sw")
    assert seconds_to_stop(lambda: next(results)) < 1
    assert is_idle_within(1)
    assert list(results) == []
    assert next(large.search(QUERY, max_hits=1)).hits


def test_ctrl_c_ends_the_wait_for_a_library(tmp_path: Path) -> None:
    os.mkfifo(tmp_path / "pipe")
    with open(tmp_path / "pipe", "r+b", buffering=0):
        assert seconds_to_stop(lambda: Library(tmp_path / "pipe")) < 1


def test_dropping_the_results_stops_the_search(large: Library) -> None:
    results = large.search(RECORDS, method="sw")
    assert not is_idle_within(0.3)
    del results
    assert is_idle_within(1)


def test_an_exception_from_the_callback_stops_the_search(large: Library) -> None:
    results = large.search(RECORDS, method="sw", progress=lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        next(results)
    assert is_idle_within(1)


def test_progress_fills_a_tqdm_bar(large: Library) -> None:
    shown = io.StringIO()
    with tqdm(total=100, file=shown) as bar:
        list(large.search(RECORDS[:4], progress=lambda share: bar.update(int(100 * share) - bar.n)))
    assert "100/100" in shown.getvalue()
