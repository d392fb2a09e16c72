"""One plan, in the format that a file's ending names."""

import codecs
import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from alp_core.analysis.airlines import by_airline
from alp_core.analysis.measures import measure
from alp_core.analysis.saving import Baseline
from alp_core.formats.tables import to_csv
from alp_core.problem.errors import InputError
from alp_core.problem.result import Result
from alp_core.problem.settings import Settings
from alp_core.reports.handout import Handout
from alp_core.reports.plan_table import plan_rows
from alp_core.reports.section import Section
from alp_core.reports.summary import assumed

MEDIA_TYPES = {
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".json": "application/json",
    ".html": "text/html",
}
_IN_ASCII = str.maketrans({"“": "'", "”": "'", "₂": "2", "€": "EUR "})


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
    handout = Handout(name, result, schedule, baseline, settings, notes, warnings)
    if suffix == ".csv":
        return _csv(handout)
    if suffix == ".xlsx":
        from alp_core.reports.workbook import plan_workbook  # openpyxl is slow to import

        return plan_workbook(handout)
    from alp_core.reports.web_page import web_page  # and so is Plotly

    return web_page(handout, sections).encode()


def _csv(handout: Handout) -> bytes:
    """Remarks head the last columns, since lines above the header would break CSV's readers."""
    header, first, *rest = rows = plan_rows(handout.schedule)
    remarks = {"assumptions": [words.translate(_IN_ASCII) for _, words in handout.assumed]}
    remarks |= {"warnings": list(handout.warnings)} if handout.warnings else {}
    said, blanks = map(" ".join, remarks.values()), [None] * len(remarks)
    data = to_csv([[*header, *remarks], [*first, *said], *([*row, *blanks] for row in rest)])
    # The mark is for Excel, but hides the first header from programs. A remark is no cause for it.
    return data.removeprefix(codecs.BOM_UTF8) if to_csv(rows).isascii() else data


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
        "assumptions": [words for _, words in assumed(schedule.instance, schedule.rules, settings)],
    }
