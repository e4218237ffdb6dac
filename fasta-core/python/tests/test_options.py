import re
from typing import Any

import pytest

import fasta_search
from fasta_search import Library, _native
from support import QUERY, RELEASED, ROOT


def test_every_field_of_the_rust_options_has_a_keyword_and_a_type() -> None:
    source = (ROOT / "fasta-core/src/options/settings.rs").read_text()
    body = source.split("declare_options! {")[1].split("\n}")[0]
    fields = set(re.findall(r"^    (\w+):", body, flags=re.M))
    assert "max_evalue" in fields
    assert set(_native.KEYWORDS) == fields
    assert set(fasta_search.Options.__annotations__) == fields, "give its type in _options.py"


def test_an_unknown_keyword_gets_the_nearest_name(library: Library) -> None:
    with pytest.raises(TypeError, match="'evalue'. Did you mean 'm.._evalue'"):
        library.search(QUERY, evalue=1)  # type: ignore[call-arg]
    with pytest.raises(TypeError, match="Did you mean 'columns'"):
        library.search(QUERY).format(column="std")  # type: ignore[call-arg]


def test_none_is_the_default_of_every_keyword(library: Library) -> None:
    nones: dict[str, Any] = dict.fromkeys(_native.KEYWORDS)
    assert list(library.search(QUERY, **nones)) == list(library.search(QUERY))


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"max_evalue": "low"}, TypeError, "`max_evalue`"),
        ({"max_hits": -1}, ValueError, "`max_hits`: -1 is out of range"),
        ({"method": "ssearch"}, ValueError, "`method`.*`sw`"),
        ({"strands": "plus"}, ValueError, "both, forward, reverse"),
        ({"scoring": "BLOSUM63"}, ValueError, "BLOSUM62"),
        ({"scoring": "./no/matrix"}, FileNotFoundError, "no/matrix"),
        ({"scoring": (1,)}, ValueError, "two or three scores"),
        ({"subject_lengths": (9, 1)}, ValueError, "`subject_lengths`"),
        ({"translate_both": True}, ValueError, "`translate_both` needs DNA"),
        ({"threads": 0}, ValueError, "threads"),
    ],
)
def test_a_bad_value_is_refused(
    library: Library, options: dict[str, Any], error: type[Exception], message: str
) -> None:
    with pytest.raises(error, match=message):
        list(library.search(QUERY, **options))


@pytest.mark.parametrize("name", _native.KEYWORDS)
def test_an_extreme_value_gives_results_or_a_refusal_and_never_a_panic(name: str) -> None:
    files = RELEASED / "protein.fa", RELEASED / "proteins.fa"
    for value in (0, -1, 65_535, -(2**31), 2**31 - 1, 2**64 - 1, float("inf"), float("nan")):
        options: dict[str, Any] = {name: value}
        try:
            assert ">>>" in fasta_search.search(*files, **options).format()
        except (TypeError, ValueError) as refusal:
            assert str(refusal)
