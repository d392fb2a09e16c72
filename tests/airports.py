"""Random airports with mixed traffic and stepped costs: tiny ones, and ones with real tables."""

import random
from itertools import combinations

from alp_core import (
    Airport,
    Closure,
    Dependency,
    Flight,
    Instance,
    Pin,
    Runway,
    SeparationMatrix,
    SeparationTable,
    read_airport,
)
from alp_core.problem.rules import Rules
from alp_core.problem.separation import standard_table


def _steps(rng, rate, delays, rises):
    steps = []
    for delay in sorted(rng.sample(delays, rng.randint(0, 2))):
        rate += rng.choice(rises)
        steps.append((delay, rate))
    return steps


def _random_airport(rng, count, gaps):
    """The first runway takes everybody. Some airports have runways that are alike, and some not."""
    runways = [Runway("A")]
    for name in "BCD"[: count - 1]:
        use = rng.choice(["mixed", "mixed", "mixed", "arrivals", "departures"])
        runways.append(Runway(name, use, ["H"] * (rng.random() < 0.15)))
    patterns = [[rng.choice(gaps) for _ in range(4)] for _ in range(rng.randint(1, 2))]
    patterns += [["wake", 0, gaps[-1], "wake"]] * (rng.random() < 0.3)
    dependencies = [
        Dependency((one.name, other.name), *rng.choice(patterns))
        for one, other in combinations(runways, 2)
        if rng.random() < 0.75
    ]
    rng.shuffle(runways)
    return Airport(runways, dependencies)


def airport_case(seed, flights=(2, 6)):
    """Every rule at once, in numbers small enough for brute force. One-way zero gaps abound."""
    rng = random.Random(seed)
    count, runways = rng.randint(*flights), rng.choice([1, 2, 2, 2, 3, 3, 4])
    spread, departing = rng.choice([0, 1, 2]) * count // runways + 1, rng.choice([0, 0.5, 0.5, 0.8])
    rates, rooms = rng.choice([[1], [1, 2, 3], [0, 1, 5], [0.01, 0.37, 100]]), [3, 5, 8, 11]
    categories = rng.choice(["M", "HM"])
    traffic = []
    for number in range(count):
        target, rate = rng.randint(0, spread), rng.choice(rates)
        window = (target - rng.randint(0, 3), target, target + rng.choice(rooms))
        traffic.append(
            Flight(
                *(str(number + 1), *window, rng.choice(rates), rate, rng.choice(categories)),
                operation="D" if rng.random() < departing else "A",
                late_steps=_steps(rng, rate, [1, 2, 3, 5], [0, 1, 2, 20]),
            )
        )
    gaps = rng.choice([[1, 2, 3], [1, 2, 3], [2, 3], [1, 1, 5], [0, 1, 3]])
    size = count if rng.random() < 0.15 else 4
    minima = [[rng.choice(gaps) for _ in range(size)] for _ in range(size)]
    labels = ("arr H", "arr M", "dep H", "dep M")
    table = SeparationTable("own", labels, minima) if size == 4 else SeparationMatrix(minima)
    airport = _random_airport(rng, runways, rng.choice([[0, 0, 2], [0, "wake", 1, 3], [1, 2]]))

    def sometimes():
        return rng.random() < 0.15

    closures, pins, cap = [], [], rng.randint(1, 6) if sometimes() else None
    for _ in range(rng.randint(1, 3) * (sometimes() or sometimes())):
        start, to = rng.randint(-1, spread + 2), rng.choice([None, "arrivals", "departures"])
        closures.append(Closure(rng.choice(airport.names), start, start + rng.randint(1, 4), to))
    for flight in rng.sample(traffic, sometimes()):
        time = rng.randint(flight.earliest, flight.target + min(3, cap or 3))
        pins.append(Pin(flight.id, *rng.choice([("A", time), ("A", None), (None, time)])))
    return Instance(traffic, table), Rules(
        cross_separation=int(sometimes() and sometimes()),
        max_shift=rng.randint(0, 2) if sometimes() else None,
        closures=closures,
        pins=pins,
        airport=airport,
        buffer=1 if sometimes() else None,
        rate=rng.choice([1000, 1200, 1800]) if sometimes() else None,
        max_delay=cap,
    )


def crossing_steps(seed):
    """One queue of like flights, whose rates overtake each other as their delays grow."""
    rng = random.Random(seed)
    gap, traffic = rng.randint(1, 3), []
    for number in range(rng.randint(4, 6)):
        target, rate = rng.randint(0, 3), rng.randint(0, 4)
        window = (target - rng.randint(0, 2), target, rng.choice([3 + 3 * gap, 6 * gap]))
        steps = _steps(rng, rate, list(range(1, 3 * gap + 1)), [1, 2, 9])
        traffic.append(Flight(str(number), *window, rng.randint(0, 3), rate, "M", late_steps=steps))
    runways = rng.choice([1, 1, 2, 3])
    closures = [Closure(runway + 1, 0, 3) for runway in range(runways)] * (runways > 1)
    return Instance(traffic, SeparationTable("one", "M", [[gap]])), Rules(
        runways, closures=closures
    )


def one_way_ties(seed):
    """Close runways, on which a take-off may roll as another flight lands, but not just before."""
    rng = random.Random(seed)
    names, traffic = "ABC"[: rng.randint(2, 3)], []
    for number in range(rng.randint(4, 6)):
        target, operation = rng.randint(0, 2), rng.choice("AD")
        window = (target - rng.randint(0, 1), target, target + rng.randint(3, 7))
        traffic.append(Flight(str(number), *window, 1, rng.randint(1, 3), "M", operation=operation))
    table = SeparationTable("own", ("arr M", "dep M"), [[3, 2], [2, rng.randint(2, 3)]])
    dependencies = [
        Dependency(pair, rng.choice([0, "wake"]), *rng.sample([0, 2], 2), rng.choice([0, 1]))
        for pair in combinations(names, 2)
    ]
    return Instance(traffic, table), Rules(airport=Airport(map(Runway, names), dependencies))


def _busy_spell(rng, count, spread, early, operations="A"):
    traffic = []
    for number in range(count):
        target = rng.randint(0, spread)
        window = (target - rng.choice(early), target, target + rng.choice([6, 9, 12]))
        costs, wake = (rng.randint(0, 2), rng.choice([1, 2, 5])), rng.choice("HMM")
        operation = rng.choice(operations)
        traffic.append(Flight(str(number), *window, *costs, wake, operation=operation))
    return traffic


def _wake_table(rng, gaps, behind_a_heavy):
    labels = ("arr H", "arr M", "dep H", "dep M")
    rows = [behind_a_heavy if label.endswith("H") else gaps for label in labels]
    return SeparationTable("own", labels, [[rng.choice(row) for _ in labels] for row in rows])


def merged_streams(seed, flights=(4, 5)):
    """Runways that the bound takes as one lane, where a heavy holds up the flight after next."""
    rng = random.Random(seed)
    names, close = "ABC"[: rng.choice([2, 2, 2, 3])], rng.random() < 0.4
    stagger = rng.randint(1, 2)
    gaps = ("wake", 0, 2, "wake") if close else [rng.choice([stagger, 2]) for _ in range(4)]
    runways = [Runway(name) for name in names]
    if rng.random() < 0.3:
        runways[-1] = Runway(names[-1], rng.choice(["mixed", "arrivals"]), ["H"])
    airport = Airport(runways, [Dependency(pair, *gaps) for pair in combinations(names, 2)])
    count = rng.randint(*flights)
    traffic = _busy_spell(rng, count, 2 * count, [0, 2, 4], "AD" if close else "AAAD")
    return Instance(traffic, _wake_table(rng, [2, 3], [4, 6, 7])), Rules(airport=airport)


def lasting_chains(seed, flights=(3, 5)):
    """Flights that may land early, and that later ones hurry both directly and through others."""
    rng = random.Random(seed)
    runways, start = rng.choice([1, 2, 2, 3]), rng.randint(-3, 6)
    count = rng.randint(*flights)
    traffic = _busy_spell(rng, count, 2 * count // runways, [0, 4, 6])
    return Instance(traffic, _wake_table(rng, [1, 2, 3], [1, 5, 7])), Rules(
        runways,
        cross_separation=rng.randint(0, 2),
        max_shift=rng.choice([None, None, 0, 1]),
        closures=[Closure(1, start, start + rng.randint(2, 4))] * (rng.random() < 0.3),
    )


def idle_runways(seed, flights=(4, 5)):
    """Cheap flights that nearly fit into the time for which a runway waits for a dear one."""
    rng = random.Random(seed)
    traffic = []
    for number in range(count := rng.randint(*flights)):
        dear = number % 2
        target = rng.randint(2, 2 * count) if dear else rng.randint(0, count)
        window = (target - rng.randint(0, 1), target, target + (3 if dear else 16))
        rate, wake = 30 if dear else rng.randint(0, 1), rng.choice("HM")
        steps = [(rng.randint(1, 4), rate + 1)] * (rng.random() < 0.3)
        operation = rng.choice("AD")
        traffic.append(
            Flight(str(number), *window, 9, rate, wake, operation=operation, late_steps=steps)
        )
    airport = _random_airport(rng, rng.choice([1, 1, 2]), [0, 1, "wake"])
    return Instance(traffic, _wake_table(rng, [1, 2, 3], [1, 2, 6])), Rules(airport=airport)


def hidden_wakes(seed, flights=(4, 5)):
    """Independent runways, where a take-off fits into the gap behind a heavy with time to spare."""
    rng = random.Random(seed)
    runways, count, start = rng.choice([1, 1, 2]), rng.randint(*flights), rng.randint(0, 6)
    traffic = _busy_spell(rng, count, 2 * count // runways, [0, 1, 3], "AAD")
    minima = [[rng.choice([1, 2, 2]) for _ in range(4)] for _ in range(4)]
    minima[0][:2], minima[2][3] = (rng.randint(3, 5), rng.randint(5, 7)), rng.randint(2, 5)
    table = SeparationTable("own", ("arr H", "arr M", "dep H", "dep M"), minima)
    closures = [Closure(1, start, start + rng.randint(2, 4))] * (rng.random() < 0.3)
    return Instance(traffic, table), Rules(runways, closures=closures)


def last_chances(seed, flights=(4, 5)):
    """Cheap flights that need a long gap, and are best left to the very end of their windows."""
    rng = random.Random(seed)
    traffic, count = [], rng.randint(*flights)
    for number in range(count):
        cheap, target = number % 3 == 0, rng.randint(0, count)
        window = (target - rng.randint(0, 1), target, target + rng.randint(3, 6) + 6 * (not cheap))
        traffic.append(Flight(str(number), *window, 3, 1 if cheap else 9, "M" if cheap else "H"))
    table = SeparationTable("own", "HM", [[rng.randint(2, 3), rng.randint(4, 6)], [2, 2]])
    return Instance(traffic, table), Rules(rng.choice([2, 2, 3]), rng.choice([0, 0, 1]))


AIRPORT_FAMILIES = {
    "crossing steps": crossing_steps,
    "one-way ties": one_way_ties,
    "merged streams": merged_streams,
    "lasting chains": lasting_chains,
    "idle runways": idle_runways,
    "hidden wakes": hidden_wakes,
    "last chances": last_chances,
}


def rush(seed, flights=(11, 14)):
    """Real tables, layouts and euros in a short rush, where the engine's bound bites."""
    rng = random.Random(seed)
    count = rng.randint(*flights)
    airport = read_airport(rng.choice(["single", "segregated", "staggered", "close"]))
    if rng.random() < 0.3:
        airport = _random_airport(rng, rng.randint(2, 3), [0, 0, "wake", 30, 60])
    spread, early = rng.choice([50, 80]) * count // len(airport.runways), rng.choice([0, 30, 60])
    types = {"H": ["B744", "A332"], "M": ["A320", "B738", "E190", "AT72"], "L": ["C510"]}
    traffic = []
    for number in range(count):
        target, wake, rate = rng.randint(0, spread), rng.choice("HMMMML"), rng.randint(1, 3)
        traffic.append(
            Flight(
                *(str(number), target - early, target, target + rng.choice([600, 900])),
                *(rng.randint(0, 2), rate, wake, rng.choice(types[wake])),
                operation=rng.choice("AAD"),
                late_steps=_steps(rng, rate, [30, 60, 120, 200], [1, 2, 5]),
            )
        )
    start, to = rng.randint(0, spread), rng.choice([None, "arrivals", "departures"])
    return Instance(traffic, standard_table(rng.choice(["classic", "icao"]))), Rules(
        airport=airport,
        closures=[Closure(1, start, start + 150, to)] * (rng.random() < 0.25),
        rate=rng.choice([None, None, 40]),
        costs=rng.choice(["file", "file", "euro", "delay"]),
    )
