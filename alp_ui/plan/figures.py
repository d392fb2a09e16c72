"""A plan's five figures, each with FCFS's or its proof beneath it."""

import streamlit as st

from alp_core.analysis import wording
from alp_core.analysis.measures import measure
from alp_core.analysis.price import longer_waits, price_sentence
from alp_core.problem.schedule import Schedule
from alp_core.reports.summary import rival_of
from alp_ui.frame.widgets import plain
from alp_ui.plan.shown import Shown

# A row that wraps: columns would cut the figures short in a narrow window. A figure keeps room
# for the line beneath it, so that a better plan moves nothing.
STYLE = """
.st-key-figures { gap: 0.2rem 1.4rem !important; }
.st-key-figures [data-testid="stMetric"] { min-height: 5rem; }
.st-key-figures [data-testid="stMetricDelta"] { background: none; padding: 0; margin: 0; }
@media (max-width: 1250px) {
  .st-key-figures [data-testid="stMetric"] { min-height: 4.8rem; }
  .st-key-figures [data-testid="stMetricValue"] { font-size: 1.25rem; }
}
@media (max-width: 1150px) {
  .st-key-figures > * { flex: 0 0 auto; min-width: 28%; }
  .st-key-figures > :nth-child(2) { min-width: 50%; }
  .st-key-figures { justify-content: flex-start !important; }
}
"""
_DELAYS = {"Mean delay": "mean_delay", "Worst delay": "worst_delay"}


def show(shown: Shown, schedule: Schedule) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute", key="figures"):
        _cost_and_saving(shown, schedule)
        _delays(shown, schedule)
        _status(shown, schedule)


def _figure(label: str, value: str, beneath: str, about: str, worse: bool = False) -> None:
    st.metric(
        label,
        value,
        plain(beneath) or None,
        "orange" if worse else "off",
        delta_arrow="off",
        help=plain(about) or None,
        width="content",
    )


def _cost_and_saving(shown: Shown, schedule: Schedule) -> None:
    result, baseline = shown.answer.result, shown.answer.baseline
    rival = rival_of(result, baseline)
    about = "What being early and late costs in all.", wording.fuel_sentence(schedule, rival)
    _figure(
        "Cost" + wording.own_unit(schedule),
        wording.money_in(schedule, result.cost),
        f"FCFS {wording.money_in(schedule, rival.schedule.cost)}" if rival else "",
        " ".join(filter(None, about)),
    )
    share, beneath = baseline and baseline.share_saved(result), "this is FCFS"
    sentences = ["FCFS is first come, first served.", wording.saving_sentence(result, baseline)]
    if baseline is None:
        beneath = "FCFS cannot keep these rules"
    elif rival is not None:
        waiting = len(longer_waits(schedule, rival))
        flights = wording.counted(waiting, "flight") if waiting else "no flight"
        beneath = f"{flights} wait{'s' * (waiting < 2)} longer"
        sentences.append(price_sentence(schedule, rival))
    _figure(
        f"Saving against FCFS ({shown.asked.settings.fcfs_order} order)",
        wording.money_in(schedule, baseline.saving(result) if baseline else None)
        + (f" ({share:.0%})" if share else ""),
        beneath,
        " ".join(sentences),
    )


def _delays(shown: Shown, schedule: Schedule) -> None:
    rival, clock = rival_of(shown.answer.result, shown.answer.baseline), schedule.instance.clock
    own, fcfs = measure(schedule), rival and measure(rival.schedule)
    about = "Time after the target. Being early counts as none."
    about += " In the file's own unit of time." * (not clock)
    for label, field in _DELAYS.items():
        delay, beneath, worse = wording.duration(getattr(own, field), clock), "", False
        if fcfs:
            other = wording.duration(getattr(fcfs, field), clock)
            worse = other != delay and getattr(own, field) > getattr(fcfs, field)
            beneath = f"FCFS {'only ' * worse}{other}"
        _figure(label, delay, beneath, about, worse)


def _status(shown: Shown, schedule: Schedule) -> None:
    result = shown.answer.result
    verdict, beneath = wording.verdict(result), ""
    sureness = wording.status_sentence(result, shown.asked.settings.objective)
    if shown.distance is not None:
        verdict, beneath, sureness = shown.distance
    elif not shown.answer.final and result.status != "optimal":
        beneath = "FCFS, for now" if shown.stands_in else "the best so far"
    elif result.status == "feasible" and result.bound is not None:
        beneath = f"no plan below {wording.money_in(schedule, result.bound)}"
    _figure("Status", verdict, beneath, sureness)
