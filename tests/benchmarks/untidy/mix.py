"""Which kind of situation each seed is."""

import numpy as np

from tests.benchmarks.untidy import beams, live, saved

# A sphere takes as long as ten other runs, so only one in fifty is scanned live.
ROUND = [
    *[(live.trial, kind) for kind in live.KINDS] * 4,
    *[(saved.trial, kind) for kind in saved.KINDS] * 5,
    *[(beams.saved_trial, "saved beam")] * 5,
    (beams.live_trial, "scanned beam"),
]


def trial(seed, folder):
    run, kind = ROUND[seed % len(ROUND)]
    return run(np.random.default_rng(seed), kind, folder)
