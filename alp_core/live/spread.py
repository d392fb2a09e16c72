"""Figures over many days: means with confidence intervals, and the 90th-percentile day."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

CONFIDENCE = 0.95
FIGURES = ("fcfs_cost", "cost", "saving", "displacement", "moves", "foresight_cost")


@dataclass(frozen=True)
class DayFigures:
    """Of one drawn day, as in a `Replay`. `saving` is `fcfs_cost` less `cost`."""

    status: str
    cost: float | None
    displacement: float
    moves: int
    fcfs_cost: float | None
    fcfs_status: str | None
    saving: float | None
    foresight_cost: float | None
    foresight_status: str | None
    unproven_steps: int


@dataclass(frozen=True)
class Spread:
    """`low` to `high` is the confidence interval of the mean. One day gives none."""

    mean: float
    low: float | None
    high: float | None
    p90: float


def over_days(days: Sequence[DayFigures]) -> dict[str, Spread | None]:
    """None for a figure that some day lacks, so that all are of the same days."""
    columns = {figure: [getattr(day, figure) for day in days] for figure in FIGURES}
    return {
        figure: spread_of(values) if values and None not in values else None
        for figure, values in columns.items()
    }


def spread_of(values: Sequence[float]) -> Spread:
    mean, p90 = float(np.mean(values)), float(np.quantile(values, 0.9, method="inverted_cdf"))
    if len(values) < 2:
        return Spread(mean, None, None, p90)
    half = student_t(len(values) - 1) * float(np.std(values, ddof=1)) / math.sqrt(len(values))
    return Spread(mean, mean - half, mean + half, p90)


def student_t(freedom: int) -> float:
    """The two-sided quantile. With t = √freedom × tan θ, the density is cos θ ^ (freedom − 1)."""
    angle = np.linspace(0, min(math.pi / 2, 10 / math.sqrt(freedom)), 20_001)
    density = np.cos(angle) ** (freedom - 1)
    mass = np.append(0, np.cumsum(density[1:] + density[:-1]))
    return math.sqrt(freedom) * math.tan(np.interp(CONFIDENCE * mass[-1], mass, angle))
