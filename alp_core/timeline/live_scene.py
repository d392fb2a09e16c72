"""A replay as the plain values that the browser plays. js/tape.js declares the same shape."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from alp_core.analysis.overruling import kinds_of_flight
from alp_core.live.actions import title_of
from alp_core.live.tape import Tape
from alp_core.live.telling import priced, verdict
from alp_core.problem.clock import plain_number
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.timeline.grades import Grades
from alp_core.timeline.scene import Columns, Scene, pin_words, setting

_CIRCUIT_SECONDS = 600
_GAPS_A_CIRCUIT = 7  # for plain numbers
_GAPS_BEFORE_FIRST = 2  # landing, at which the day opens
_MOST_CLASSES = 64
_MOST_KINDS = 200
_FCFS = "FCFS"


def live_scene(title: str, tape: Tape, untouched: Tape | None) -> Scene:
    """`tape` has at least one update. `untouched` is the same day without the user's actions."""
    traffic, rules, updates = tape.traffic, tape.question.rules, tape.updates
    acted = [step for step, update in enumerate(updates) if update.action is not None]
    effects = list(zip(acted, tape.effects, strict=True))
    sudden = [(step, closure) for step, effect in effects for closure in effect.closures]
    closures = (*rules.closures, *(closure for _, closure in sudden))
    scene = setting(title, traffic, replace(rules, closures=closures))
    gap, grades = scene["gap"], Grades(traffic, rules)
    changes = _changes(tape, grades)
    last = max(tape.flown.times) if tape.flown else max(*changes["time"], *traffic.column("target"))
    opening = min(traffic.column("target")) - _GAPS_BEFORE_FIRST * gap
    recording = {
        "name": "Your day" if effects else "Live",
        "freeze": tape.question.freeze,
        "day": {"start": updates[0].time, "end": float(max(last + gap, updates[-1].time))},
        "opening": max(updates[0].time, float(np.floor(opening))),
        "knownUntil": None if tape.flown else updates[-1].time,
        "steps": {
            "time": [update.time for update in updates],
            "displacement": [update.displacement for update in updates],
            "action": [
                title_of(update.action, rules, traffic.clock) if update.action else ""
                for update in updates
            ],
        },
        "changes": changes,
        "amendments": list(_amendments(tape, acted)),
        "closureSteps": [0] * len(rules.closures) + [step for step, _ in sudden],
        "rivals": list(_rivals(untouched, with_own=bool(effects))) if untouched else [],
        "baseline": _FCFS,
        "unit": _unit(tape),
        "kinds": list(kinds_of_flight(tape.question.instance).items())[:_MOST_KINDS],
        "minute": 60 if traffic.clock else 1,
        "circuit": _CIRCUIT_SECONDS if traffic.clock else _GAPS_A_CIRCUIT * gap,
        "verdict": verdict(tape, untouched),
    }
    shown = {"upright": True, "folded": True, "tones": grades.legend}
    return scene | shown | {"recording": recording | _gaps(traffic, rules)}


def _changes(tape: Tape, grades: Grades) -> Columns:
    traffic, rules, effects = tape.traffic, tape.question.rules, iter(tape.effects)
    flights, rows = list(traffic.flights), []
    for step, update in enumerate(tape.updates):
        for index, (_, latest) in next(effects).windows.items() if update.action else ():
            flights[index] = replace(flights[index], latest=latest)
        for landing in update.landings:
            flight = flights[index := traffic.index_of[landing.id]]
            cost = round(flight.cost_at(landing.time), 6)
            rows.append((step, index, landing.runway - 1, landing.time, cost, rules.latest(flight)))
    steps, indices, lanes, times, costs, limits = zip(*rows, strict=True)
    targets = traffic.column("target")[list(indices)]
    return {
        "step": steps,
        "flight": indices,
        "lane": lanes,
        "time": times,
        "cost": costs,
        "tone": grades.tones(np.array(times), targets, np.array(limits)),
        "note": [f"Cost {priced(tape, cost)}" for cost in costs],
    }


def _amendments(tape: Tape, steps: list[int]) -> Iterator[dict[str, Any]]:
    traffic, rules = tape.traffic, tape.question.rules
    for step, effect in zip(steps, tape.effects, strict=True):
        for index, (earliest, latest) in effect.windows.items():
            latest = rules.latest(replace(traffic.flights[index], latest=latest))
            yield {"step": step, "flight": index, "earliest": earliest, "latest": latest}
        for index, pin in effect.pins.items():
            yield {"step": step, "flight": index, "pin": pin_words(pin, rules, traffic.clock)}


def _rivals(untouched: Tape, with_own: bool) -> Iterator[dict[str, Any]]:
    """One that is still being worked out has no figures yet."""
    replay, traffic = untouched.replay, untouched.traffic
    is_proven = replay is None or replay.foresight_status in (None, "optimal")
    plans = {"Untouched day": untouched.flown} if with_own else {}
    plans |= {_FCFS: untouched.fcfs} if untouched.fcfs else {}
    plans["Perfect foresight" if is_proven else "Foresight, unproven"] = untouched.foresight
    for name, plan in plans.items():
        if plan is None:
            yield {"name": name, "cost": [None] * len(traffic), "delay": [None] * len(traffic)}
            continue
        landed = list(zip(traffic.flights, plan.times, strict=True))
        yield {
            "name": name,
            "cost": [round(flight.cost_at(time), 6) for flight, time in landed],
            "delay": [plain_number(time - flight.target) for flight, time in landed],
        }


def _unit(tape: Tape) -> tuple[str, str]:
    before, _, after = priced(tape, 1).replace("1.00", "1").partition("1")
    return before, after


def _gaps(traffic: Instance, rules: Rules) -> dict[str, Any]:
    gaps = rules.gaps(traffic)
    _, examples, classes = np.unique(gaps.wake, return_index=True, return_inverse=True)
    table = gaps.on_one_runway(examples[:, None], examples[None, :])
    if len(examples) > _MOST_CLASSES:
        table = table.mean(axis=1, keepdims=True)
    return {"classes": classes.tolist(), "gaps": table.tolist()}
