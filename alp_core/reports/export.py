"""One plan, in the format that a file's ending names."""

import json

from alp_core.analysis.saving import Baseline
from alp_core.formats.cells.workbook import to_workbook
from alp_core.formats.tables import plan_rows, to_csv, without_empty_columns
from alp_core.problem.errors import InputError
from alp_core.problem.result import Result
from alp_core.problem.settings import Settings
from alp_core.reports.summary import summary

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
        return json.dumps(result.to_dict(), indent=1, ensure_ascii=False).encode() + b"\n"
    if result.schedule is None:
        raise InputError("There is no plan to write.")
    rows = without_empty_columns(plan_rows(result.schedule))
    if suffix.lower() == ".csv":
        return to_csv(rows)
    if suffix.lower() == ".xlsx":
        facts = [("Traffic", name), *summary(result, baseline, settings)]
        return to_workbook({"Landings": rows, "Summary": facts})
    from alp_core.reports.web_page import web_page  # Plotly is slow to import

    return web_page(result, result.schedule, baseline, name, rows, settings).encode()
