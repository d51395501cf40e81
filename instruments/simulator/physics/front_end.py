"""An analyser's attenuator, preamplifier, mixer and oscillator. Everything is referred to its input."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from bench.rf.trace import Floats
from instruments.simulator.physics.arrival import Feed
from instruments.simulator.physics.spectrum import Cells, Tone

_OVERLOAD_BELOW_TOI = 0.01
_PHASE_NOISE_CORNER_HZ = 60e3
_NEGLIGIBLE = 1e-4  # of the floor


@dataclass(frozen=True)
class FrontEnd:
    floor_mw_hz: float
    toi_mw: float
    phase_noise_per_hz: float

    def overloaded(self, feeds: Sequence[Feed]) -> bool:
        return sum(feed.total_mw for feed in feeds) > _OVERLOAD_BELOW_TOI * self.toi_mw

    def compression(self, feeds: Sequence[Feed]) -> float:
        """Power gain under the whole input, in view or not. Noise compresses twice as hard as a tone."""
        drive_mw = sum(feed.total_mw + feed.arrival.total_noise_mw * feed.scale for feed in feeds)
        return 1 / (1 + 2 * drive_mw / self.toi_mw)

    def intermodulation_mw(self, feed: Feed, gain: float, cells: Cells) -> Floats | None:
        """Third-order products of the noise-like input: twice what two tones of its power would make."""
        total_mw = 2 * (feed.arrival.total_noise_mw * feed.scale * gain) ** 3 / self.toi_mw**2
        if total_mw < _NEGLIGIBLE * self.floor_mw_hz * feed.arrival.overview.width_hz:
            return None
        frequency_hz, density = feed.arrival.third_order_shape
        return np.asarray(np.interp(cells.centres_hz, frequency_hz, density) * (total_mw * cells.width_hz))

    def two_tone_products(self, tones: Sequence[Tone]) -> list[Tone]:
        strong = [tone for tone in tones if tone.power_mw > 1e-7 * self.toi_mw]
        return [
            Tone(2 * near.frequency_hz - far.frequency_hz, near.power_mw**2 * far.power_mw / self.toi_mw**2)
            for near, far in permutations(strong, 2)
        ]

    def phase_noise_mw_hz(self, feed: Feed, gain: float, frequency_hz: Floats) -> Floats:
        """Each carrier and steady tone, spread by a skirt that falls 20 dB a decade beyond the corner."""
        density_mw_hz = np.zeros(frequency_hz.size)
        level = self.phase_noise_per_hz * feed.scale * gain
        corner_hz = _PHASE_NOISE_CORNER_HZ
        for low_hz, high_hz, power_mw in feed.arrival.carrier_bands:
            if level * power_mw > _NEGLIGIBLE * self.floor_mw_hz:
                angle = np.arctan((frequency_hz - low_hz) / corner_hz)
                angle -= np.arctan((frequency_hz - high_hz) / corner_hz)
                density_mw_hz += level * power_mw * corner_hz / (high_hz - low_hz) * angle
        for tone in feed.arrival.tones[0]:
            if level * tone.power_mw > _NEGLIGIBLE * self.floor_mw_hz:
                offset = (frequency_hz - tone.frequency_hz) / corner_hz
                density_mw_hz += level * tone.power_mw / (1 + offset**2)
        return density_mw_hz
