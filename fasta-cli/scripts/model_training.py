"""Fits a context model by gradient descent. fasta-core/src/scoring/context gives its form."""

from dataclasses import dataclass

import numpy as np
from model_examples import Examples, Floats, Places, Ranks
from scipy.sparse import csr_array

BATCH = 4096

# The highest step size, which falls to zero over the training, and the decay of the weights.
RATE = 0.02
DECAY = 0.01


@dataclass
class Model:
    """The last axis of `weights`, and the middle one of `emissions`, has the states of all mixtures."""

    mixtures: int
    # By position in the window and residue. The unknown residue, which comes last, has zeros.
    weights: Floats
    # By the residue in the middle: logarithms, for each state and amino acid.
    emissions: Floats

    @staticmethod
    def random(width: int, mixtures: int, states: int, rng: np.random.Generator) -> "Model":
        weights = rng.normal(0, 0.1, (width, 21, mixtures * states)).astype(np.float32)
        weights[:, 20] = 0
        emissions = rng.normal(0, 0.1, (1, mixtures * states, 20)).astype(np.float32)
        return Model(mixtures, weights, emissions.repeat(20, axis=0))


class Prediction:
    """A model's answer for windows that are sorted by their middle residue, and its gradients."""

    def __init__(self, model: Model, windows: Ranks) -> None:
        count, width = windows.shape
        ends = np.searchsorted(windows[:, width // 2], np.arange(21))
        self.by_middle = [slice(*ends[rank : rank + 2]) for rank in range(20)]
        columns = (windows + 21 * np.arange(width, dtype=np.int32)).ravel()
        rows = np.arange(0, columns.size + 1, width, dtype=np.int32)
        ones = np.ones(columns.size, np.float32)
        self.one_hot = csr_array((ones, columns, rows), shape=(count, 21 * width))
        logits = self.one_hot @ model.weights.reshape(21 * width, -1)
        # By mixture, window and state.
        self.states = np.exp(logits).reshape(count, model.mixtures, -1).transpose(1, 0, 2)
        self.emissions = np.exp(model.emissions).reshape(20, model.mixtures, -1, 20)
        parts = zip(self.by_middle, self.emissions, strict=True)
        self.mixed = np.concatenate([self.states[:, own] @ table for own, table in parts], axis=1)
        product = (self.mixed / self.mixed.sum(axis=2, keepdims=True)).prod(axis=0)
        self.shares: Floats = product / product.sum(axis=1, keepdims=True)

    def gradients(self, targets: Floats) -> tuple[Floats, Floats]:
        """Those of the summed cross-entropy, by the weights and by the emissions."""
        errors = (self.shares * targets.sum(axis=1, keepdims=True) - targets) / self.mixed
        by_logits = np.empty_like(self.states)
        by_emissions = np.empty_like(self.emissions)
        for own, table, gradient in zip(self.by_middle, self.emissions, by_emissions, strict=True):
            by_logits[:, own] = errors[:, own] @ table.transpose(0, 2, 1)
            gradient[:] = self.states[:, own].transpose(0, 2, 1) @ errors[:, own]
        by_logits *= self.states
        by_emissions *= self.emissions
        by_columns = self.one_hot.T @ by_logits.transpose(1, 0, 2).reshape(len(targets), -1)
        by_weights = by_columns.reshape(-1, 21, by_columns.shape[1])
        by_weights[:, 20] = 0
        return by_weights, by_emissions.reshape(20, -1, 20)


class Adam:
    """The optimiser of Kingma and Ba (2015), with decay of the weights."""

    def __init__(self, values: Floats, decay: float) -> None:
        self.values = values
        self.decay = decay
        self.mean = np.zeros_like(values)
        self.square = np.zeros_like(values)

    def step(self, gradient: Floats, rate: float) -> None:
        self.mean += 0.1 * (gradient - self.mean)
        self.square += 0.01 * (gradient * gradient - self.square)
        self.values *= 1 - rate * self.decay
        self.values -= rate * self.mean / (np.sqrt(self.square) + 1e-4)


def batch(examples: Examples, chosen: Places, width: int) -> tuple[Ranks, Floats]:
    """Windows in the order of their middle residues, and their weighted targets."""
    chosen = chosen[np.argsort(examples.text[examples.places[chosen]], kind="stable")]
    targets = examples.targets[chosen].astype(np.float32) * examples.weights[chosen, None]
    return examples.windows(chosen, width), targets


def train(model: Model, examples: Examples, steps: int) -> None:
    """Trains on so many seeded batches.

    An emission is the sum of a part for the state, one for the middle residue, and one for both.
    The first two learn from many more examples, and the last is held near zero.
    """
    rng = np.random.default_rng(2)
    of_state = model.emissions[:1].copy()
    of_middle = np.zeros((20, 1, 20), np.float32)
    of_both = np.zeros_like(model.emissions)
    parts = [
        Adam(model.weights, DECAY),
        Adam(of_state, 0),
        Adam(of_middle, 0),
        Adam(of_both, 5 * DECAY),
    ]
    for step in range(steps):
        windows, targets = batch(
            examples, rng.integers(len(examples.places), size=BATCH), len(model.weights)
        )
        by_weights, by_emissions = Prediction(model, windows).gradients(targets)
        gradients = [
            by_weights,
            by_emissions.sum(axis=0, keepdims=True),
            by_emissions.sum(axis=1, keepdims=True),
            by_emissions,
        ]
        now = RATE * min((step + 1) / 50, 1 - step / steps)
        for part, gradient, share in zip(parts, gradients, (1, 1, 1, 0.5), strict=True):
            part.step(gradient, now * share)
        model.emissions = of_state + of_middle + of_both
