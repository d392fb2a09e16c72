"""What a replay returns: every update, the plan as flown, and the costs of its rivals."""

import math
from dataclasses import asdict, dataclass
from typing import Any, Literal

from alp_core.live.spread import DayFigures, Spread, over_days
from alp_core.problem.live import Action
from alp_core.problem.schedule import Landing, Schedule


@dataclass(frozen=True)
class Update:
    """One step of a replay.

    Attributes:
        time: When it was taken.
        landings: The flights that it added, or gave another time or runway, in time order.
        moves: How many of those had another time before.
        displacement: What its moves cost.
        overrun: The time by which its `landings` pass their latest times, in all.
        proven: Whether no plan for this step is better.
        action: The user's own, from a scenario, if that is what the step answers.
    """

    time: float
    landings: tuple[Landing, ...]
    moves: int
    displacement: float
    overrun: float
    proven: bool
    action: Action | None = None


@dataclass(frozen=True)
class Replay:
    """A day planned as its flights appeared.

    Attributes:
        status: "feasible"; "overrun" if a flight passed its latest time or the cap on delay;
            "infeasible" if no plan keeps the pins and permitted runways; "unknown" if it was
            stopped. The last two have no cost and no landings.
        runways: How many there were.
        freeze: The one in force.
        updates: Every step, in order.
        schedule: The final plan, which has passed the validator, or None.
        fcfs_cost: Of first come, first served in target order. None if it cannot keep the rules.
        fcfs_status: "feasible" or "overrun", or None.
        foresight_cost: Of the best plan found knowing the whole day. None if it was left out.
        foresight_status: "optimal", "feasible" or "overrun", as in a `Result`, or None.
        seconds: How long all this took.
        notes: Sentences on whatever ran differently from what was asked.
        warnings: Sentences on overruns and lost days.
        stopped: Whether it ended early: by `stop`, or because a day was lost.
        days: With several `runs`, each one's figures. All the above describe the first.
    """

    status: Literal["feasible", "overrun", "infeasible", "unknown"]
    runways: int
    freeze: float
    updates: tuple[Update, ...] = ()
    schedule: Schedule | None = None
    fcfs_cost: float | None = None
    fcfs_status: str | None = None
    foresight_cost: float | None = None
    foresight_status: str | None = None
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    stopped: bool = False
    days: tuple[DayFigures, ...] = ()

    @property
    def landings(self) -> tuple[Landing, ...]:
        """The final plan, as in a `Result`."""
        return () if self.schedule is None else self.schedule.landings

    @property
    def cost(self) -> float | None:
        """Of the final plan, without displacement."""
        return None if self.schedule is None else round(self.schedule.cost, 9)

    @property
    def displacement(self) -> float:
        """What all moves cost, whatever the stability."""
        return round(math.fsum(update.displacement for update in self.updates), 9)

    @property
    def moves(self) -> int:
        """How often a planned time changed."""
        return sum(update.moves for update in self.updates)

    @property
    def over_days(self) -> dict[str, Spread | None]:
        """By figure, the `mean` of `days`, its 95 % interval from `low` to `high`, and `p90`."""
        return over_days(self.days)

    def to_dict(self) -> dict[str, Any]:
        """What `alp replay --json` prints: plain values only."""
        document: dict[str, Any] = {
            "status": self.status,
            "runways": self.runways,
            "freeze": self.freeze,
            "cost": self.cost,
            "displacement": self.displacement,
            "moves": self.moves,
            "fcfs_cost": self.fcfs_cost,
            "fcfs_status": self.fcfs_status,
            "foresight_cost": self.foresight_cost,
            "foresight_status": self.foresight_status,
            "seconds": round(self.seconds, 3),
            "stopped": self.stopped,
            "notes": list(self.notes),
            "warnings": list(self.warnings),
            "landings": list(map(asdict, self.landings)),
            "updates": [
                asdict(update) | {"landings": list(map(asdict, update.landings))}
                for update in self.updates
            ],
        }
        if self.days:
            spreads = self.over_days.items()
            document["over_days"] = {name: each and asdict(each) for name, each in spreads}
            document["days"] = list(map(asdict, self.days))
        return document
