"""What a solve returns."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Literal

from alp_core.problem.clock import plain_number
from alp_core.problem.schedule import Landing, Schedule
from alp_core.problem.trace import ModelSize, ProgressPoint, Step

if TYPE_CHECKING:
    import pandas

Status = Literal["optimal", "feasible", "overrun", "infeasible", "unknown"]

_FRAME_COLUMNS = {
    "id": "str",
    "runway": "int64",
    **dict.fromkeys(("time", "earliest", "target", "latest", "deviation", "cost"), "float64"),
    **dict.fromkeys(("wake", "aircraft_type", "operation", "runway_name", "airline"), "str"),
}


def relative_gap(cost: float | None, bound: float | None) -> float | None:
    if cost is None or bound is None:
        return None
    return (cost - bound) / cost if cost > 0 else 0.0


@dataclass(frozen=True)
class Result:
    """What `solve` found, and how sure it is.

    Attributes:
        status: "optimal" and "infeasible" are proven. "feasible" is valid but unproven,
            "overrun" is separated but past a latest time, and "unknown" has no plan and no proof.
        method: The method that was asked for.
        solver: The solver that did the work, which may have stood in for the one asked for.
        runways: How many there were.
        schedule: The plan, or None. `landings` and `to_frame()` list it.
        bound: No plan costs less. None where the method gives none.
        seconds: How long the solve took.
        notes: Sentences on whatever ran differently from what was asked.
        stopped: Whether `stop` ended it early.
        progress: The cost and the bound over time.
        steps: The windows of relax-and-fix and fix-and-optimize.
        model_size: Of the mixed-integer model, if one was built.
    """

    status: Status
    method: str
    solver: str | None
    runways: int
    schedule: Schedule | None
    bound: float | None
    seconds: float
    notes: tuple[str, ...] = ()
    stopped: bool = False
    progress: tuple[ProgressPoint, ...] = ()
    steps: tuple[Step, ...] = ()
    model_size: ModelSize | None = None

    @property
    def cost(self) -> float | None:
        """What landing early and late costs in all, or None without a plan."""
        return None if self.schedule is None else round(self.schedule.cost, 9)

    @property
    def gap(self) -> float | None:
        """The share of the cost that the bound leaves open: 0.01 is 1 %."""
        return relative_gap(self.cost, self.bound)

    @property
    def landings(self) -> tuple[Landing, ...]:
        """Each flight's `id`, `runway` (from 1), `time`, `operation` and `runway_name`, by time."""
        return () if self.schedule is None else self.schedule.landings

    def faults(self) -> list[str]:
        """What the validator holds against this result. Only "overrun" may pass latest times."""
        if (self.schedule is None) != (self.status in ("infeasible", "unknown")):
            return [f"The status {self.status} does not match the landings."]
        return [
            violation.message
            for violation in (self.schedule.violations if self.schedule else ())
            if not (violation.kind == "overrun" and self.status == "overrun")
        ]

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each landing, in time order; none without a plan.

        The columns are id, runway, time, earliest, target, latest, deviation (time less target),
        cost, wake, aircraft_type, operation, runway_name and airline. Times are numbers, as in
        `landings`.
        """
        import pandas  # slow to import

        rows = []
        for landing in self.landings:
            assert self.schedule is not None
            instance, time = self.schedule.instance, landing.time
            flight = instance.flights[instance.index_of[landing.id]]
            window = (flight.earliest, flight.target, flight.latest)
            outcome = (plain_number(time - flight.target), round(flight.cost_at(time), 9))
            names = (flight.wake, flight.aircraft_type, flight.operation, landing.runway_name)
            rows.append(
                (flight.id, landing.runway, time, *window, *outcome, *names, flight.airline)
            )
        return pandas.DataFrame(rows, columns=list(_FRAME_COLUMNS)).astype(_FRAME_COLUMNS)

    def to_dict(self) -> dict[str, Any]:
        """What `alp solve --json` prints: plain values only."""
        return {
            "status": self.status,
            "method": self.method,
            "solver": self.solver,
            "runways": self.runways,
            "cost": self.cost,
            "bound": self.bound,
            "gap": self.gap,
            "seconds": round(self.seconds, 3),
            "stopped": self.stopped,
            "notes": list(self.notes),
            "landings": [asdict(landing) for landing in self.landings],
        }
