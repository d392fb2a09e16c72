"""The what-ifs that a visitor has run on this traffic, for the report."""

from dataclasses import replace

from alp_core.analysis.decisions import without
from alp_core.reports import what_if_sections as sections
from alp_core.reports.replanning_section import replanning_section
from alp_core.reports.section import Section
from alp_core.what_if.replanning.record import Comparison
from alp_ui.frame.workspace import Request, Workspace

_OUTDATED = "This was run under other rules or costs than the plan in this report."
_VARY_RUNWAYS = ("sweep", "layouts", "growth", "live-runways", "live-layouts")


def sections_run(workspace: Workspace) -> list[Section]:
    found = []
    for kind, request in list(workspace.requests.items()):
        if (section := _section(kind, request)) is not None:
            notes = [*section.notes, *[_OUTDATED] * _differs(workspace, kind, request)]
            found.append(replace(section, notes=notes))
    kept = list(workspace.scenarios.values())
    if len(kept) > 1 and any(each.instance == workspace.instance for each in kept):
        found.append(sections.scenarios_section(kept))
    return found


def _section(kind: str, request: Request) -> Section | None:
    items, latest, asked = list(request.job.items), request.job.latest, request.asked
    if kind in ("sweep", "layouts") and items:
        return sections.sweep_section(items, asked)
    if kind == "growth" and items:
        return sections.growth_section(items, asked)
    if kind == "fairness" and latest:
        return sections.fairness_section(latest)
    if kind == "closure" and latest:
        return sections.closure_section(latest)
    if kind == "timing" and items:
        return sections.timing_section(items[-1], asked)
    if isinstance(latest, Comparison) and latest.rows:
        return replanning_section(latest, asked)
    return None


def _differs(workspace: Workspace, kind: str, request: Request) -> bool:
    """But for what that what-if itself varies."""
    own, now = request.asked.rules, workspace.rules
    if kind == "closure":
        now = without(now, [request.job.latest.closure])
    if kind == "fairness":
        now = replace(now, max_delay=own.max_delay)
    return own != (now.with_runways(own.runways) if kind in _VARY_RUNWAYS else now)
