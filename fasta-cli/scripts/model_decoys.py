"""Made-up proteins that profiles are calibrated against.

They are drawn residue by residue from a small model of what follows what in Swiss-Prot. So they
have the patterns that unrelated proteins share, such as those of helices, and no relatives.
"""

import numpy as np
from model_alignments import AMINO_ACIDS
from model_examples import UNKNOWN, Examples, Ranks
from model_training import Model, Prediction, train

COUNT, LENGTH = 512, 200

# The model sees so many residues before the one that it draws. It is too small to learn families.
WIDTH, MIXTURES, STATES = 31, 8, 8
STEPS = 1500

# So many residues are drawn first and dropped, since proteins do not start as they go on.
RUN_UP = 100


def next_residues(text: Ranks, rng: np.random.Generator) -> Examples:
    """Each example's target is the residue that follows its window."""
    places = rng.integers(WIDTH, len(text) - WIDTH, size=8_000_000)
    following = text[places + WIDTH // 2 + 1]
    is_known = (text[places] != UNKNOWN) & (following != UNKNOWN)
    targets = np.eye(20, dtype=np.float16)[following[is_known]]
    return Examples(text, places[is_known], targets, np.ones(len(targets), np.float32))


def decoys(text: Ranks) -> str:
    """One to a line."""
    rng = np.random.default_rng(4)
    examples = next_residues(text, rng)
    model = Model.random(WIDTH, MIXTURES, STATES, rng)
    train(model, examples, STEPS)
    drawn = rng.choice(text[text != UNKNOWN], (COUNT, RUN_UP + LENGTH))
    for end in range(WIDTH, RUN_UP + LENGTH):
        drawn = drawn[np.argsort(drawn[:, end - WIDTH // 2 - 1], kind="stable")]
        shares = Prediction(model, drawn[:, end - WIDTH : end]).shares
        drawn[:, end] = (shares.cumsum(axis=1)[:, :19] < rng.random((COUNT, 1))).sum(axis=1)
    return "".join("".join(AMINO_ACIDS[rank] for rank in row[RUN_UP:]) + "\n" for row in drawn)
