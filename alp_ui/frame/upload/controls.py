"""A control for each option of the reader. A change reads the file again."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any

import streamlit as st

from alp_core.analysis.assumptions import COST_LABELS
from alp_core.formats.traffic.options import BUSIEST, ReadOptions, Understood
from alp_core.problem.findings import Remedy
from alp_core.problem.separation import SCHEMES, SeparationTable, standard_table
from alp_ui.frame.upload.intake import in_hand, is_open, read_with
from alp_ui.frame.upload.separation import separation_uploader
from alp_ui.frame.widgets import bound, guarded, page_path, plain
from alp_ui.frame.work.traffic import OTHER_COSTS, Table
from alp_ui.frame.workspace import Workspace

AUTOMATIC, UPLOADED = "Automatic", "The one uploaded"
SCHEME_LABELS = dict(zip(SCHEMES, ("ICAO", "RECAT-EU", "Classic"), strict=True))
CATEGORY_WORDS = {"J": "Super", "H": "Heavy", "M": "Medium", "L": "Light"} | {
    "A": "Super heavy",
    "B": "Upper heavy",
    "C": "Lower heavy",
    "D": "Upper medium",
    "E": "Lower medium",
    "F": "Light",
}
NOTATION: dict[str, tuple[str, dict[str, str]]] = {
    "separation": ("Separation table", SCHEME_LABELS),
    "times": (
        "A time such as 0930 is",
        {"seconds": "Seconds", "minutes": "Minutes", "hhmm": "HHMM", "excel": "Excel days"}
        | {"epoch": "Since 1970"},
    ),
    "date_order": ("03/04 is", {"dmy": "3 April", "mdy": "March 4", "ymd": "Year first"}),
    "decimal": ("Decimal mark", {".": "Point", ",": "Comma"}),
    "encoding": (
        "Encoding",
        {"utf-8": "UTF-8", "utf-16": "UTF-16", "cp1252": "Western European"}
        | {"cp1250": "Central European", "cp1251": "Cyrillic", "cp1253": "Greek"}
        | {"cp1254": "Turkish", "cp1255": "Hebrew", "cp1256": "Arabic", "cp1257": "Baltic"}
        | {"cp874": "Thai", "cp932": "Japanese", "cp949": "Korean"}
        | {"gb18030": "Simplified Chinese", "cp950": "Traditional Chinese"},
    ),
}
WINDOW = {"max_early": "Most early (s)", "max_late": "Most late (s)"}
_KEPT = {
    "cancelled": "cancelled flights",
    "diverted": "diverted flights",
    "codeshares": "codeshare copies",
    "duplicates": "repeated rows",
    "other-airports": "other airports' flights",
    "outbound": "outbound flights, as departures",
}
_OPERATIONS = {"": "Both", "arrivals": "Arrivals", "departures": "Departures"}
_SPAN = {"from_": "From time", "to": "Until time"}
_OPTIONS = {OTHER_COSTS.option, *(each.name for each in fields(ReadOptions))}
_MOST_AIRPORTS = 500


@dataclass(frozen=True)
class Controls:
    """Those of the file in hand. `place` tells apart two of one option on a page."""

    workspace: Workspace
    key: str  # not the file itself, which would live as long as the browser's old controls
    options: ReadOptions
    table: Table | None
    understood: Understood | None
    place: str
    is_open: bool  # else it was refused, and other traffic is open
    separation_name: str | None  # of a separation file that was uploaded for it

    @classmethod
    def of(cls, workspace: Workspace, place: str) -> "Controls | None":
        source, table = in_hand(workspace)
        if source is None:
            return None
        opened = is_open(workspace, source)
        understood = workspace.traffic.understood if opened else None
        uploaded = source.separation.name if source.separation else None
        return cls(
            workspace, source.key, source.options, table, understood, place, opened, uploaded
        )

    def at(self, place: object) -> "Controls":
        return replace(self, place=f"{self.place}-{place}")

    def choose_rows(self) -> set[str]:
        """All that this file offers a choice of. Return the options that were drawn."""
        facts, options = self.understood, self.options
        if facts is None:
            return set()
        wanted = {
            "at": len(facts.airports) > 1 or options.at,
            "day": self.has_days,
            "only": facts.departures or options.only,
            "from_": True,
            "assume_wake": options.assume_wake or self._is_offered("assume_wake"),
        }
        drawn = [option for option, is_wanted in wanted.items() if is_wanted]
        with st.container(horizontal=True):
            for option in drawn:
                self._drawers[option]()
        with st.container(horizontal=True):
            for cause, words in _KEPT.items():
                if cause in options.keep or cause in facts.left_out:
                    self._keep(cause, words)
        return {*drawn, "to", "keep"}

    @property
    def has_days(self) -> bool:
        return self.understood is not None and len(self.understood.days) > 1

    def remedies(self, remedies: Iterable[Remedy], shown: Iterable[str] = ()) -> None:
        """A button for each, or its control, unless that is among those `shown` already."""
        covered = set(shown)
        for number, remedy in enumerate(remedies):
            if remedy.option not in _OPTIONS:
                continue
            label, key = plain(remedy.does), f"remedy-{self.key}-{self.place}-{remedy}"
            if remedy.value is not None:
                change = partial(self._change, partial(ReadOptions.remedied, remedy=remedy))
                st.button(label, key=key, type="tertiary", on_click=guarded(self.workspace, change))
            elif remedy.option in covered:
                continue
            elif remedy.option == "columns":
                if self.table is not None:
                    self.link_to_columns(label)
            elif draw := self.at(number)._drawers.get(remedy.option):
                with st.popover(label, type="tertiary"):
                    draw()
            covered |= set(_SPAN) if remedy.option in _SPAN and remedy.value is None else set()

    @staticmethod
    def link_to_columns(label: str) -> None:
        st.page_link(page_path("traffic"), label=label, query_params={"tab": "columns"})

    def day(self, **looks: Any) -> None:
        facts, asked = self.understood, self.options.day
        if facts is None or not facts.days:
            self._text("day", "Day", "Such as 2026-06-01")
            return
        days = {"": f"All {len(facts.days):,} days ({sum(facts.days.values()):,})"} | {
            day.isoformat(): f"{day:{facts.day_format}} ({count:,})"
            for day, count in facts.days.items()
        }
        now = facts.day.isoformat() if facts.day and asked == BUSIEST else asked
        self._select("day", "Day", days, now, **{"width": 190} | looks)

    def target_column(self) -> None:
        assert self.table is not None

        def store(header: str) -> None:
            self._change(lambda now: replace(now, columns={**now.columns, "target": header}))

        cells = self.table.first_rows[0].cells if self.table.first_rows else ()
        examples = {
            name: f" ({cell}, …)"
            for name, cell in zip(self.table.headers, cells, strict=False)
            if cell
        }
        headers = {name: name + examples.get(name, "") for name in self.table.headers if name}
        chosen = self._bound("target", "", store, {"": "Choose a column"} | headers)
        st.selectbox("The time of landing is in", width=320, **chosen)

    def where(self) -> None:
        values, where = self.table.values if self.table else {}, self.options.where
        if not values:
            st.caption("No column has few enough values to choose rows by.")
            return
        name = f"where-{self.key}"
        choices = (self.workspace.view.get(name, ""), *where, *values)
        header: str = next(each for each in choices if each in values)
        remember = partial(self.workspace.view.__setitem__, name)

        def store(cells: list[str]) -> None:
            def filtered(now: ReadOptions) -> ReadOptions:
                wanted = {**now.where, header: tuple(cells)}
                return replace(now, where={key: each for key, each in wanted.items() if each})

            self._change(filtered)

        now = where.get(header, ())
        chosen = [now] if isinstance(now, str) else list(now)
        with st.container(horizontal=True):
            picker = self._bound("where", header, remember, list(values))
            st.selectbox("Only rows whose", width=200, **picker)
            st.multiselect(
                "is one of",
                list(dict.fromkeys([*values[header], *chosen])),
                placeholder="Any",
                width=280,
                **self._bound(f"where-{header}", chosen, store),
            )

    @property
    def _drawers(self) -> dict[str, Callable[[], None]]:
        return {
            "at": self._airport,
            "day": self.day,
            "only": partial(self._select, "only", "Operation", _OPERATIONS, width=130),
            "assume_wake": self._category,
            "where": self.where,
            "sheet": partial(self._text, "sheet", "Sheet, or file in the archive", ""),
            **dict.fromkeys(_SPAN, self._span),
            **{option: partial(self._window, option) for option in WINDOW},
            **{
                option: partial(self._select, option, label, {"": AUTOMATIC} | labels, width=220)
                for option, (label, labels) in NOTATION.items()
            },
            "separation": self._separation,
            OTHER_COSTS.option: self._costs,
        }

    def _airport(self) -> None:
        facts = self.understood
        if facts is None or not facts.airports:
            self._text("at", "Airport", "As the file writes it")
            return
        most = list(facts.airports.items())[:_MOST_AIRPORTS]
        labels = {"": AUTOMATIC} | {name: f"{name} ({rows:,})" for name, rows in most}
        self._select("at", "Airport", labels, self.options.at or facts.airport, width=170)

    def _separation(self) -> None:
        def store(name: str) -> None:
            source, _ = in_hand(self.workspace)
            uploaded = source and source.separation and source.separation.table
            self._set("separation", uploaded if name == UPLOADED else name)

        if self.table is not None:
            label, schemes = NOTATION["separation"]
            labels = {"": AUTOMATIC} | schemes
            if self.separation_name is not None:
                labels[UPLOADED] = self.separation_name
            now = self.options.separation or ""
            chosen = self._bound(
                "separation", now if isinstance(now, str) else UPLOADED, store, labels
            )
            st.selectbox(label, width=260, **chosen)
        if self.is_open:
            separation_uploader(self.workspace, self.place)

    def _costs(self) -> None:
        def store(costs: str) -> None:
            self.workspace.rule_book.change(costs=costs)
            self.workspace.solve_if_automatic()

        chosen = self._bound("costs", self.workspace.rules.costs, store, COST_LABELS)
        st.selectbox("Costs", width=220, **chosen)

    def _span(self) -> None:
        for option, label in _SPAN.items():
            self._text(option, label, "Start" if option == "from_" else "End")

    def _category(self) -> None:
        table, chosen = self.workspace.instance.separation, self.options.separation
        if self.understood is None or not isinstance(table, SeparationTable):
            table = standard_table(chosen if isinstance(chosen, str) else "icao")
        words = CATEGORY_WORDS if table.name in SCHEMES else {}
        labels = {
            name: f"{name}: {words[name]}" if name in words else name for name in table.categories
        }
        self._select("assume_wake", "Assumed category", {"": AUTOMATIC} | labels, width=170)

    def _window(self, option: str) -> None:
        seconds = float(getattr(self.options, option))
        field = self._bound(option, seconds, partial(self._set, option))
        st.number_input(WINDOW[option], 0.0, step=30.0, format="%g", width=180, **field)

    def _keep(self, cause: str, words: str) -> None:
        def store(keep: bool) -> None:
            def kept(now: ReadOptions) -> ReadOptions:
                return replace(now, keep=(*(k for k in now.keep if k != cause), *[cause] * keep))

            self._change(kept)

        st.checkbox(f"Keep {words}", **self._bound(cause, cause in self.options.keep, store))

    def _select(
        self, option: str, label: str, labels: Mapping[str, str], now: Any = None, **looks: Any
    ) -> None:
        value = now or getattr(self.options, option) or ""
        store = partial(self._set, option)
        st.selectbox(label, **self._bound(option, value, store, labels), **looks)

    def _text(self, option: str, label: str, placeholder: str) -> None:
        value = getattr(self.options, option) or ""
        field = self._bound(option, value, lambda text: self._set(option, text.strip()))
        is_span = option in _SPAN
        hint = "A time such as 06:00, a date such as 2026-06-01, or both." if is_span else None
        st.text_input(label, placeholder=placeholder, help=hint, width=150, **field)

    def _is_offered(self, option: str) -> bool:
        findings = self.workspace.traffic.findings
        return any(remedy.option == option for each in findings for remedy in each.remedies)

    def _bound(
        self, name: str, value: Any, store: Callable[[Any], object], choices: Any = None
    ) -> dict[str, Any]:
        return bound(self.workspace, f"{self.key}-{self.place}-{name}", value, store, choices)

    def _set(self, option: str, value: Any) -> None:
        def changed(now: ReadOptions) -> ReadOptions:
            changes: dict[str, Any] = {option: None if value == "" else value}
            if option == "at" and now.day:  # another airport has other days
                changes["day"] = BUSIEST
            return replace(now, **changes)

        self._change(changed)

    def _change(self, changed: Callable[[ReadOptions], ReadOptions]) -> None:
        """From the options as they are now. A browser that is behind may mean another file."""
        source, _ = in_hand(self.workspace)
        if source is not None and source.key == self.key:
            read_with(self.workspace, changed(source.options))
