"""How many switches a graph needs: it takes a `Rewiring`, and gives one whose samples are mixed.

Most switches of a dense graph are refused, so ten for each edge leave its samples close to it. The
number of edges that a sample has moved grows with the steps as 1 - exp(-steps / t), for some t. So
the steps are doubled until a tenth of them moves three quarters as many edges as all of them do.
They are then at least 14 t, and no trace of the graph is left.
"""

from dataclasses import replace

import numpy as np

from rootcount.analysis.arrays import Floats
from rootcount.analysis.motifs.nulls.rewiring import Rewiring, move_rates
from rootcount.run.fill.threads import Threads

LEAST_SWITCHES, _MOST_SWITCHES = 10, 1280
#: With this many successful moves for each edge, a kind of edges needs no further trial.
_PLENTY = 5
# The most samples, and the most steps, of a trial. A small graph needs several samples.
_TRIAL_SAMPLES, _TRIAL_STEPS = 20, 2_000_000


def well_mixed(model: Rewiring) -> Rewiring:
    """The model with its steps doubled until every kind of edge is mixed, or up to a limit."""
    if not model.steps or np.add(*move_rates(model)).min() >= _PLENTY:
        return model
    while True:
        # A trial has its own seed, so that every seed of the user's gets the same steps.
        trial = replace(model, seed=0)
        samples = range(int(np.clip(_TRIAL_STEPS // model.steps, 1, _TRIAL_SAMPLES)))
        early, late = (_moved(trial.shortened(model.steps // k)[0], samples) for k in (10, 1))
        # Edges move in pairs, so chance alone gives a shortfall of up to about this.
        lags = 0.75 * late - early > 2 * np.sqrt(2 * late)
        if not lags.any() or model.switches >= _MOST_SWITCHES:
            return replace(model, mixed=~lags & (2 * early > late))
        model = replace(model, steps=2 * model.steps)


def _moved(model: Rewiring, samples: range) -> Floats:
    """For each kind of edge, how many edges of the samples are absent from the original graph."""
    colours, ends = model.edge_colours(), np.array([1 << 32, 1])
    start = model.shortened(0)[0].sample(0).graph.edges @ ends
    order, moved = np.argsort(start), np.zeros(len(model.kinds.sizes))
    with Threads(1) as threads:
        for sample in model.samples(samples, threads):
            pairs = sample.graph.edges @ ends
            nearest = order[np.searchsorted(start, pairs, sorter=order) % len(order)]
            is_new = (start[nearest] != pairs) | (colours[nearest] != colours)
            moved += np.bincount(model.kinds.of_colours[colours], is_new, len(moved))
    return moved
