"""F3, time-indexed after Faye (2015): z_atr says that a lands at tick t on runway r.

Packing rows allow one landing among ticks that are too close together. They are written with the
running sums w_atr = Σ_{u ≤ t} z_aur, so that a stretch of any length takes two entries.
"""

import numpy as np

from alp_core.mip.landing import LandingModel
from alp_core.mip.model import Kind, Term, require_size
from alp_core.mip.pairs import counting_up, near_pairs
from alp_core.problem.arrays import Ints
from alp_core.solver_model.task import Task


def build(task: Task) -> LandingModel:
    a, b = near_pairs(task, "F3", task.runways)
    widths = task.latest - task.earliest + 1
    overlaps = np.minimum(task.latest[a], task.latest[b]) - task.earliest[b] + task.gaps.reach
    require_size("F3", (3.0 * widths.sum(dtype=float) + overlaps.sum(dtype=float)) * task.runways)
    model = LandingModel(task)
    grid = _Grid(model, widths)

    # Whoever follows, a flight holds its runway for its least separation.
    held = task.gaps.minima.min(axis=1)[task.gaps.wake]
    flight = np.repeat(np.arange(len(task)), (widths + held - 1) * (held > 0))
    tick = task.earliest[flight] + counting_up((widths + held - 1) * (held > 0))
    moments, moment = np.unique(tick, return_inverse=True)
    signs, sums = zip(*grid.between(flight, tick - held[flight], tick), strict=True)
    rows = moment[:, None] * task.runways + np.arange(task.runways)
    ones = np.ones(len(moments) * task.runways)
    model.sums(rows, np.stack(signs), np.stack(sums), -np.inf, ones)

    # a at u and b at v clash if −S_ba < v − u < S_ab. Slide two stretches that clash throughout.
    s_ab, s_ba = model.gap(a, b), model.gap(b, a)
    covered = (s_ab == held[a]) & (s_ba == held[b]) & (s_ab > 0) & (s_ba > 0)
    width_a = np.clip(s_ab, 1, np.maximum(1, s_ab + s_ba - 1))
    width_b, offset = s_ab + s_ba - width_a, s_ab - width_a
    first = np.maximum(task.earliest[a], task.earliest[b] - offset)
    last = np.minimum(task.latest[a] + width_a, task.latest[b] + width_b - offset) - 1
    counts = np.maximum(last - first + 1, 0) * (~covered & (width_b > 0))
    pair = np.repeat(np.arange(len(a)), counts)
    end_a = first[pair] + counting_up(counts)
    end_b = end_a + offset[pair]
    model.rows(
        *grid.between(a[pair], end_a - width_a[pair], end_a),
        *grid.between(b[pair], end_b - width_b[pair], end_b),
        at_most=1,
    )
    model.add_order_rules(a, b)
    return model


class _Grid:
    """z and w, tied to the shared x and y."""

    def __init__(self, model: LandingModel, widths: Ints) -> None:
        task = self.task = model.task
        self.first = widths.cumsum() - widths
        flights = np.arange(len(task))
        flight = np.repeat(flights, widths)
        tick = task.earliest[flight] + counting_up(widths)
        z = model.binaries((len(tick), task.runways))
        w = self.w = model.variables(Kind.TICKS, np.zeros(z.shape), 1)
        continues = (tick > task.earliest[flight]).astype(np.int64)[:, None]
        model.rows((1, w), (-continues, np.roll(w, 1, axis=0)), (-1, z), at_least=0, at_most=0)
        model.rows((1, w[self.first + widths - 1]), (-1, model.y), at_least=0, at_most=0)
        # α and β each sum over z, which is what makes the relaxation tight.
        late = np.repeat(tick - task.target[flight], task.runways)
        row = np.append(np.repeat(flight, task.runways), flights)
        for deviation, total in ((-late, model.alpha), (late, model.beta)):
            weights = np.append(deviation.clip(0), -np.ones(len(task)))
            model.sums(row, weights, np.append(z, total), np.zeros(len(task)), 0)

    def between(self, flight: Ints, after: Ints, until: Ints) -> list[Term]:
        """Terms for "lands at after < t ≤ until", for each runway."""
        earliest, latest = self.task.earliest[flight], self.task.latest[flight]
        return [
            (
                sign * (tick >= earliest)[:, None],
                self.w[self.first[flight] + np.clip(tick, earliest, latest) - earliest],
            )
            for sign, tick in ((1, until), (-1, after))
        ]
