"""What a header says: its words, what they mean, and its unit."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from alp_core.formats.cells.text import key

Names = Mapping[str, str]  # role → its usual headers, the likeliest first

# Meaning → its words. A word may stand under several, as STA does.
_MEANINGS = {
    "arrival": "arrival arrivals arr arrive arrives arrived arriving arv landing landed land lands "
    "ldg touchdown thr threshold inbound inblock onblock wheelson lastseen in on eta sta ata pta "
    "eldt tldt sldt aldt sibt eibt aibt ankunft arrivee llegada arrivo aankomst chegada",
    "departure": "departure departures dep dept depart departs departed departing takeoff outbound "
    "offblock wheelsoff firstseen out off std etd atd ptd sobt eobt aobt iobt tobt stot etot atot "
    "ttot ctot abflug salida partenza vertrek partida",
    "target": "target preferred",
    "scheduled": "scheduled schedule sched sch skd sked crs planned plan filed timetable sta std "
    "sto stt sldt sibt sobt stot pta ptd geplant planzeit soll programada programado programmato "
    "gepland prevista previsto prevue prevu",
    "estimated": "estimated estimate est expected exp revised predicted eta etd eldt tldt eibt "
    "eobt etot tobt ttot ctot erwartet estimada estimee verwacht",
    "actual": "actual act real ata atd aldt aibt aobt atot landed arrived departed wheelson "
    "wheelsoff tatsachlich",
    "seen": "lastseen firstseen",
    "runway": "runway rwy landing landed ldg takeoff touchdown thr threshold on off wheelson "
    "wheelsoff eldt tldt sldt aldt",
    "time": "time times datetime timestamp ts due zeit uhrzeit heure hora horario ora orario tijd",
    "stamp": "timestamp ts updated update created modified fetched scraped retrieved collected "
    "recorded snapshot logged generated query extracted captured loaded ingested",
    "date": "date day dof dt datum fecha jour tag weekday",
    "earliest": "earliest",
    "latest": "latest",
    "appearance": "appearance",
    "cost": "cost costs penalty penalties pen",
    "early": "early earliness before bef ahead advance",
    "late": "late lateness after aft delay tardy tardiness",
    "origin": "origin orig from adep source von herkunft provenance origen origem procedencia",
    "destination": "destination dest to ades nach ziel destino",
    "airport": "airport apt arpt aerodrome station aeroport aeroporto aeropuerto flughafen",
    "code": "code codes iata icao ident fs id identification identifier default",
    "name": "name city",
    "flight": "flight flights flt fl flug vol vuelo volo voo vlucht movement mvt public",
    "callsign": "callsign",
    "number": "number num no nr nummer numero",
    "aircraft": "aircraft ac acft plane airplane equipment equip eqp flugzeug avion aeronave",
    "type": "type typ model sub main text designator",
    "wake": "wake wtc wk turbulence turbulance turb tbl vortex recat",
    "category": "category cat class group",
    "airline": "airline carrier operator prefix",
    "status": "status flightstate flightstates remark remarks comment comments "
    "statut estado bemerkung",
    "cancelled": "cancelled canceled cancel cnl",
    "diverted": "diverted",
    "codeshare": "codeshare codeshares codeshared",
    "registration": "registration reg regn tail icao24",
    "utc": "utc z gmt zulu",
    "": "local lt at of de the is op operating unique reporting mkt marketing per s sec secs "
    "second seconds ms min mins minute minutes hour hours hrs hhmm hhmmss epoch unix iso eur euro "
    "euros usd gbp rate unit",
}
_WORDS: dict[str, set[str]] = {}
for _meaning, _words in _MEANINGS.items():
    for _word in _words.split():
        _WORDS.setdefault(_word, set()).add(_meaning)
_PAIRS = re.compile(
    r"\b(last seen|first seen|take off|(?:in|on|off) block|wheels o(?:n|ff)"
    r"|call sign|code shared?s?|icao 24|flight states?)\b"
)
_LONG_WORDS = "|".join(
    sorted((w for w in _WORDS if len(w) > 2 or w in ("no", "nr", "id")), key=len, reverse=True)
)
_RUN_TOGETHER = re.compile(f"(?:{_LONG_WORDS}){{2,5}}")
_FILLER = re.compile(
    r"(time|utc|z|local|lt|s|sec|secs|seconds|persecond|pers|hhmm|hhmmss|landing)$"
)
_UNITS = {
    "milliseconds": "ms msec millis milliseconds",
    "seconds": "s sec secs second seconds sek sekunden",
    "minutes": "min mins minute minutes minuten minutos minuti",
    "hours": "h hr hrs hour hours stunden",
    "hhmm": "hhmm hhmmss",
    "epoch": "epoch unix",
}
_UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split()}
_BRACKETS = re.compile(r"[(\[].*?[)\]]")
UNKNOWN = "?"


def words(text: str) -> list[str]:
    """Of a dotted, camel-case or run-together name, in lower case and without accents."""
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", text[:200]) if not unicodedata.combining(c)
    )
    parts = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_a-zA-Z]+", plain)
    joined = _PAIRS.sub(lambda pair: pair[0].replace(" ", ""), " ".join(parts).casefold())
    return [
        word
        for part in joined.split()
        for word in (
            re.findall(_LONG_WORDS, part)
            if part not in _WORDS and len(part) < 40 and _RUN_TOGETHER.fullmatch(part)
            else [part]
        )
    ]


@lru_cache(maxsize=8_192)
def meanings(header: str) -> frozenset[str]:
    """UNKNOWN stands for any word that we do not know. In brackets, those do not count."""
    found: set[str] = set()
    for word in words(_BRACKETS.sub(" ", header)):
        found |= _WORDS.get(word, {UNKNOWN})
    for word in words(" ".join(_BRACKETS.findall(header))):
        found |= _WORDS.get(word, set()) & {"scheduled", "estimated", "actual", "utc"}
    return frozenset(found - {""})


def time_unit(header: str) -> str | None:
    """In brackets or as the last word: "min time" is no count of minutes."""
    bracketed = words(" ".join(_BRACKETS.findall(header)))
    *before, last = words(_BRACKETS.sub(" ", header)) or [""]
    spelled_out = [word for word in before if len(word) > 3]
    if re.search(r"hh?\W?mm", header, re.I):
        return "hhmm"
    said = [*bracketed, *[last] * bool(before or len(last) > 3), *spelled_out]
    units = [_UNIT_OF[word] for word in said if word in _UNIT_OF]
    return "epoch" if "epoch" in units else next(iter(units), None)


def rate_unit(header: str) -> str | None:
    """The minutes of "EUR/min" or "cost_per_minute"."""
    text = " ".join(words(header.replace("/", " per ")))
    match = re.search(r"\b(?:per|pro|par|por|an?) (\w+)", text)
    if match is None and "@" not in header:
        match = re.search(r"[a-z] (min|minute|hour)$", text)
    unit = match and _UNIT_OF.get(match[1])
    return unit if unit in ("seconds", "minutes", "hours") else None


def guess(headers: Sequence[str], names: Names) -> dict[str, int]:
    """Each role's column. An exact name wins over one with an ending such as "time" or "_s"."""
    roles: dict[str, int] = {}
    for forms in zip(*map(name_forms, headers), strict=True):
        free = {
            form: place
            for place, form in reversed(list(enumerate(forms)))
            if place not in roles.values()
        }
        for role, usual in names.items():
            found = next((name for name in usual.split() if name in free), None)
            if role not in roles and found is not None:
                roles[role] = free.pop(found)
    return roles


@lru_cache(maxsize=8_192)
def name_forms(header: str) -> tuple[str, str, str]:
    """Its key, and that without one ending or two."""
    stem = _FILLER.sub("", key(header))
    return key(header), stem, _FILLER.sub("", stem)


def find_header(headers: Sequence[str], wanted: str) -> int | None:
    for same in (str.strip, str.casefold, key):
        for place, header in enumerate(headers):
            if same(header) and same(header) == same(wanted):
                return place
    return None


def listing(headers: Sequence[str]) -> str:
    named = [header[:40] for header in headers if header]
    return f"The columns are: {', '.join(named[:20])}{' …' * (len(named) > 20)}."
