"""One plan, in the format that a file's ending names."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from alp_core.analysis.airlines import by_airline
from alp_core.analysis.assumptions import assumptions
from alp_core.analysis.measures import measure
from alp_core.analysis.saving import Baseline
from alp_core.formats.tables import Rows, to_csv
from alp_core.problem.errors import InputError
from alp_core.problem.result import Result
from alp_core.problem.settings import Settings
from alp_core.reports.handout import Handout
from alp_core.reports.plan_table import plan_rows
from alp_core.reports.section import Section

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
    *,
    notes: Sequence[str] = (),
    warnings: Sequence[str] = (),
    sections: Sequence[Section] = (),
) -> bytes:
    """Only JSON can hold a result that has no plan.

    `settings` gave it, if not the usual. `notes` and `warnings` are the reader's, and `sections`
    go into the HTML report.
    """
    settings, suffix = settings or Settings(), suffix.lower()
    require_format(suffix)
    if suffix == ".json":
        document = {"warnings": list(warnings)} | json_document(result, baseline, settings)
        document["reading"] = list(notes)
        return json.dumps(document, indent=1, ensure_ascii=False).encode() + b"\n"
    if (schedule := result.schedule) is None:
        raise InputError("There is no plan to write.")
    if suffix == ".csv":
        return to_csv(_with_warnings(plan_rows(schedule), warnings))
    handout = Handout(name, result, schedule, baseline, settings, notes, warnings)
    if suffix == ".xlsx":
        from alp_core.reports.workbook import plan_workbook  # openpyxl is slow to import

        return plan_workbook(handout)
    from alp_core.reports.web_page import web_page  # and so is Plotly

    return web_page(handout, sections).encode()


def _with_warnings(rows: Rows, warnings: Sequence[str]) -> Rows:
    """At the top of a last column, since a line above the header would break CSV's readers."""
    if not warnings:
        return rows
    column = ["warnings", " ".join(warnings), *[None] * (len(rows) - 2)]
    return [[*row, cell] for row, cell in zip(rows, column, strict=True)]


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
