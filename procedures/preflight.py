"""What `check` and `run` both do before anything is measured."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from bench.inputs.bench_file import Bench
from bench.inputs.setup import Setup
from bench.masks.scope import require_block_in_scope
from bench.rf.path import RfPath
from procedures.control import traceability
from procedures.control.itinerary import Itinerary
from procedures.control.rehearsal import with_its_jobs
from procedures.control.rig import Rig
from procedures.control.simulation import rewired
from procedures.planning import paths as path_rules
from procedures.planning.sphere_route import positioner_for_sphere
from procedures.planning.sweeps import SweepPlanner
from reports.publish import check_plan

if TYPE_CHECKING:
    from instruments.simulator import Simulator


@dataclass(frozen=True)
class Preflight:
    setup: Setup
    bench: Bench  # as it is to be driven: with a simulator, its addresses and commands are replaced
    paths: Sequence[RfPath]

    @classmethod
    def of(cls, setup: Setup, simulator: "Simulator | None", *, rehearse: bool = False) -> "Preflight":
        """Everything that the files alone can show."""
        paths = path_rules.require_measurable(setup)
        if paths[0].radiated:
            positioner_for_sphere(setup)
            require_block_in_scope(setup.plan, setup.sources)
        check_plan(setup)
        assert setup.bench is not None
        if simulator is None:
            return cls(setup, setup.bench, paths)
        bench = rewired(setup, simulator, [path.name for path in paths])
        return cls(setup, with_its_jobs(bench, setup.bench, len(paths)) if rehearse else bench, paths)

    @property
    def itinerary(self) -> Itinerary:
        return Itinerary(self.setup, self.bench, self.paths)

    @property
    def roles(self) -> tuple[str, ...]:
        return "analyser", "switch", "positioner" if self.paths[0].radiated else "power_meter"

    @property
    def _meter_path(self) -> RfPath | None:
        return path_rules.meter_path(self.setup) if "power_meter" in self.roles else None

    def headroom_db(self, rig: Rig) -> dict[str, float]:
        """Refuse a path that could damage its instrument. Returns what each has to spare."""
        stated_dbm = path_rules.analyser_entry(self.setup).max_input_dbm
        safe_dbm = min(rig.analyser.limits.max_input_dbm, 1e3 if stated_dbm is None else stated_dbm)
        spare_db = {
            one.name: path_rules.require_safe_input(self.setup, one, "analyser", safe_dbm)
            for one in self.paths
        }
        for one in self.paths:
            path_rules.require_reference_level(self.setup, one, rig.analyser.limits.highest_reference_dbm)
        meter, path = self.bench.instruments.power_meter, self._meter_path
        if rig.meter and meter and path:
            # A meter's limit is that of its sensor, which only the lab may know.
            safe_dbm = rig.meter.max_input_dbm if meter.max_input_dbm is None else meter.max_input_dbm
            spare = path_rules.require_safe_input(self.setup, path, "power meter", safe_dbm)
            spare_db[path.name] = min(spare, spare_db.get(path.name, spare))
        return spare_db

    def calibration_problems(self, rig: Rig) -> list[traceability.Problem]:
        paths = [*self.paths, *filter(None, [self._meter_path])]
        identities = {role: instrument.identity for role, instrument in rig.instruments.items()}
        return [
            *traceability.overdue(self.bench.instruments, self.roles, paths, datetime.date.today()),
            *traceability.wrong_serials(self.bench.instruments, identities),
        ]

    def planner(self, rig: Rig) -> SweepPlanner:
        limits = rig.analyser.limits
        if limits.max_frequency_hz < self.setup.mask.reach_hz[1]:
            problem = f"this analyser ends at {limits.max_frequency_hz / 1e9:g} GHz, below the mask"
            raise self.setup.sources.error(
                "bench", ("instruments", "analyser"), problem, "Use another analyser."
            )
        return SweepPlanner(
            self.setup, limits, limits.can_gate and path_rules.analyser_entry(self.setup).frame_trigger
        )
