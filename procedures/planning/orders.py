"""What a procedure wants swept on the present path."""

from dataclasses import dataclass
from typing import Literal

from bench.record.entries import Direction
from procedures.planning.gain import Gain
from procedures.planning.sweeps import Piece

# step: a repeat with more attenuation. timing: zero span in the middle of the piece, with its RBW.
Task = Literal["emission", "step", "floor", "timing"]


@dataclass(frozen=True)
class Order:
    task: Task
    gain: Gain
    direction_deg: Direction | None  # over the air, None is the whole sphere
    pieces: tuple[Piece, ...]
