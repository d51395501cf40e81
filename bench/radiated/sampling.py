"""The fewest directions that give the total radiated power of an antenna of a known size."""

import math

from bench.radiated.sphere import Grid


def directions_in_a_ring(width_rad: float) -> int:
    """Two sources `width_rad` of phase apart give harmonics Jₘ(width), which die soon after m = width."""
    return math.ceil(width_rad + 2 * math.cbrt(width_rad) + 1)


def grid_for_size(size_m: float, wavelength_m: float) -> Grid:
    """Within 0.05 dB for any sources inside a ball of this diameter."""
    width_rad = 2 * math.pi * size_m / wavelength_m
    intervals = math.ceil(directions_in_a_ring(width_rad) / 2) + 1
    rings = (width_rad * math.sin(math.pi * row / intervals) for row in range(1, intervals))
    return Grid.thinned([1, *map(directions_in_a_ring, rings), 1])
