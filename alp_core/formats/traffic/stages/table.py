"""The table of a flight list: its header row, and whether its columns make it one."""

from dataclasses import replace

from alp_core.formats.cells.containers import Content
from alp_core.formats.cells.sheets import Row, Sheet, open_sheet
from alp_core.formats.cells.text import key, some
from alp_core.formats.cells.time_styles import shape_of
from alp_core.formats.traffic.columns import known_headers
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.roles.headers import listing, words
from alp_core.formats.traffic.roles.time_columns import Rank
from alp_core.formats.traffic.stages.rows import Job
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy

_CHOOSE_COLUMNS = Remedy("Name the column", "columns")
_OF_TRACKS = {"altitude", "baroaltitude", "geoaltitude", "position", "groundspeed", "velocity"}


def open_flights(content: Content, options: ReadOptions, findings: Findings) -> Sheet:
    wanted = {key(header) for header in (*options.columns.values(), *options.where)} - {""}

    def score(cells: tuple[str, ...]) -> int:
        if _is_data(cells):
            return 0
        return known_headers(cells) + sum(key(cell) in wanted for cell in cells[:200])

    sheet = open_sheet(content, score, options.encoding, options.sheet, findings)
    if not _is_data(sheet.headers):
        return sheet
    findings.warn(
        "The file has no header row, so its columns were told by their cells.", _CHOOSE_COLUMNS
    )
    first = Row(max(1, sheet.rows[0].number - 1), sheet.headers)
    numbered = tuple(f"column {place + 1}" for place in range(len(sheet.headers)))
    return replace(sheet, headers=numbered, rows=(first, *sheet.rows), named=False)


def _is_data(cells: tuple[str, ...]) -> bool:
    """A header may number its last columns, but it holds no times, and few bare numbers."""
    shapes = [shape_of(cell) for cell in cells[:12] if cell[:1].isdigit()]
    numbers = [cell for cell in cells[:6] if cell.replace(".", "").isdigit()]
    return "clock" in shapes or (len(numbers) > 1 and not known_headers(cells))


def require_target(job: Job) -> None:
    headers = job.sheet.headers
    if "target" not in job.roles and not job.sheet.named:
        raise InputError(
            "The file is a table with no header row, and no column is plainly the target time. "
            f"Add a first row such as id, type, wake, target. {listing(headers)}",
            remedies=[_CHOOSE_COLUMNS],
        )
    if "target" not in job.roles:
        raise InputError(
            f"No column was recognised for the target time (target). {listing(headers)}",
            remedies=[_CHOOSE_COLUMNS],
        )
    if job.roles.rank >= Rank.BARE and any(_OF_TRACKS & set(words(name)) for name in headers):
        names = job.sheet.column(job.roles.places["id"]) if "id" in job.roles else []
        if job.roles.rank > Rank.BARE or 2 * len(set(names)) <= len(job.sheet.rows):
            target = f"target={job.header('target')}"
            raise InputError(
                "This is a track, with a row for each position of an aircraft. A flight list has "
                "a row for each landing, with its time.",
                remedies=[Remedy("Read it all the same", "columns", target)],
            )


def describe_columns(job: Job) -> tuple[str, ...]:
    """Return the headers that are ignored."""
    used = ", ".join(f"{role} = {job.header(role)}" for role in job.roles.places)
    job.findings.note(f"Columns: {used}.")
    if job.roles.helpers:
        helping = [job.sheet.headers[place] for place in sorted(set(job.roles.helpers.values()))]
        job.findings.note(f"Looked at only to make sense of the rows: {some(helping, 30)}.")
    taken = set(job.roles.all.values())
    ignored = tuple(
        name for place, name in enumerate(job.sheet.headers) if name and place not in taken
    )
    if ignored:
        job.findings.note(f"Ignored: {some(ignored, 30)}.")
    return ignored
