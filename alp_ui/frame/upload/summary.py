"""What was understood of a file, in a sentence."""

import re

from alp_core.analysis.wording import counted
from alp_core.formats.traffic.options import Understood

_WHOLE_MINUTE = re.compile(r"(\d\d:\d\d):00(?!\.)")
_LEFT_OUT = {
    "cancelled": "cancelled",
    "diverted": "diverted",
    "codeshares": "as codeshares",
    "duplicates": "repeated",
    "other-airports": "at other airports",
    "outbound": "outbound",
    "no-time": "with no time",
    "day": "on other days",
    "span": "at other times",
}


def understood_sentence(facts: Understood) -> str:
    """Such as "3 arrivals and 1 departure at EGLL, 2026-06-01 09:00 to 09:30"."""
    counts = ((facts.arrivals, "arrival"), (facts.departures, "departure"))
    movements = " and ".join(counted(count, noun) for count, noun in counts if count)
    first, last = (_WHOLE_MINUTE.sub(r"\1", time) for time in (facts.first, facts.last))
    day, _, _ = first.rpartition(" ")
    when = first + f" to {last.removeprefix(f'{day} ')}" * (first != last)
    return movements + f" at {facts.airport}" * bool(facts.airport) + f", {when}"


def left_out_sentence(facts: Understood) -> str:
    causes = [
        f"{count:,} {_LEFT_OUT.get(cause, 'as you chose')}"
        for cause, count in facts.left_out.items()
    ]
    return f"Rows left out: {', '.join(causes)}." if causes else "No row was left out."
