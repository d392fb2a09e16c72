"""The Methods page's panels: comparison, W × O calibration, and profiles over many problems."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from alp_core.analysis.wording import cost_unit, duration, money
from alp_core.charts.methods import calibration_heat_map, performance_profile, progress_lines
from alp_core.formats.traffic.reader import read
from alp_core.formats.typed_rules import parse_numbers
from alp_core.jobs import job_work
from alp_core.lab.cases import OBJECTIVE_COLUMNS, STUDY_METHODS, Grid, trial_table
from alp_core.lab.conclusions import (
    STATUS_WORDS,
    Price,
    calibration_sentences,
    comparison_sentences,
    profile_sentence,
)
from alp_core.lab.profiles import METRICS, calibration
from alp_core.lab.study_file import parse_study, to_study_file
from alp_core.lab.trial import Trial, short_name
from alp_core.methods.registry import METHODS, SOLVER_LABELS
from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_FILE_BYTES
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.sources.catalog import orlib_files, samples
from alp_ui.frame.rule_controls import OBJECTIVE_LABELS
from alp_ui.frame.widgets import (
    chart,
    guarded,
    items_of,
    plain,
    remembered,
    remembered_text,
    table,
    uploader,
)
from alp_ui.frame.workspace import LONGEST_TIME_LIMIT, Workspace

_MOST_CASES = 300
_WIDE_PIXELS = 495  # two fit side by side at 1,366 pixels, and one at 820
_PIXELS_A_WINDOW = 80
_USUAL_SECONDS = 5.0
_SOLVERS = {"default": "What suits each"} | {
    k: v for k, v in SOLVER_LABELS.items() if k != "builtin"
}


def maths() -> str:
    return Path(__file__).with_name("maths.md").read_text(encoding="utf-8")


def _methods(workspace: Workspace, name: str, default: list[str]) -> None:
    workspace.view.setdefault(name, default)
    st.multiselect(
        "Methods",
        STUDY_METHODS,
        format_func=short_name,
        width=_WIDE_PIXELS,
        wrap=True,
        **remembered(workspace, name, default),
    )


def _grid_controls(workspace: Workspace) -> None:
    """The solver and the time, which the three panels share."""
    st.selectbox("Solver", width=170, **remembered(workspace, "lab-solver", "default", _SOLVERS))
    st.number_input(
        "Seconds each",
        0.5,
        LONGEST_TIME_LIMIT,
        step=1.0,
        format="%g",
        width=130,
        **remembered(workspace, "lab-limit", _USUAL_SECONDS),
    )


def _grid(workspace: Workspace, **axes: Any) -> Grid:
    """Read when a button is pressed, as a control may have changed since the button was drawn."""
    settings, solver = workspace.settings, workspace.view.get("lab-solver", "default")
    usual = Grid(
        runways=[workspace.rules.runways],
        windows=[settings.window],
        overlaps=[settings.overlap],
        solver=None if solver == "default" else solver,
        time_limit=workspace.view.get("lab-limit", _USUAL_SECONDS),
        seed=settings.seed,
        rules=workspace.rules,
        objective=settings.objective,
    )
    return replace(usual, **axes)


def _start(
    workspace: Workspace, kind: str, grid: Grid, traffic: Mapping[str, Instance] | None = None
) -> None:
    """With no `traffic`, it is the loaded one under the rules in force."""
    if traffic is None and workspace.rule_book.problems:  # the page says why
        return
    cases = list(
        grid.cases(traffic if traffic is not None else {workspace.traffic.name: workspace.instance})
    )
    if not 0 < len(cases) <= _MOST_CASES:
        raise InputError(f"That makes {len(cases):,} runs. Choose 1 to {_MOST_CASES}.")
    work = (job_work.run_cases, cases, traffic, kind == "compare")
    workspace.start(kind, "Running", *work, expected=len(cases))


def comparison(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _methods(workspace, "compared", ["auto", "rf", "fcfs", "f1", "f5"])
        _grid_controls(workspace)

        def start() -> None:
            _start(workspace, "compare", _grid(workspace, methods=workspace.view["compared"]))

        st.button("Compare", type="primary", on_click=guarded(workspace, start))
    trials = items_of(workspace, "compare")
    if not trials:
        st.info("Press Compare to run these methods, one after another, on the loaded traffic.")
        return
    asked = workspace.requests["compare"].asked
    _objective_note(workspace, trials)
    _conclude(workspace, "compare", comparison_sentences(trials, _price(asked)))
    _table(trials, asked)
    chart(progress_lines(trials, _unit(asked)), "progress-lines")
    st.caption(
        "For least cost, F1 to F4 and “F5 as published” get no help. “F5 strengthened” is a "
        "tighter model that starts from the engine's plan. The bound is a cost that no plan can "
        "beat. The LP relaxation is the bound that a model gives at once, when its binaries may "
        "be fractions."
    )


def calibrate(workspace: Workspace) -> None:
    windowed = {name: short_name(name) for name, method in METHODS.items() if method.windowed}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Method",
            width=120,
            **remembered(workspace, "calibrated", "rf", windowed),
        )
        st.text_input(
            "Windows W", width=150, **remembered_text(workspace, "windows", "4,6,10,15,25")
        )
        st.text_input("Overlaps O", width=150, **remembered_text(workspace, "overlaps", "0,2,5,15"))
        _grid_controls(workspace)

        def start() -> None:
            windows, overlaps = (
                parse_numbers(workspace.view[name]) for name in ("windows", "overlaps")
            )
            methods = [workspace.view.get("calibrated", "rf")]
            grid = _grid(workspace, methods=methods, windows=windows, overlaps=overlaps)
            _start(workspace, "calibrate", grid)

        st.button("Calibrate", type="primary", on_click=guarded(workspace, start))
    if trials := items_of(workspace, "calibrate"):
        _objective_note(workspace, trials)
        asked = workspace.requests["calibrate"].asked
        _conclude(workspace, "calibrate", calibration_sentences(trials, _price(asked)))
        _heat_maps(trials, "calibrate", _unit(asked))
    else:
        st.info("Press Calibrate to run every W with every smaller O on the loaded traffic.")


def profiles(workspace: Workspace) -> None:
    entries = {entry.title: entry for entry in (*samples(), *orlib_files())}
    usual = [entry.title for entry in samples() if entry.runways == 1][:4]
    st.multiselect("Problems", list(entries), **remembered(workspace, "problems", usual))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _methods(workspace, "profiled", ["auto", "rf", "fo", "fcfs"])
        st.text_input("Runway counts", width=130, **remembered_text(workspace, "counts", "1-2"))
        _grid_controls(workspace)

        def start() -> None:
            runways = parse_numbers(workspace.view["counts"])
            chosen = workspace.view.get("problems", usual)
            traffic = {title: read(entries[title].path) for title in chosen}
            methods = workspace.view["profiled"]
            grid = _grid(
                workspace, methods=methods, runways=runways, rules=Rules(), objective="cost"
            )
            _start(workspace, "profile", grid, traffic)

        st.button("Run all", type="primary", on_click=guarded(workspace, start))
    st.caption(
        "Each problem is solved for least cost, with its file's own costs, on so many like "
        "runways. The sidebar's airport and rules are not used here."
    )
    request = workspace.requests.get("profile")
    if request is not None and request.job.items:
        _study(workspace, list(request.job.items), "profile")
    else:
        st.info(
            "Press Run all to see on what share of the problems each method is best, or near it."
        )


def study_file(workspace: Workspace) -> None:
    def receive(name: str, data: bytes) -> None:
        workspace.view["study"] = (name, parse_study(data))

    uploader(workspace, "A study's results", receive, most_bytes=MAX_FILE_BYTES)
    name, trials = workspace.view.get("study", ("", []))
    if trials:
        st.markdown(f"**{plain(name)}**: {len(trials):,} runs.")
        _study(workspace, trials, "study")
    else:
        st.info(
            "Open results that were saved under Performance profiles, or those of a long study "
            "that was run with `alp study`."
        )


def _study(workspace: Workspace, trials: Sequence[Trial], key: str) -> None:
    metric = st.radio(
        "Profile of", horizontal=True, **remembered(workspace, "metric", "cost", METRICS)
    )
    _conclude(workspace, key, profile_sentence(trials, metric))
    chart(performance_profile(trials, metric), f"{key}-profile")
    st.caption(
        "A Dolan-Moré performance profile: higher is better. At τ = 1 a line shows how often that "
        "method is the best; at the right, how often it found a valid plan within that factor."
    )
    for method, solver in dict.fromkeys(
        (t.case.method, t.case.solver) for t in trials if t.case.window
    ):
        runs = [
            trial for trial in trials if (trial.case.method, trial.case.solver) == (method, solver)
        ]
        if len({(run.case.window, run.case.overlap) for run in runs}) > 1:
            st.subheader(plain(f"{short_name(method)} on {solver}"), anchor=False)
            _heat_maps(runs, f"{key}-{method}-{solver}")
    _table(trials)
    st.download_button(
        "Save these results", partial(to_study_file, trials), "study.jsonl", on_click="ignore"
    )


def _unit(asked: Scenario) -> str:
    return cost_unit(asked.rules.costs, asked.instance.clock)


def _price(asked: Scenario) -> Price:
    return partial(money, costs=asked.rules.costs, clock=asked.instance.clock)


def _conclude(workspace: Workspace, kind: str, sentences: str) -> None:
    request = workspace.requests.get(kind)
    so_far = request is not None and len(request.job.items) < request.expected
    st.markdown("So far: " * so_far + f"**{plain(sentences)}**")


def _objective_note(workspace: Workspace, trials: Sequence[Trial]) -> None:
    objective = trials[0].case.objective
    if objective != workspace.settings.objective:
        st.warning("The objective has changed since this was run.", icon=":material/history:")
    if objective != "cost":
        st.info(
            f"The objective is {OBJECTIVE_LABELS[objective].lower()}. The engine settles the first "
            "for every method but FCFS, and each then starts from the engine's plan. To see what "
            "a method does by itself, choose least cost under Airport and costs."
        )


def _heat_maps(trials: Sequence[Trial], key: str, unit: str = "") -> None:
    cells = calibration(trials)
    one_problem = len({trial.case.problem for trial in trials}) == 1
    figures = {"cost": f"Cost{unit}"} if one_problem else {"excess": "Mean cost above the best"}
    width = max(_WIDE_PIXELS, _PIXELS_A_WINDOW * (1 + len({cell.window for cell in cells})))
    row = st.container(horizontal=True)
    for figure, title in (figures | {"seconds": "Time"}).items():
        with row.container(width=width):
            st.markdown(f"**{title}** (paler is better)")
            chart(calibration_heat_map(cells, figure), f"{key}-{figure}")


def _table(trials: Sequence[Trial], asked: Scenario | None = None) -> None:
    """`asked` is the one problem that they all ran on. A study's are many, with unknown units."""
    records, with_traffic = trial_table(trials), asked is None
    for record in records:
        record["Status"] = STATUS_WORDS.get(record["Status"], record["Status"])
    for objective, column in OBJECTIVE_COLUMNS.items():
        worded = duration if objective == "worst-delay" else format_time
        for record in records:
            if asked is not None and record.get(column) is not None:
                record[column] = worded(record[column], asked.instance.clock)
    shown = [
        name for name in records[0] if any(record[name] not in (None, "") for record in records)
    ]
    hidden = set() if with_traffic else {"Traffic", "Notes"}
    table(
        [{name: record[name] for name in shown if name not in hidden} for record in records],
        cost_unit=_unit(asked) if asked else "",
    )
    for trial in () if with_traffic else trials:
        if trial.notes:
            st.caption(plain(f"{trial.case.contender}: {' '.join(trial.notes)}"))
