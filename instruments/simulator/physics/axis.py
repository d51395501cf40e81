"""One motorised axis, moving on the virtual clock."""

from instruments.simulator.physics.world import World
from instruments.simulator.scenario.equipment import AxisSetup

_SETTLING_S = 0.5
_POLLS_BUSY = 1


class Axis:
    """A move advances when it is polled, so a client that does not wait measures in the wrong place."""

    def __init__(self, world: World, name: str, setup: AxisSetup, degrees_per_second: float) -> None:
        self._world = world
        self._name = name
        self._travel_deg = setup.limits
        self._degrees_per_second = degrees_per_second
        self._target_deg: float | None = None
        self._polls_left = 0
        self._jams = False
        self._label_deg = 0.0
        self.lower_deg, self.upper_deg = setup.limits
        self.jammed = False
        self.at_hard_limit = False
        start_deg = world.angles_deg[name] if setup.start is None else setup.start
        world.angles_deg[name] = min(max(start_deg, self.lower_deg), self.upper_deg)

    @property
    def moving(self) -> bool:
        return self._target_deg is not None

    @property
    def position_deg(self) -> float:
        return self._world.angles_deg[self._name] + self._label_deg

    def relabel(self, position_deg: float) -> None:
        self._label_deg = position_deg - self._world.angles_deg[self._name]

    def allows(self, position_deg: float) -> bool:
        return self.lower_deg <= position_deg <= self.upper_deg

    def seek(self, position_deg: float, *, jams: bool = False) -> None:
        self._target_deg = position_deg - self._label_deg
        self._polls_left = _POLLS_BUSY
        self._jams = jams

    def stop(self) -> None:
        self._target_deg = None

    def poll(self) -> bool:
        """Let time pass, and say whether it is still moving."""
        if self._target_deg is None:
            return False
        here_deg = self._world.angles_deg[self._name]
        if self._polls_left:
            self._polls_left -= 1
            self._move((here_deg + self._target_deg) / 2)
            return True
        if self._jams:
            self.jammed = True
        else:
            self._move(self._target_deg)
        self._world.clock_s += _SETTLING_S
        self._target_deg = None
        return False

    def _move(self, wanted_deg: float) -> None:
        reached_deg = min(max(wanted_deg, self._travel_deg[0]), self._travel_deg[1])
        self.at_hard_limit |= reached_deg != wanted_deg
        self._world.clock_s += (
            abs(reached_deg - self._world.angles_deg[self._name]) / self._degrees_per_second
        )
        self._world.angles_deg[self._name] = reached_deg
