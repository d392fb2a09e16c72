"""Separation that would make a plan absurd: of a few seconds, or the wrong way round."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from alp_core.formats.traffic.wake_words import table_letters
from alp_core.problem.aircraft.names import known_type
from alp_core.problem.arrays import Floats
from alp_core.problem.clock import exact_duration
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.instance import Instance
from alp_core.problem.separation import SCHEMES, SeparationTable

_FEW_SECONDS = 15
_HEAVINESS = dict(zip("JHML", (6, 5, 3, 1), strict=True))
_HEAVINESS |= dict(zip("ABCDEF", (6, 5, 4, 3, 2, 1), strict=True))
_OTHER_TABLE = Remedy("Choose another table", "separation")


def check_separation(instance: Instance, findings: Findings) -> None:
    """Warn of what bears on these flights. Plain numbers have no unit, so none is too few."""
    table = instance.separation
    if len(instance) < 2 or (isinstance(table, SeparationTable) and table.name in SCHEMES):
        return
    class_of, minima = instance.separation_classes
    used = np.unique(class_of)
    gaps = minima[np.ix_(used, used)]
    # The diagonal of a table by flight is filler.
    gaps = gaps[~np.diag(np.bincount(class_of)[used] == 1)]
    if instance.clock and gaps.max() < _FEW_SECONDS:
        findings.warn(
            f"No separation is over {gaps.max():g} s. If the values are minutes or miles, say so "
            "in the table's corner or in a title, such as 'minutes' or 'NM'.",
            _OTHER_TABLE,
        )
    _check_direction(instance, findings)


def heaviness(labels: Sequence[str]) -> list[int]:
    """0 where a label does not show it."""
    return [_HEAVINESS.get(letter or "", 0) for letter in table_letters(labels)]


def reversed_pairs(minima: Floats, ranks: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Where a lighter aircraft follows a heavier one sooner than the reverse."""
    return np.asarray((ranks[:, None] > ranks) & (ranks > 0) & (minima < minima.T))


def _check_direction(instance: Instance, findings: Findings) -> None:
    table, (class_of, minima) = instance.separation, instance.separation_classes
    is_table = isinstance(table, SeparationTable)
    wakes = list({flight.wake or "" for flight in instance.flights})
    labels = list(table.categories) if isinstance(table, SeparationTable) else wakes
    rank_of = dict(zip(labels, heaviness(labels), strict=True))
    kinds = {}
    for flight, place in zip(instance.flights, class_of.tolist(), strict=True):
        known = known_type(flight.aircraft_type)
        rank = rank_of.get(flight.wake or "") or (_HEAVINESS[known.icao] if known else 0)
        kinds[place, rank, flight.departs] = flight.wake or flight.aircraft_type
    places, ranks, departs = np.array(list(kinds)).T
    gaps, alike = minima[np.ix_(places, places)], departs[:, None] == departs
    wrong, right = (reversed_pairs(each, ranks) & alike for each in (gaps, gaps.T))
    # A matrix by flight may have other causes for an odd pair, such as routes.
    if wrong.sum() > (0 if is_table else right.sum()):
        heavy, light = np.unravel_index(np.argmax(wrong * (gaps.T - gaps)), gaps.shape)
        names = list(kinds.values())
        short, long = (exact_duration(g[heavy, light], instance.clock) for g in (gaps, gaps.T))
        findings.warn(
            f"The separation lets {names[light]} follow {names[heavy]} after {short}, "
            f"but the reverse needs {long}. "
            "If its rows are the followers, say so in the corner: 'follower/leader'.",
            _OTHER_TABLE,
        )
