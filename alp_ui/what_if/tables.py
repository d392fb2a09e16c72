"""Tables that are never cut off: where the grid would not fit, the same cells wrap instead."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from alp_core.what_if.cells import Lasting

Records = Sequence[Mapping[str, Any]]

_LETTER_PIXELS, _CELL_PIXELS = 6.1, 17
_MOST_WRAPPED_COLUMNS = 6  # with more, each row becomes a card on a narrow screen
_MOST_WRAPPED_ROWS, _UNBROKEN_LETTERS = 500, 11
_MOST_UNSCROLLED_ROWS = 18
_MOST_STYLED_ROWS = 2_000  # styling more would hold up the page

STYLE = """
[class*="st-key-fitted-"] { container-type: inline-size; gap: 0; }
.wrapped { display: none; max-height: 440px; overflow-y: auto; font-size: .85rem;
  border: 1px solid #8884; border-radius: .5rem; }
.wrapped table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
.wrapped :is(th, td) { padding: .3em .45em; text-align: left; vertical-align: bottom; }
.wrapped th { font-weight: normal; opacity: .7; }
.wrapped td { vertical-align: top; }
.wrapped td:first-child { overflow-wrap: anywhere; min-width: 5em; }
.wrapped .short { white-space: nowrap; }
.wrapped :is(thead + tbody tr, tr + tr) { border-top: 1px solid #8884; }
.wrapped p { margin: .45em; font-size: inherit; }
.cards { max-height: none; }
@container (width < 850px) {
  .cards thead, .cards .empty { display: none; }
  .wrapped.cards tbody tr:first-child { border: none; }
  .cards tr { display: flex; flex-wrap: wrap; gap: 0 1.2em; padding: .4em .7em; }
  .cards td { padding: .1em 0; overflow-wrap: anywhere; }
  .cards td::before { content: attr(data-title) ": "; opacity: .7; }
  .cards td:first-child { flex-basis: 100%; font-weight: 600; }
}
"""


def fitted_table(key: str, records: Records) -> None:
    titles = list(records[0])
    texts = [[_text(title, record[title]) for title in titles] for record in records]
    widths = [
        round(_CELL_PIXELS + _LETTER_PIXELS * max(map(len, column)))
        for column in zip(titles, *texts, strict=True)
    ]
    own = f".st-key-fitted-{key}"
    swap = (
        f"@container (width < {sum(widths)}px) {{ {own} .wrapped {{ display: block; }} "
        f"{own} [data-testid=stElementContainer]:has([data-testid=stDataFrame]) "
        "{ display: none; } }"
    )
    with st.container(key=f"fitted-{key}"):
        _grid(records, dict(zip(titles, widths, strict=True)))
        st.html(f"{_wrapped(titles, texts)}<style>{swap}</style>")


def _text(title: str, value: object) -> str:
    if value is None:
        return "–"
    if isinstance(value, str):
        return value
    return f"{value:,.2f}" if _is_cost(title) else f"{value:,}"


def _is_cost(title: str) -> bool:
    return "cost" in title.lower() or "saves" in title


def _grid(records: Records, widths: Mapping[str, int]) -> None:
    """Durations read as words, and still sort as numbers."""
    frame = pd.DataFrame(records)
    words: dict[str, Any] = {}
    for title in widths if len(records) <= _MOST_STYLED_ROWS else ():
        cells = [record[title] for record in records]
        if known := {cell.length: str(cell) for cell in cells if isinstance(cell, Lasting)}:
            frame[title], words[title] = [cell and cell.length for cell in cells], known.get
    columns = {
        title: st.column_config.NumberColumn(format="%,.2f", width=width)
        if _is_cost(title) and not any(isinstance(record[title], str) for record in records)
        else st.column_config.Column(width=width)
        for title, width in widths.items()
    }
    shown: Any = frame
    if words:
        shown = frame.style.format(
            {title: words.get(title, _plainly) for title in widths}, na_rep="–"
        )
    height: Any = "content" if len(records) <= _MOST_UNSCROLLED_ROWS else "auto"
    st.dataframe(shown, height=height, hide_index=True, column_config=columns, placeholder="–")


def _plainly(value: Any) -> str:
    """A column with a gap in it holds its whole numbers as floats."""
    return value if isinstance(value, str) else f"{value:,.10g}"


def _kind(text: str) -> str:
    return "empty" if text == "–" else "short" if len(text) <= _UNBROKEN_LETTERS else ""


def _wrapped(titles: Sequence[str], texts: Sequence[Sequence[str]]) -> str:
    def row(cells: Sequence[str]) -> str:
        return "".join(
            f'<td data-title="{escape(title)}" class="{_kind(cell)}">{escape(cell)}</td>'
            for title, cell in zip(titles, cells, strict=True)
        )

    head = "".join(f"<th>{escape(title)}</th>" for title in titles)
    body = "".join(f"<tr>{row(cells)}</tr>" for cells in texts[:_MOST_WRAPPED_ROWS])
    more = len(texts) - _MOST_WRAPPED_ROWS
    return (
        f'<div class="wrapped{" cards" * (len(titles) > _MOST_WRAPPED_COLUMNS)}" tabindex="0">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        + f"<p>A wider window shows {more:,} more.</p>" * (more > 0)
        + "</div>"
    )
