"""What a replay is asked: the day, and how far ahead it may know and change things."""

from dataclasses import dataclass

from alp_core.problem.clock import format_time, plain_number
from alp_core.problem.errors import RefusedError
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.limits import TIME_NOISE
from alp_core.problem.live import USUAL_HORIZON, Action, LiveSetup
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings

USUAL_FREEZE = 600.0


def require_cost_objective(objective: str) -> None:
    if Settings(objective=objective).objective != "cost":
        raise RefusedError(
            f"A replay cannot keep the objective {objective}, which needs the whole day. Use the "
            "objective cost; a cap on delay can go with it."
        )


def freeze_of(instance: Instance, asked: float | None) -> float:
    return next(each for each in (asked, instance.freeze, USUAL_FREEZE) if each is not None)


@dataclass(frozen=True)
class Question:
    """`replay` explains these. `eta_errors` are by how much each first estimate is off."""

    instance: Instance
    rules: Rules
    horizon: float = USUAL_HORIZON
    freeze: float = USUAL_FREEZE
    stability: float = 1.0
    time_limit: float | None = None
    eta_errors: tuple[float, ...] = ()
    actions: tuple[Action, ...] = ()

    @classmethod
    def of(cls, scenario: Scenario, time_limit: float | None = None) -> "Question":
        instance, live = scenario.instance, scenario.live
        freeze = freeze_of(instance, live.freeze)
        return cls(
            instance,
            scenario.rules,
            live.horizon,
            freeze,
            live.stability,
            time_limit,
            (),
            live.actions,
        )

    def __post_init__(self) -> None:
        LiveSetup(self.horizon, self.freeze, self.stability, self.actions)  # refuses bad ones
        if self.time_limit is not None:
            Settings(time_limit=self.time_limit)  # refuses a bad one
        self.rules.check_against(self.instance)
        for pin in self.rules.pins:
            appears = self.appearance(self.instance.flights[self.instance.index_of[pin.flight]])
            if pin.time is not None and pin.time < appears - TIME_NOISE:
                raise RefusedError(
                    f"A replay cannot keep the pin of flight {pin.flight} at "
                    f"{self.shown(pin.time)}: the flight only appears at {self.shown(appears)}."
                )

    def appearance(self, flight: Flight) -> float:
        given = flight.appearance
        return plain_number(flight.target - self.horizon if given is None else given)

    def shown(self, time: float) -> str:
        return format_time(time, self.instance.clock)
