"""What a set of runs shows, in a few plain sentences."""

from collections.abc import Callable, Iterable, Sequence

from alp_core.analysis.decisions import listed
from alp_core.analysis.wording import counted
from alp_core.lab.profiles import ratios
from alp_core.lab.trial import Trial, short_name

Price = Callable[[float], str]  # a cost with its unit

STATUS_WORDS = {
    "optimal": "Proven optimal",
    "feasible": "Not proven",
    "overrun": "Past latest times",
    "infeasible": "Nothing fits",
    "unknown": "No plan found",
    "failed": "Failed",
}


def comparison_sentences(trials: Sequence[Trial], price: Price) -> str:
    """`trials` are of several methods on one problem."""
    best, worse = _ranked(trials)
    if not best:
        return _no_plan(trials)
    least = _cost(best[0])
    provers = [trial for trial in best if trial.status == "optimal"]
    said = [f"{_names(best)} found the best plan, at {price(least)}."]
    if len(best) == len(trials) > 1:
        said = [f"All {len(trials)} found a plan of {price(least)}."]
    said.append(f"{_names(provers)} proved it optimal." if provers else "It is not proven optimal.")
    if worse:
        said.append(f"The dearest is that of {_names(worse[-1:])}, at {price(_cost(worse[-1]))}.")
    if planless := [trial for trial in trials if trial.status == "unknown"]:
        said.append(f"{_names(planless)} found no plan.")
    return " ".join(said)


def calibration_sentences(trials: Sequence[Trial], price: Price) -> str:
    """`trials` are of one windowed method on one problem."""

    def shape(trial: Trial) -> str:
        return f"W = {trial.case.window}, O = {trial.case.overlap}"

    best, worse = _ranked(trials)
    if not best:
        return _no_plan(trials)
    least, quickest = price(_cost(best[0])), min(best, key=lambda trial: trial.seconds)
    if len(best) == len(trials) > 1:
        said = f"All {len(trials)} settings cost {least}, and {shape(quickest)} was quickest."
    elif len(best) > 1:
        said = (
            f"{len(best)} settings share the least cost, {least}; {shape(quickest)} was quickest."
        )
    else:
        said = f"{shape(quickest)} costs least: {least}."
    return said + "".join(
        f" {shape(each)} costs most: {price(_cost(each))}." for each in worse[-1:]
    )


def profile_sentence(trials: Sequence[Trial], metric: str) -> str:
    by_contender = ratios(trials, metric)
    wins = {name: each.count(1.0) for name, each in by_contender.items()}
    if not (most := max(wins.values())):
        return _no_plan(trials)
    leaders = [name for name, count in wins.items() if count == most]
    problems = counted(len(by_contender[leaders[0]]), "problem")
    figure = "least cost" if metric == "cost" else "shortest time"
    return f"{_joined(leaders)} had the {figure} most often: on {most:,} of {problems}."


def _ranked(trials: Sequence[Trial]) -> tuple[list[Trial], list[Trial]]:
    """The best, and the dearer ones by rising cost. One that misses the objective is neither."""
    valid = [trial for trial in trials if trial.valid_cost is not None]
    aim = min((t.objective_value for t in valid if t.objective_value is not None), default=None)
    ranked = [trial for trial in valid if trial.objective_value in (None, aim)]
    least = min((round(_cost(trial), 2) for trial in ranked), default=0)
    best = [trial for trial in ranked if round(_cost(trial), 2) == least]
    return best, sorted((trial for trial in ranked if trial not in best), key=_cost)


def _cost(trial: Trial) -> float:
    assert trial.valid_cost is not None
    return trial.valid_cost


def _no_plan(trials: Sequence[Trial]) -> str:
    if len({trial.case.problem for trial in trials}) == 1 and any(
        trial.status == "infeasible" for trial in trials
    ):
        return "Nothing fits: no plan keeps every window and rule."
    return "No run found a plan that keeps every window and rule."


def _names(trials: Iterable[Trial]) -> str:
    return listed([short_name(trial.case.method) for trial in trials])


def _joined(contenders: Sequence[str]) -> str:
    """A contender's own comma would read as one of the list's."""
    return listed([name.replace(", ", " (", 1) + ")" * (", " in name) for name in contenders])
