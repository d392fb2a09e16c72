"""Rows that get no slot: unwanted, cancelled, diverted, without a time, or copies of another."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from alp_core.formats.airlines import airline_of
from alp_core.formats.cells.text import counted, is_blank, key, quoted, some, truth
from alp_core.formats.traffic.roles.headers import find_header, listing, meanings
from alp_core.formats.traffic.roles.status import STATUS
from alp_core.formats.traffic.stages.rows import Job, Rows, each
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Remedy
from alp_core.problem.operation import ARRIVAL

_SAYS_OPERATOR = ("isoperator", "operator", "operating", "master", "main", "primary")
_LEFT_OUT = {
    "cancelled": ("cancelled flight", ""),
    "diverted": ("diverted flight", ""),
    "codeshares": ("codeshare row", ", for aircraft that another row lands"),
    "duplicates": ("row", " with the flight and time of an earlier row"),
}


def where_columns(job: Job) -> dict[str, int]:
    """The columns that the `where` option tests, under names that no role has."""
    places = {}
    for header in job.options.where:
        if (place := find_header(job.sheet.headers, header)) is None:
            raise InputError(
                f"There is no column '{header}' to choose rows by. {listing(job.sheet.headers)}",
                remedies=[Remedy("Take every row", "where", "")],
            )
        places[f"where {header}"] = place
    return places


def wanted_rows(job: Job, batches: Iterator[Rows]) -> Iterator[Rows]:
    """Those with one of the given values under every given header."""
    seen: dict[str, dict[str, None]] = {header: {} for header in job.options.where}
    found = 0
    for rows in batches:
        for header, values in job.options.where.items():
            listed = values if isinstance(values, list | tuple | set | frozenset) else [values]
            wanted = {_comparable(str(value)) for value in listed}
            cells = rows.pop(f"where {header}")
            if len(seen[header]) < 20:
                seen[header] |= dict.fromkeys(cells)
            rows = job.leave_out(rows, "where", each(cells, lambda c: _comparable(c) not in wanted))  # noqa: B023
        found += rows.count
        yield rows
    if not found:
        has = " ".join(
            f"{name} has {some(map(quoted, cells), 8)}." for name, cells in seen.items() if cells
        )
        raise InputError(
            f"No row has the values asked for. {has}",
            remedies=[Remedy("Take every row", "where", "")],
        )


def _comparable(cell: str) -> str:
    return re.sub(r"^0*(\d+)(\.0*)?$", r"\1", cell.strip().casefold())


def flying_rows(job: Job, rows: Rows) -> Rows:
    """Without the cancelled flights, and those that land elsewhere."""
    gone = _by_status(job, rows, "cancelled")
    rows = job.leave_out(rows, "cancelled", gone)
    gone = _by_status(job, rows, "diverted")  # one that left from here used the runway all the same
    return job.leave_out(
        rows,
        "diverted",
        [g and op == ARRIVAL for g, op in zip(gone, rows["operation"], strict=True)],
    )


def _by_status(job: Job, rows: Rows, cause: str) -> list[bool]:
    def says_so(role: str) -> list[bool]:
        is_flag = cause in meanings(job.header(role))
        return each(
            rows[role], lambda cell: bool((is_flag and truth(cell)) or STATUS[cause].search(cell))
        )

    columns = [says_so(role) for role in rows if role.startswith("status")]
    if any(cell[:1].isalpha() for cell in rows["target"]):  # written in place of the time
        columns.append(says_so("target"))
    return list(map(any, zip(*columns, strict=True))) if columns else [False] * rows.count


def timed_rows(job: Job, rows: Rows, is_export: bool) -> Rows:
    """A missing time is a slip in a typed list, and usual in a system's export."""
    rows["stand-in"] = [False] * rows.count
    if "" not in rows["target"]:
        return rows
    pairs = list(zip(rows["target"], rows["second target"], strict=True))
    rows["stand-in"] = [not first and second[:1].isdigit() for first, second in pairs]
    rows["target"] = [
        second if swap else first
        for (first, second), swap in zip(pairs, rows["stand-in"], strict=True)
    ]
    gone = [not cell for cell in rows["target"]]
    return job.leave_out(rows, "no-time", gone) if is_export else rows


def single_rows(job: Job, rows: Rows) -> Rows:
    """A row for each aircraft. Only rows with the same time can be copies of each other."""
    slots = list(
        zip(*(rows[role] for role in ("target", "date", "month", "operation")), strict=True)
    )
    if len(set(slots)) == rows.count:
        return rows
    ends = zip(rows["origin"], rows["destination"], strict=True)
    slots = [(*slot, *end) for slot, end in zip(slots, ends, strict=True)]
    names = zip(
        slots,
        rows["id"],
        rows["airline"],
        rows["type"],
        rows["wake"],
        rows["registration"],
        strict=True,
    )
    first: dict[Any, int] = {}
    repeated = [first.setdefault(name, i) != i and bool(name[1]) for i, name in enumerate(names)]
    copies = _codeshare_copies(job, rows, slots)
    if "duplicates" not in job.options.keep:
        copies = [copy for copy, again in zip(copies, repeated, strict=True) if not again]
    else:
        copies = [copy and not again for copy, again in zip(copies, repeated, strict=True)]
    return job.leave_out(job.leave_out(rows, "duplicates", repeated), "codeshares", copies)


def _codeshare_copies(job: Job, rows: Rows, slots: list[Any]) -> list[bool]:
    """A mark alone will not do: some lists mark the operator's row, and some lack that row."""
    marked = _marked_as_copies(job, rows)
    if not any(marked) and not {"registration", "origin", "destination"} & rows.keys():
        return marked
    crowded = {slot for slot, count in Counter(slots).items() if count > 1}
    columns = [rows[role] for role in ("registration", "gate", "type", "codeshare")]
    ids, airlines, far_ends = rows["id"], rows["airline"], far_ends_of(job, rows)

    def same_aircraft(row: int, other: int) -> bool:
        registration, gate, kind, mark = ((c[row], c[other]) for c in columns)
        if all(registration):
            return registration[0] == registration[1]
        if all(kind) and key(kind[0]) != key(kind[1]):
            return False
        if marked[row]:
            return not marked[other] or mark[0] == mark[1] or bool(far_ends[row])
        names = [airlines[i] or airline_of(ids[i]) for i in (row, other)]
        partners = all(names) and names[0] != names[1] and bool(far_ends[row])
        return (
            partners
            and "codeshare" not in rows
            and (all(kind) or (all(gate) and gate[0] == gate[1]))
        )

    copies, kept = [False] * rows.count, dict[Any, list[int]]()
    for row in sorted(
        (i for i, slot in enumerate(slots) if slot in crowded), key=marked.__getitem__
    ):
        others = kept.setdefault(slots[row], [])
        copies[row] = any(same_aircraft(row, other) for other in others[:50])
        others += [row] * (not copies[row])
    return copies


def far_ends_of(job: Job, rows: Rows) -> list[str]:
    """Where each comes from or goes to. That two flights use this airport says nothing."""
    lone = [role for role in ("origin", "destination") if role in rows]
    if len(lone) == 1 and "operation" in job.roles:
        return list(rows[lone[0]])
    ends = zip(rows["operation"], rows["origin"], rows["destination"], strict=True)
    return [origin if operation == ARRIVAL else going for operation, origin, going in ends]


def _marked_as_copies(job: Job, rows: Rows) -> list[bool]:
    # "Codeshares" lists an operator's partners. Other headers name the operator of a copy.
    lists_partners = key(job.header("codeshare")).endswith(("codeshares", "codeshare"))
    numbers = set(map(key, rows["id"])) if "codeshare" in rows else set()

    def is_copy(cell: str, name: str, airline: str) -> bool:
        if is_blank(cell) or key(cell) in (
            *_SAYS_OPERATOR,
            key(name),
            key(airline),
            key(airline_of(name) or ""),
        ):
            return False
        if (said := truth(cell)) is not None:
            return said
        return not lists_partners or key(cell) in numbers or bool(STATUS["codeshares"].search(cell))

    by_status = _by_status(job, rows, "codeshares")
    if "codeshare" not in rows:
        return by_status
    cells = zip(rows["codeshare"], rows["id"], rows["airline"], by_status, strict=True)
    return [said or is_copy(cell, name, airline) for cell, name, airline, said in cells]


def report_left_out(job: Job) -> None:
    findings = job.findings
    # Rows are left out before their times are read, and so before a day is chosen.
    scope = " of the whole file" * bool(job.left_out["day"] or job.left_out["span"])
    for cause, (noun, why) in _LEFT_OUT.items():
        if count := job.left_out[cause]:
            findings.warn(
                f"Left out {counted(count, noun)}{scope}{why}: {job.examples(cause)}.",
                Remedy("Keep them" if count > 1 else "Keep it", "keep", cause),
            )
    if count := job.left_out["outbound"]:
        findings.warn(
            f"Left out {counted(count, 'row')}{scope} with this airport as the origin: "
            f"{job.examples('outbound')}.",
            Remedy("Plan the take-offs too", "keep", "outbound"),
        )
    if count := job.left_out["no-time"]:
        findings.warn(
            f"Left out {counted(count, 'row')}{scope} with no time under {job.header('target')}: "
            f"{job.examples('no-time')}.",
            Remedy("Take the times from another column", "columns"),
        )
    if count := job.left_out["where"]:
        findings.note(
            f"Left out {counted(count, 'row')} without the values asked for.",
            Remedy("Take every row", "where", ""),
        )
    if count := job.left_out["only"]:
        other = "departure" if job.options.only == "arrivals" else "arrival"
        findings.note(
            f"Left out {counted(count, other)}, as asked.", Remedy("Take both", "only", "")
        )
