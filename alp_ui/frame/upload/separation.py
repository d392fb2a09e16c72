"""Give the open traffic the separation of an uploaded file."""

from dataclasses import replace

from alp_core.formats.cells.sheets import Row, Sheet
from alp_core.formats.files import require_size
from alp_core.formats.tables import flight_rows
from alp_core.formats.traffic.flight_list import parse_flight_list
from alp_core.formats.traffic.options import Reading, ReadOptions
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Finding
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_FILE_BYTES
from alp_core.problem.separation import SeparationTable
from alp_ui.frame.upload.intake import open_file
from alp_ui.frame.widgets import uploader
from alp_ui.frame.work.reading import read_separation
from alp_ui.frame.work.traffic import ANOTHER_SEPARATION, SeparationFile
from alp_ui.frame.workspace import Workspace


def separation_uploader(workspace: Workspace, place: str) -> None:
    def receive(name: str, data: bytes) -> None:
        try:
            require_size(len(data))
            file = read_separation(name, data)
        except InputError as error:
            raise InputError(f"{name} is no separation table.", *error.problems) from error
        use_separation(workspace, file)

    uploader(
        workspace,
        "Or upload your own separation",
        receive,
        place=place,
        most_bytes=MAX_FILE_BYTES,
        help="Leaders down the side and followers along the top, as categories or as flights. "
        "Values are seconds, unless the corner says minutes or NM.",
    )


def use_separation(workspace: Workspace, file: SeparationFile) -> None:
    """An unedited list is read again, as its own words for categories may be the table's."""
    traffic, source = workspace.traffic, workspace.traffic.source
    if traffic.instance.has_departures:
        file = _with_take_offs(file)
    if source and traffic.origin == "upload" and traffic.table and not traffic.edits:
        options = replace(source.options, separation=file.table)
        open_file(workspace, replace(source, options=options, separation=file))
        return
    try:
        reading = _read_with(traffic.instance, file)
    except InputError as error:
        raise InputError(f"{file.name} does not fit {traffic.name}.", *error.problems) from error
    warnings = (each for each in (*file.findings, *reading.findings) if each.warning)
    workspace.edit_separation(reading.instance, file.findings[0].text, warnings)


def _with_take_offs(file: SeparationFile) -> SeparationFile:
    table = file.table
    if not isinstance(table, SeparationTable) or table.has_departures:
        return file
    if not (extended := table.with_usual_departures()).has_departures:
        return file
    text = f"{file.name} has no rows such as 'dep H', so take-offs keep the usual gaps."
    assumed = Finding(text, True, (ANOTHER_SEPARATION,))
    return replace(file, table=extended, findings=(*file.findings, assumed))


def _read_with(instance: Instance, file: SeparationFile) -> Reading:
    header, *rows = (
        tuple("" if cell is None else str(cell) for cell in row) for row in flight_rows(instance)
    )
    sheet = Sheet(header, tuple(Row(number, row) for number, row in enumerate(rows, 1)), None)
    options = ReadOptions(file.table, times="hhmm" if instance.clock else "seconds")
    return parse_flight_list(sheet, options)
