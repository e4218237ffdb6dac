"""Makes the built-in context model and the decoys of profiles.

`just train` does all of this from fixed seeds, in about 12 minutes on two cores.

1. It reduces Swiss-Prot to 92,329 proteins, by dropping those that share many words with an earlier
   one.
2. It searches that set with 3,000 of its own proteins, for two rounds each, starting from BLOSUM50. So
   the training alignments are this program's, not curated ones.
3. Each residue of an alignment becomes an example. Its target is the amino acids in the same column, in
   the sequences that are 10 to 33% identical to its own. That gives 12 million examples.
4. It fits the weights by gradient descent, and rounds them to bytes.

The same command makes the decoys that profiles are calibrated against. A later version of the search
aligns a little differently, so training again gives a model that is as good but not the same bytes.
"""

import numpy as np
import workloads as data
from model_alignments import alignments
from model_decoys import decoys
from model_examples import Examples, Floats, examples
from model_training import Model, Prediction, batch, train

FILE = data.ROOT / "fasta-core/src/scoring/context/built_in.bin"
DECOYS = data.ROOT / "fasta-core/src/stats/decoys.txt"

BATCHES_OF_QUERIES = 12
WIDTH, MIXTURES, STATES = 19, 8, 62
STEPS = 4000

# The file's bytes are in these units.
STEPS_IN_A_NAT = 32


def as_bytes(model: Model, examples: Examples) -> bytes:
    """The layout that `built_in.rs` reads. The background is the model's mean prediction."""
    width = len(model.weights)
    chosen = np.random.default_rng(3).integers(len(examples.places), size=50_000)
    background = Prediction(model, batch(examples, chosen, width)[0]).shares.mean(axis=0)

    def rounded(nats: Floats) -> bytes:
        return (nats * STEPS_IN_A_NAT).round().clip(-127, 127).astype(np.int8).tobytes()

    sizes = bytes([width, model.mixtures, model.weights.shape[2] // model.mixtures])
    counts: bytes = (background * 65535).round().astype("<u2").tobytes()
    return sizes + counts + rounded(model.weights[:, :20]) + rounded(model.emissions)


def main() -> None:
    taught = examples(alignments(BATCHES_OF_QUERIES))
    print(f"{len(taught.places):,} residues have remote relatives")
    model = Model.random(WIDTH, MIXTURES, STATES, np.random.default_rng(1))
    train(model, taught, STEPS)
    FILE.write_bytes(as_bytes(model, taught))
    DECOYS.write_text(decoys(taught.text))


if __name__ == "__main__":
    main()
