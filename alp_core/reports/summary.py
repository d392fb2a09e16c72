"""A result as a few labelled lines."""

from alp_core.analysis import wording
from alp_core.analysis.decisions import decisions_in, phrase
from alp_core.analysis.measures import measure
from alp_core.analysis.saving import Baseline
from alp_core.methods.registry import SOLVER_LABELS, method_label
from alp_core.problem.result import Result
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings


def summary(result: Result, baseline: Baseline | None, settings: Settings) -> list[tuple[str, str]]:
    lines = [("Method", method_line(result, settings)), ("Runways", str(result.runways))]
    lines.append(("Status", wording.status_sentence(result)))
    if (schedule := result.schedule) is not None:
        measures, clock = measure(schedule), schedule.instance.clock
        lines += [("Flights", f"{len(schedule.instance):,}"), ("Cost", wording.money(result.cost))]
        if result.method != "fcfs":
            saving = (
                wording.saving_sentence(result, baseline),
                wording.split_sentence(result, baseline),
            )
            lines.append(("Saving", " ".join(filter(None, saving))))
        mean, worst = (
            wording.duration(d, clock) for d in (measures.mean_delay, measures.worst_delay)
        )
        lines.append(("Delay", f"mean {mean}, worst {worst}"))
        if rules := rule_phrases(schedule.rules, clock):
            lines.append(("Rules", "; ".join(rules)))
    return lines + [("Note", note) for note in result.notes]


def method_line(result: Result, settings: Settings) -> str:
    method = method_label(result.method, settings.strengthen)
    solver = "" if result.method == "fcfs" else SOLVER_LABELS.get(result.solver or "", "")
    return ", ".join(filter(None, (method, solver, f"{result.seconds:.2f} s")))


def rule_phrases(rules: Rules, clock: bool) -> list[str]:
    return [phrase(decision, clock) for decision in decisions_in(rules)]
