"""What the layout means, in words and as a picture, and what the loaded traffic costs on it."""

from itertools import groupby

import streamlit as st

from alp_core.analysis.decisions import listed
from alp_core.analysis.fuel import in_seconds
from alp_core.analysis.measures import measure
from alp_core.analysis.wording import counted, duration, money_in, verdict
from alp_core.charts.runways import runway_diagram
from alp_core.problem.airport import OPERATION_PAIRS, Across, Airport, Dependency, Runway
from alp_core.problem.clock import exact_duration
from alp_core.problem.rules import Rules
from alp_ui.frame.widgets import chart, page_path, plain
from alp_ui.frame.workspace import Workspace

_FOLLOWING = dict(
    zip(
        OPERATION_PAIRS,
        (
            "between landings",
            "from a landing to a take-off",
            "from a take-off to a landing",
            "between take-offs",
        ),
        strict=True,
    )
)
_MOST_PAIRS_SAID = 3


def sentences(workspace: Workspace, take_offs: bool) -> None:
    first, *rest = meaning(workspace.rules, in_seconds(workspace.instance), take_offs)
    st.markdown(f"**{plain(first)}** {plain(' '.join(rest))}")


def picture(workspace: Workspace, take_offs: bool) -> None:
    chart(runway_diagram(workspace.rules.layout, take_offs), "runway-diagram")


def outcome(workspace: Workspace) -> None:
    answered, name = workspace.answered, plain(workspace.traffic.name)
    if answered is None or not workspace.is_current(answered[0]):
        if not workspace.rule_book.problems:
            st.caption(f"Press Solve to plan {name} on these runways.")
        return
    result, facts = answered[1].result, ""
    if (schedule := result.schedule) is not None:
        worst = duration(measure(schedule).worst_delay, in_seconds(schedule.instance))
        facts = (
            f" costs **{plain(money_in(schedule, result.cost))}**, and the worst delay is {worst}"
        )
    st.markdown(f"On these runways, {name}{facts or ' has no plan'}. {verdict(result)}.")
    st.page_link(page_path("plan"), label="See it on the Plan page", icon=":material/flight_land:")


def meaning(rules: Rules, seconds: bool, take_offs: bool) -> list[str]:
    airport = rules.layout
    said = [f"{counted(len(airport.runways), 'runway')}{_uses(airport, take_offs)}."]
    if len(airport.runways) > 1:
        said += _between(rules, seconds, take_offs)
    if airport.buffer:
        said.append(
            f"Every separation on a runway is {exact_duration(airport.buffer, seconds)} longer."
        )
    if airport.rate is not None:
        gap = exact_duration(airport.landing_gap, seconds)
        said.append(f"Landings on a runway are at least {gap} apart.")
    return said


def _uses(airport: Airport, take_offs: bool) -> str:
    def use(runway: Runway) -> str:
        mixed = "landings and take-offs" if take_offs else "all traffic"
        what = {"arrivals": "landings only", "departures": "take-offs only"}.get(runway.use, mixed)
        return what + (f", but not category {' or '.join(runway.not_for)}" * bool(runway.not_for))

    groups = [
        (what, [each.name for each in alike]) for what, alike in groupby(airport.runways, use)
    ]
    (what, names), *others = groups
    if not others and names == [str(number + 1) for number in range(len(names))]:
        return f", {'each ' * (len(names) > 1)}for {what}"
    return ": " + "; ".join(f"{listed(names)} for {what}" for what, names in groups)


def _between(rules: Rules, seconds: bool, take_offs: bool) -> list[str]:
    def length(gap: Across) -> str:
        return "wake separation" if isinstance(gap, str) else exact_duration(gap, seconds)

    def gaps(dependency: Dependency) -> list[str]:
        return [
            f"{length(gap)} {between}"
            for between, gap in zip(_FOLLOWING.values(), dependency.gaps, strict=True)
            if gap and (take_offs or "take-off" not in between)
        ]

    airport = rules.layout
    tied = [each for each in airport.dependencies if gaps(each)]
    said = [f"Runways {' and '.join(each.runways)} keep {listed(gaps(each))}." for each in tied]
    if len(said) > _MOST_PAIRS_SAID:
        said = [f"{len(said)} pairs hold each other up."]
    if rules.cross_separation:
        least = exact_duration(rules.cross_separation, seconds)
        said.append(f"Flights on any two runways keep at least {least}, as set in the sidebar.")
    elif not tied:
        said.append("They are independent." if take_offs else "Their landings are independent.")
    elif len(tied) < len(airport.runways) * (len(airport.runways) - 1) // 2:
        said.append("The other pairs are independent.")
    return said
