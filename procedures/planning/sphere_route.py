"""A short way over the sphere that keeps within the positioner's travel."""

import math
from collections.abc import Iterator
from itertools import pairwise

from bench.evaluation.step1_correct.spheres import scan_grid
from bench.inputs.bench_file import Bench, Polarisation, PositionerEntry
from bench.inputs.setup import Setup
from bench.record.entries import Direction

POLARISATIONS: tuple[Polarisation, ...] = ("theta", "phi")
_DEGREES_PER_SECOND = 12.0  # a typical turntable, for the predicted duration


def phi_angle_deg(phi_deg: float, travel_deg: tuple[float, float]) -> float | None:
    """The axis angle that points at φ, within one fixed turn so that no cable winds up."""
    lowest_deg, highest_deg = travel_deg
    origin_deg = 0.0 if lowest_deg <= 0 and highest_deg >= 360 else lowest_deg
    angle_deg = origin_deg + (phi_deg - origin_deg) % 360
    return angle_deg if angle_deg <= highest_deg else None


def reachable(positioner: PositionerEntry, direction: Direction) -> bool:
    lowest_deg, highest_deg = positioner.theta.travel_deg
    in_theta = lowest_deg <= direction[0] <= highest_deg
    return in_theta and phi_angle_deg(direction[1], positioner.phi.travel_deg) is not None


def positioner_for_sphere(setup: Setup) -> PositionerEntry:
    positioner = setup.bench.instruments.positioner if setup.bench else None
    keys = ("instruments", "positioner")
    if positioner is None:
        remedy = "Add 'positioner' with a 'theta' and a 'phi' axis; 'controller: manual' asks the operator."
        raise setup.sources.error("bench", keys[:1], "a radiated path needs a positioner", remedy)
    for theta, phi in scan_grid(setup).weights():
        if not reachable(positioner, (theta, phi)):
            problem = (
                f"the travel limits do not reach θ = {theta:g}°, φ = {phi:g}°, so the sphere would have holes"
            )
            raise setup.sources.error("bench", keys, problem, "θ must span 0 to 180 deg, and φ a whole turn.")
    return positioner


def route(setup: Setup) -> list[Direction]:
    """Ring by ring from pole to pole, each ring the other way round."""
    grid, travel_deg = scan_grid(setup), positioner_for_sphere(setup).phi.travel_deg
    ring = sorted(grid.phi_deg.tolist(), key=lambda phi: phi_angle_deg(phi, travel_deg) or 0.0)
    rings = enumerate(grid.theta_deg[1:-1].tolist())
    return [(0.0, 0.0), *((theta, phi) for n, theta in rings for phi in ring[:: (-1) ** n]), (180.0, 0.0)]


def stops(bench: Bench, directions: list[Direction]) -> list[tuple[Direction, Polarisation]]:
    """Each direction is visited once, or once for each polarisation if a person changes that."""
    switch = bench.instruments.switch
    if switch is not None and len(switch.polarisations) == len(POLARISATIONS):
        return [(one, side) for n, one in enumerate(directions) for side in POLARISATIONS[:: (-1) ** n]]
    return [(one, side) for n, side in enumerate(POLARISATIONS) for one in directions[:: (-1) ** n]]


def travel_s(directions: list[Direction]) -> float:
    moves = pairwise(directions)
    return sum(abs(a[0] - b[0]) + abs(a[1] - b[1]) for a, b in moves) / _DEGREES_PER_SECOND


def around(direction: Direction, step_deg: float) -> Iterator[Direction]:
    """The neighbours that a peak search tries."""
    theta, phi = direction
    if theta in (0, 180):
        yield from ((abs(theta - step_deg), float(turn)) for turn in range(0, 360, 45))
        return
    # Near a pole the same arc takes more of φ.
    sideways_deg = round(min(90.0, step_deg / math.sin(math.radians(theta))), 1)
    for down in (-1, 0, 1):
        for across in (-1, 0, 1):
            if (down or across) and 0 < theta + down * step_deg < 180:
                yield round(theta + down * step_deg, 1), round((phi + across * sideways_deg) % 360, 1)
