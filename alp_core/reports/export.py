"""One plan, in the format that a file's ending names."""

import json
from dataclasses import asdict
from typing import Any

from alp_core.analysis.airlines import by_airline
from alp_core.analysis.assumptions import assumptions
from alp_core.analysis.measures import measure
from alp_core.analysis.saving import Baseline
from alp_core.formats.cells.workbook import to_workbook
from alp_core.formats.tables import to_csv
from alp_core.problem.errors import InputError
from alp_core.problem.result import Result
from alp_core.problem.settings import Settings
from alp_core.reports.plan_table import airline_rows, plan_rows
from alp_core.reports.summary import assumed, rival_of, summary

MEDIA_TYPES = {
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".json": "application/json",
    ".html": "text/html",
}


def require_format(suffix: str) -> None:
    if suffix.lower() not in MEDIA_TYPES:
        raise InputError(f"A plan is written as {', '.join(MEDIA_TYPES)}, not '{suffix}'.")


def export(
    result: Result,
    baseline: Baseline | None,
    name: str,
    suffix: str,
    settings: Settings | None = None,
) -> bytes:
    """Only JSON can hold a result that has no plan. `settings` gave it, if not the usual."""
    settings = settings or Settings()
    require_format(suffix)
    if suffix.lower() == ".json":
        document = json_document(result, baseline, settings)
        return json.dumps(document, indent=1, ensure_ascii=False).encode() + b"\n"
    if (schedule := result.schedule) is None:
        raise InputError("There is no plan to write.")
    if suffix.lower() == ".csv":
        return to_csv(plan_rows(schedule))
    if suffix.lower() == ".xlsx":
        facts = [("Traffic", name), *summary(result, baseline, settings), *assumed(schedule)]
        airlines = by_airline(schedule, rival_of(result, baseline))
        more = {"Airlines": airline_rows(airlines)} if airlines else {}
        return to_workbook({"Landings": plan_rows(schedule), "Summary": facts, **more})
    from alp_core.reports.web_page import web_page  # Plotly is slow to import

    return web_page(result, schedule, baseline, name, settings).encode()


def json_document(result: Result, baseline: Baseline | None, settings: Settings) -> dict[str, Any]:
    """The result and, if it has a plan, what its cost means and what else that plan does."""
    document = result.to_dict() | {"objective": settings.objective}
    if (schedule := result.schedule) is None:
        return document
    return document | {
        "costs": schedule.rules.costs,
        "measures": asdict(measure(schedule)),
        "fcfs": baseline and baseline.to_dict(),
        "airlines": [airline.to_dict() for airline in by_airline(schedule, baseline)],
        "assumptions": assumptions(schedule.instance, schedule.rules.costs),
    }
