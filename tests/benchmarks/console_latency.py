"""The time from the end of a sweep until the console's page has drawn it, in Chromium.

python -m tests.benchmarks.console_latency
"""

import statistics
import time

from procedures.events import Progress, Swept
from tests.benchmarks.harness import in_scratch
from tests.support.console import chromium, console_for, start_by_keyboard
from tests.support.stations import Station

BETWEEN_SWEEPS_S = 0.7  # so that each drawing can be told from the next
WATCH_THE_PLOT = """
window.drawn = [];
new MutationObserver(() => requestAnimationFrame(() => drawn.push(Date.now() / 1000)))
  .observe(document.getElementById("spectrum"), { childList: true, subtree: true, attributes: true });
"""


def delays_s(_, folder):
    swept_s = []

    class Clock:
        """The console hears a sweep before this does, so its start is noted at the step before."""

        def __call__(self, event):
            if isinstance(event, Progress):
                time.sleep(BETWEEN_SWEEPS_S)
                self.began_s = time.time()
            elif isinstance(event, Swept) and event.role == "emission":
                swept_s.append(self.began_s)

    with chromium() as browser, console_for(Station(), folder, listeners=[Clock()]) as console:
        page = browser.new_page()
        start_by_keyboard(page, console)
        page.evaluate(WATCH_THE_PLOT)
        console.ending()
        drawn_s = page.evaluate("drawn")
    return [min(moment for moment in drawn_s if moment > began_s) - began_s for began_s in swept_s]


if __name__ == "__main__":
    found_s = in_scratch(delays_s, 0)
    print(f"{len(found_s)} sweeps: median {statistics.median(found_s):.3f} s, longest {max(found_s):.3f} s")
