"""How to solve: the method, its solver and their parameters."""

from dataclasses import dataclass
from numbers import Integral

from alp_core.problem.errors import InputError

FCFS_ORDERS = ("target", "appearance")
OBJECTIVES = ("cost", "worst-delay", "throughput")
_LONGEST_TIME_LIMIT = 7 * 86_400


@dataclass(frozen=True)
class Settings:
    """`solver` None takes the method's default. `strengthen` False gives F5 as published."""

    method: str = "auto"
    solver: str | None = None
    time_limit: float = 30.0
    seed: int = 0
    window: int = 25
    overlap: int = 15
    fcfs_order: str = "target"
    allow_overrun: bool = False
    strengthen: bool = True
    threads: int = 2
    objective: str = "cost"

    def __post_init__(self) -> None:
        if not 0 < self.time_limit <= _LONGEST_TIME_LIMIT:
            raise InputError(
                f"The time limit must be above 0 s and at most a week, not {self.time_limit:g} s."
            )
        for name, least in (("seed", 0), ("window", 1), ("overlap", 0), ("threads", 1)):
            value = getattr(self, name)
            if not (isinstance(value, Integral) and least <= int(value) < 2**31):
                raise InputError(
                    f"The {name} must be a whole number from {least} to {2**31 - 1}, not {value}."
                )
        if self.overlap >= self.window:
            raise InputError(
                f"The overlap ({self.overlap}) must be smaller than the window ({self.window})."
            )
        if self.objective not in OBJECTIVES:
            raise InputError(
                f"The objective is cost, worst-delay or throughput, not '{self.objective}'."
            )
        if self.fcfs_order not in FCFS_ORDERS:
            raise InputError(
                f"The FCFS order is {' or '.join(FCFS_ORDERS)}, not '{self.fcfs_order}'."
            )
