"""A plan made anywhere, or one of our own exports: an id, a runway and a time for each flight."""

import codecs
import csv
import io
import re
from html.parser import HTMLParser
from typing import NamedTuple

from alp_core.formats.cells.numbers import decimal_mark
from alp_core.formats.cells.sheets import read_sheet
from alp_core.formats.cells.text import decode, quoted, revived
from alp_core.formats.cells.times import Notation, guess_style, on_nearest_day
from alp_core.formats.cells.workbook import is_workbook
from alp_core.formats.stored.scenario_file import FORMAT, parse_scenario
from alp_core.formats.stored.typed_json import load_json, typed
from alp_core.formats.traffic.columns import guess, listing
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.schedule import Landing

_ROLES = {
    "id": "id callsign flight flightid flightnumber acid aircraft",
    "runway": "runway rwy",
    "time": "time landing landed lands tldt eldt aldt sta",
}


class PlanFile(NamedTuple):
    landings: tuple[Landing, ...]
    runways: int | None = None  # how many there were, if the file says


def parse_plan(data: bytes, instance: Instance) -> PlanFile:
    if data.removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"<"):
        return _from_table(_table_in(data.decode(errors="replace")), instance)
    text = "" if is_workbook(data) else decode(data)[0].lstrip()
    return _from_json(text) if text.startswith(("{", "[")) else _from_table(data, instance)


def _from_json(text: str) -> PlanFile:
    document = load_json(text)
    if isinstance(document, list):
        document = {"landings": document}
    if document.get("format") == FORMAT:
        scenario = parse_scenario(text)
        return PlanFile(scenario.result.landings if scenario.result else (), scenario.rules.runways)
    entries = typed(tuple[dict, ...], document.get("landings"), "landings")
    named = [{**entry, "id": str(entry["id"])} if "id" in entry else entry for entry in entries]
    runways = typed(int | None, document.get("runways"), "runways")
    return PlanFile(typed(tuple[Landing, ...], named, "landings"), runways)


def _from_table(data: bytes, instance: Instance) -> PlanFile:
    sheet = read_sheet(data, lambda cells: len(guess(cells[:200], _ROLES)))
    roles = guess(sheet.headers, _ROLES)
    if missing := [role for role in ("id", "time") if role not in roles]:
        raise InputError(f"The plan has no {' or '.join(missing)} column. {listing(sheet.headers)}")
    times = sheet.column(roles["time"])
    runways = sheet.column(roles["runway"]) if "runway" in roles else ["1"] * len(times)
    mark = decimal_mark(times) or ("," if sheet.delimiter == ";" else None)
    style = guess_style(times, False, mark)[0] if instance.clock else "seconds"
    notation = Notation(style, decimal=mark)
    landings, problems = [], list(sheet.misshapen(roles.values()))
    for row, cell, runway, time in zip(
        sheet.rows, sheet.column(roles["id"]), runways, times, strict=True
    ):
        name = _known_id(revived(cell), instance)
        target = instance.flights[instance.index_of.get(name, 0)].target
        try:
            if not (number := re.fullmatch(r"(\d{1,3})([.,]0+)?", runway, re.ASCII)):
                raise ValueError(f"{quoted(runway)} is not a runway number")
            landings.append(
                Landing(name, int(number[1]), on_nearest_day(notation.parse(time), target))
            )
        except ValueError as error:
            problems.append(f"Row {row.number} of the plan: {error}.")
    if problems:
        raise InputError(*problems)
    return PlanFile(tuple(landings))


def _known_id(name: str, instance: Instance) -> str:
    """A spreadsheet that has been through Excel has lost the zeros of 007."""
    if name in instance.index_of or not name.isdigit():
        return name
    padded = (name.zfill(width) for width in range(len(name), 9))
    return next((other for other in padded if other in instance.index_of), name)


class _LandingsTable(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self._in_table = self._in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._in_table = ("id", "landings") in attrs
        elif self._in_table and tag == "tr":
            self.rows.append([])
        elif self._in_table and self.rows and tag in ("td", "th"):
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag: str) -> None:
        self._in_cell &= tag not in ("td", "th", "tr", "table")
        self._in_table &= tag != "table"

    def handle_data(self, data: str) -> None:
        if self._in_cell and self.rows[-1]:
            self.rows[-1][-1] += data


def _table_in(html: str) -> bytes:
    table = _LandingsTable()
    try:
        table.feed(html)
    except AssertionError as error:  # how html.parser refuses a broken declaration
        raise InputError("The HTML cannot be read.") from error
    if not table.rows:
        raise InputError("The HTML file has no table of landings.")
    buffer = io.StringIO()
    csv.writer(buffer).writerows(table.rows)
    return buffer.getvalue().encode(errors="replace")
