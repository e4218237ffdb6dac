"""Writes a large seeded protein library to standard output: `big_library.py RESIDUES > big.fa`.

Each sequence joins parts of two shuffled proteins of the `uniprot` library.
"""

import random
import sys
from collections.abc import Iterator

import workloads as data


def records(residues: int) -> Iterator[data.Record]:
    rng = random.Random(7)
    pool = ["".join(rng.sample(text, len(text))) for _, text in data.uniprot_library()]
    number = 0
    while residues > 0:
        # Halves of two make a sequence that has not been seen before.
        a, b = rng.choice(pool), rng.choice(pool)
        text = a[rng.randrange(len(a)) :] + b[: 1 + rng.randrange(len(b))]
        number, residues = number + 1, residues - len(text)
        yield f"seeded{number} a shuffled protein", text


if __name__ == "__main__":
    sys.stdout.writelines(f">{title}\n{text}\n" for title, text in records(int(float(sys.argv[1]))))
