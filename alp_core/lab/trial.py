"""One run of a study: what was asked, and what came of it."""

from dataclasses import dataclass

from alp_core.problem.result import relative_gap
from alp_core.problem.settings import Settings
from alp_core.problem.trace import ModelSize, ProgressPoint

STRENGTHENED = "f5+"  # in a study, plain "f5" is F5 as published
_SHORT_NAMES = {
    "auto": "Auto",
    "f4": "F4a",
    "f4b": "F4b",
    "f5": "F5 as published",
    STRENGTHENED: "F5 strengthened",
}


def short_name(method: str) -> str:
    return _SHORT_NAMES.get(method, method.upper().replace("-", "+"))


def study_method(settings: Settings) -> str:
    """The method as a study calls it, which tells F5's two forms apart."""
    return STRENGTHENED if settings.method == "f5" and settings.strengthen else settings.method


@dataclass(frozen=True)
class Case:
    traffic: str  # its name, for people
    digest: str  # its content and rules, so that a change is not mistaken for a finished case
    runways: int
    method: str
    solver: str
    time_limit: float
    seed: int = 0
    window: int | None = None
    overlap: int | None = None
    objective: str = Settings.objective

    @property
    def problem(self) -> str:
        aim = f", {self.objective}" * (self.objective != Settings.objective)
        return f"{self.traffic}, R={self.runways}{aim}"

    @property
    def contender(self) -> str:
        name = short_name(self.method)
        solver = "" if self.solver == "builtin" else f" on {self.solver}"
        return (
            name + solver + ("" if self.window is None else f", W={self.window} O={self.overlap}")
        )


@dataclass(frozen=True)
class Trial:
    """`status` is a Result's, or "failed" with the cause in `notes`.

    `objective_value` is the worst delay or the time of the last movement, where that came first.
    """

    case: Case
    status: str
    cost: float | None = None
    bound: float | None = None
    seconds: float = 0.0
    size: ModelSize | None = None
    relaxation: float | None = None
    progress: tuple[ProgressPoint, ...] = ()
    notes: tuple[str, ...] = ()
    objective_value: float | None = None

    @property
    def valid_cost(self) -> float | None:
        return self.cost if self.status in ("optimal", "feasible") else None

    @property
    def gap(self) -> float | None:
        return relative_gap(self.cost, self.bound)
