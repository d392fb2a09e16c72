"""Mixed traffic on dependent runways, and stepped costs."""

from itertools import groupby

from alp_core import read, read_airport
from benchmarks.measure import COLUMNS, DATA, Measured, header, measure, reference, row, verdict

_SECONDS = 10
_BASELINE_EVERY = 5  # of the published cases
_ORLY_STEPS = {"late_cost@300": "cost_900", "late_cost@900": "cost_1800"}


def _mixed_case(case: dict[str, str], **options: object) -> Measured:
    airport = read_airport(DATA / "mixed" / "airports" / case["airport"])
    instance = read(DATA / "mixed" / "traffic" / case["file"], separation="classic")
    return measure(instance, len(airport.runways), airport=airport, time_limit=_SECONDS, **options)


def mixed() -> None:
    header("Case", "Known before", *COLUMNS)
    runs = []
    for case in reference("mixed"):
        runs.append((case, run := _mixed_case(case)))
        row((case["file"], f"{case['best']} {case['state']}", *run.cells))

    header("Family", "Airport", "Cases", "Proven", "At or below the known", "In all s", "Slowest s")
    for (family, airport), group in groupby(
        runs, lambda each: (each[0]["file"].rpartition("_")[0], each[0]["airport"])
    ):
        cases, own = zip(*group, strict=True)
        seconds, proven = [run.seconds for run in own], sum(r.status == "optimal" for r in own)
        reached = sum(run.reaches(case["best"]) for case, run in zip(cases, own, strict=True))
        row((family, airport, len(own), proven, reached, sum(seconds), max(seconds)))

    published = [(case, run) for case, run in runs if case["published_seconds"]]
    proofs = [run.status == "optimal" and run.reaches(case["best"]) for case, run in published]
    figures = f"{sum(run.seconds for _, run in published):.1f} s in all."
    verdict(f"the {len(published)} published optima proven, in {_SECONDS} s each", proofs, figures)
    verdict("every best found reached", [run.reaches(case["best"]) for case, run in runs])

    header("Case", "Optimum", "Our proof s", "F5 as published: cost", "Its bound", "Its s")
    for case, run in published[::_BASELINE_EVERY]:
        baseline = _mixed_case(case, method="f5", strengthen=False)
        row((case["file"], run.cost, run.seconds, baseline.cost, baseline.bound, baseline.seconds))


def stepped() -> None:
    header("List", "R", "Known before", *COLUMNS, "With straight costs, s")
    met = []
    for case in reference("orly", "reference_stepped.csv"):
        path, runways = DATA / "orly" / case["file"], int(case["runways"])
        run = measure(read(path, separation="classic", columns=_ORLY_STEPS), runways)
        straight = measure(read(path, separation="classic"), runways)
        known = f"{case['best']} {case['state']}"
        row((case["file"], runways, known, *run.cells, straight.seconds))
        met.append(run.reaches(case["best"]) and case["state"] in ("best found", run.status))
    verdict("every optimum proven, and every best found reached", met)
