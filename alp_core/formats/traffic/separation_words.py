"""What a separation file says of itself: its unit, and whether leaders or followers are by row."""

import re
from typing import NamedTuple

LEADER, FOLLOWER = "leader", "follower"


class Unit(NamedTuple):
    name: str
    size: float  # in nautical miles, or else in seconds
    is_distance: bool = False


SECONDS = Unit("seconds", 1)
_UNITS = {
    r"statute miles?|sm": Unit("statute miles", 1_609.344 / 1_852, True),
    r"nautical miles?|nmi?|miles?|mi": Unit("nautical miles", 1, True),
    r"kilomet(?:re|er)s?|km": Unit("kilometres", 1 / 1.852, True),
    r"minut(?:es?|en|os)|mins?": Unit("minutes", 60),
    r"seconds|secondes|sekunden|segundos|secs?|s": SECONDS,
}
_UNIT = "|".join(_UNITS)
# These also mean minimum, Small and so on, and count only where nothing else could stand.
_VAGUE = ("min", "s", "sm", "mi")
_LABEL_UNIT = re.compile(rf"\s*[(\[](?:in )?(?:{_UNIT})\.?[)\]]$|[ _](?:nm|km|sec|min)$", re.I)
_VALUE = re.compile(rf"(.*\d)\s*({_UNIT})\.?", re.I)
_ROLES = {
    LEADER: r"lead(?:ers?|ing)?|preced(?:ing|er)|predecessor|previous|ahead|front|generator",
    FOLLOWER: r"follow(?:ers?|ing)?|trail(?:ers?|ing)?|succe(?:eding|ssor)|next|behind",
}
_ROLE = re.compile(
    rf"(?<![a-z])(?:(?P<leader>{_ROLES[LEADER]})|(?P<follower>{_ROLES[FOLLOWER]}))(?![a-z])", re.I
)
_PAIRS = {"from": LEADER, "first": LEADER, "i": LEADER}
_PAIRS |= {"to": FOLLOWER, "second": FOLLOWER, "j": FOLLOWER}
_AXIS = re.compile(
    r"(?P<rows>\b(?:rows?|down|side|vertical(?:ly)?)\b|[↓▼⬇])"
    r"|\b(?:col(?:umn)?s?|across|top|horizontal(?:ly)?)\b|[→►▶➡]|->",
    re.I,
)


def units_in(text: str) -> list[Unit]:
    """Those in brackets or after "in" come first. The NM of "3 NM radar minimum" is none."""
    text, found = text.replace("_", " ").strip(" #"), []
    for match in re.finditer(rf"(?<![\w'’])(?:{_UNIT})\b", text, re.I):
        before, after = text[: match.start()].rstrip().lower(), text[match.end() :].lstrip(". ")
        is_marked = bool(re.search(r"([(\[]|\bin|\bunits? ?[:=]?)$", before))
        is_vague = match[0].lower() in _VAGUE
        stands_alone = after[:1] in ("", ")", "]", ",", ";") and match[0] != "S"
        if not before[-1:].isdigit() and (stands_alone or not is_vague):
            found.append((not is_marked, match.start(), _unit(match[0])))
    return [unit for *_, unit in sorted(found)]


def split_value(cell: str) -> tuple[str, Unit | None]:
    """The number and the unit of "4 NM" or "1:30"."""
    if match := re.fullmatch(r"(?:0?0:)?(\d{1,2}):([0-5]\d)", cell):
        return str(60 * int(match[1]) + int(match[2])), SECONDS
    match = _VALUE.fullmatch(cell) if cell[-1:].isalpha() or cell.endswith(".") else None
    return (match[1], _unit(match[2])) if match else (cell, None)


def split_class(label: str) -> tuple[str, str | None, Unit | None]:
    """The class, role and unit in a label such as "Leading H (NM)"."""
    unit = _LABEL_UNIT.search(label)
    name = label[: unit.start()] if unit and unit.start() else label
    stated = next(iter(units_in(label[len(name) :])), None)
    role = _ROLE.search(name)
    rest = _ROLE.sub("", name).strip(" _-:()[]")
    if not (role and rest):
        return name, None, stated
    # "Behind H" makes H the leader, and "H behind" the follower.
    is_leader = role.lastgroup == LEADER or name.lower().startswith("behind")
    return rest, LEADER if is_leader else FOLLOWER, stated


def roles_in(text: str) -> list[str]:
    """In the order in which they are first named."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    return list(dict.fromkeys(str(match.lastgroup) for match in _ROLE.finditer(spaced)))


def role_of_column(header: str) -> str | None:
    """In a table with a row for each pair."""
    roles = roles_in(header)
    return roles[0] if len(roles) == 1 else _PAIRS.get(header.lower())


def role_by_row(text: str) -> str | None:
    """From words such as "followers by row", "columns: leader" or "Trailing ↓ Leading →"."""
    roles, axis = roles_in(text), _AXIS.search(text)
    if not (roles and axis):
        return None
    return roles[0] if axis["rows"] else other_role(roles[0])


def other_role(role: str) -> str:
    return FOLLOWER if role == LEADER else LEADER


def _unit(word: str) -> Unit:
    return next(unit for names, unit in _UNITS.items() if re.fullmatch(names, word, re.I))
