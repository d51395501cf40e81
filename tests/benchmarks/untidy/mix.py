"""Which kind of situation each seed is."""

import numpy as np

from tests.benchmarks.untidy import beams, live, saved

ROUND = [
    *[(live.trial, kind) for kind in live.KINDS] * 4,
    *[(saved.trial, kind) for kind in saved.KINDS] * 5,
    *[(beams.saved_trial, "saved beam")] * 6,
]
SCANNED_EVERY = 200  # a live sphere takes as long as thirty other runs


def trial(seed, folder):
    run, kind = ROUND[seed % len(ROUND)]
    if seed % SCANNED_EVERY == SCANNED_EVERY - 1:
        run, kind = beams.live_trial, "scanned beam"
    return run(np.random.default_rng(seed), kind, folder)
