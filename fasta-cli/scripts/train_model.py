"""Makes the built-in context model and the decoys of profiles. See docs/prediction.md."""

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
