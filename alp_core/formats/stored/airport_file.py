"""An airport as a TOML file under a format version, and the layouts that ship as such files."""

import json
import os
import re
import tomllib
from collections.abc import Collection, Iterator
from dataclasses import fields
from difflib import get_close_matches
from importlib.resources import files
from pathlib import Path
from typing import Any

from alp_core.formats.cells.text import decode, quoted
from alp_core.formats.files import read_bytes, require_size, require_version
from alp_core.problem.airport import OPERATION_PAIRS, USES, WAKE, Airport, Dependency, Runway
from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_AIRPORT_BYTES

FORMAT = "alp-airport"
VERSION = 1
LAYOUTS = ("single", "segregated", "independent", "staggered", "close")

_MOST_KEYS_NAMED = 20
_KEYS = {
    "airport": ("format", "version", "name", "buffer", "rate", "runway", "dependency"),
    "runway": tuple(field.name for field in fields(Runway)),
    "dependency": tuple(field.name for field in fields(Dependency)),
}
_AS_TYPED = str.maketrans("“”„«»‘’‚\xa0\u202f\u3000−", '"""""\'\'\'   -')

Table = dict[str, Any]


def read_airport(path: str | os.PathLike[str]) -> Airport:
    """The airport in a TOML file, or a shipped layout.

    Args:
        path: The file; or "single", "segregated", "independent", "staggered" or "close".

    Raises:
        InputError: With the key or the runway at fault.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"An airport is read from a file or a layout's name, not {path!r}.")
    if isinstance(path, str) and (name := path.lower()) in LAYOUTS:
        return parse_airport((files(__package__) / "layouts" / f"{name}.toml").read_bytes())
    if isinstance(path, str) and re.fullmatch(r"[\w -]{0,99}", path) and not Path(path).is_file():
        raise InputError(
            f"The airport {quoted(path)} is neither a file nor a layout ({', '.join(LAYOUTS)})."
            f"{_guess(path, LAYOUTS)}"
        )
    return parse_airport(read_bytes(path, MAX_AIRPORT_BYTES))


def parse_airport(data: bytes) -> Airport:
    require_size(len(data), MAX_AIRPORT_BYTES)
    text, guessed = decode(data)
    if guessed not in (None, "cp1252"):  # a few names are too little to tell the others apart
        raise InputError("The airport file's encoding is unclear. Save it as UTF-8.")
    document = _load(text)
    if document.get("format", FORMAT) != FORMAT:
        given = quoted(str(document["format"]))
        raise InputError(f'This is not an airport file: its format is {given}, not "{FORMAT}".')
    require_version("airport file", _number(document.get("version", VERSION)), VERSION)
    runways, dependencies = _tables(document, "runway"), _tables(document, "dependency")
    problems = list(_unknown_keys(document, "airport", "The airport file"))
    for kind, tables in (("runway", runways), ("dependency", dependencies)):
        for number, table in enumerate(tables, start=1):
            problems += _unknown_keys(table, kind, _place(kind, number, table))
    if problems:
        raise InputError(*problems)
    if not runways:
        raise InputError('The airport file has no runway. Each is [[runway]], then name = "27L".')
    return Airport(
        tuple(_runway(table, number) for number, table in enumerate(runways, start=1)),
        tuple(_dependency(table, number) for number, table in enumerate(dependencies, start=1)),
        name=_text(document.get("name", ""), "The airport's name"),
        **{key: _number(document[key]) for key in ("buffer", "rate") if key in document},
    )


def to_airport_toml(airport: Airport) -> bytes:
    """What `parse_airport` reads back. A dependency shows all its keys, ready to be edited."""
    head = {"format": FORMAT, "version": VERSION, "name": airport.name}
    tables: list[tuple[str, Table]] = [
        ("", head | {"buffer": airport.buffer or None, "rate": airport.rate}),
        *(("[[runway]]\n", vars(runway)) for runway in airport.runways),
        *(("[[dependency]]\n", vars(dependency)) for dependency in airport.dependencies),
    ]
    return "\n".join(heading + "".join(_lines(table)) for heading, table in tables).encode()


def _lines(table: Table) -> Iterator[str]:
    for key, value in table.items():
        if isinstance(value, str | tuple) and value:  # TOML spells these as JSON does
            yield f"{key} = {json.dumps(value, ensure_ascii=False)}\n".replace("\x7f", r"\u007f")
        elif not isinstance(value, str | tuple | None):
            yield f"{key} = {float(value)!r}".removesuffix(".0") + "\n"


def _load(text: str) -> Table:
    """A word processor's curly quotes are straightened only if the file fails with them."""
    if text.lstrip().startswith("{"):
        raise InputError("An airport file is TOML, and this is JSON. A scenario opens as traffic.")
    for spelling in (text, text.translate(_AS_TYPED)):
        try:
            return tomllib.loads(spelling)
        except tomllib.TOMLDecodeError as error:
            fault = str(error)
        except (RecursionError, ValueError):
            fault = "it is nested too deeply, or holds an endless number"
    at = re.search(r"at line (\d+)", fault)
    line = text.split("\n")[int(at[1]) - 1].strip() if at else ""
    shown = f" That line is {quoted(line)}." * bool(line)
    if re.search(r"=\s*\[?\s*(0\d|\d*[^\W\d])", line):
        shown += ' Text stands in quotes, as in "27L", and a number has no unit.'
    elif re.fullmatch(r"\[(runway|dependency)\]", line):
        shown += f" Write [{line}] above each one."
    raise InputError(f"The airport file is not valid TOML: {fault}.{shown}")


def _tables(document: Table, kind: str) -> list[Table]:
    found = document.get(kind, [])
    tables = [found] if isinstance(found, dict) else found
    if not (isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        raise InputError(f"In the airport file, each {kind} is a table under [[{kind}]].")
    return tables


def _place(kind: str, number: int, table: Table) -> str:
    named = table.get("name" if kind == "runway" else "runways")
    if kind == "runway" and isinstance(named, str | int):
        return f"Runway {named}"
    if kind == "dependency" and isinstance(named, list) and len(named) == 2:
        return f"The dependency between {named[0]} and {named[1]}"
    return f"[[{kind}]] number {number}"


def _unknown_keys(table: Table, kind: str, place: str) -> Iterator[str]:
    known = _KEYS[kind]
    for key in [key for key in table if key not in known][:_MOST_KEYS_NAMED]:
        home = next((other for other, keys in _KEYS.items() if key in keys), None)
        advice = _guess(key, known) or f" The keys are {', '.join(known)}."
        if home == "airport":
            advice = " It belongs at the top of the file, above the first [[runway]]."
        elif home is not None and key != "runways":
            advice = f" It belongs under [[{home}]]."
        yield f"{place} has an unknown key, {quoted(key)}.{advice}"


def _guess(word: str, known: Collection[str]) -> str:
    return "".join(f" Did you mean {each}?" for each in get_close_matches(word.lower(), known, 1))


def _runway(table: Table, number: int) -> Runway:
    place = _place("runway", number, table)
    if "name" not in table:
        raise InputError(f'{place} has no name. Give it one, such as name = "27L".')
    use = _text(table.get("use", Runway.use), f"{place}: its use").lower()
    return Runway(
        _text(table["name"], f"{place}: its name"),
        f"{use}s" if f"{use}s" in USES else use,
        _texts(table.get("not_for", []), f"{place}: not_for"),
    )


def _dependency(table: Table, number: int) -> Dependency:
    place = _place("dependency", number, table)
    if "runways" not in table:
        raise InputError(f'{place} names no runways. Give two, such as runways = ["27L", "27R"].')
    gaps = {key: _number(table[key]) for key in OPERATION_PAIRS if key in table}
    gaps |= {key: WAKE for key, gap in gaps.items() if str(gap).strip().lower() == WAKE}
    return Dependency(_texts(table["runways"], f"{place}: runways"), **gaps)


def _text(value: object, what: str) -> str:
    """A runway called 27 is easily written without its quotes."""
    if type(value) not in (str, int):
        raise InputError(f"{what} must be text in quotes, not {quoted(str(value))}.")
    return str(value).replace("\xa0", " ").strip()


def _texts(value: object, what: str) -> tuple[str, ...]:
    return tuple(_text(each, what) for each in (value if isinstance(value, list) else [value]))


def _number(value: Any) -> Any:
    """A number in quotes is a number. The airport itself refuses what is none."""
    in_quotes = isinstance(value, str) and re.fullmatch(r"\s*\d+(\.\d+)?\s*", value, re.ASCII)
    return float(value) if in_quotes else value
