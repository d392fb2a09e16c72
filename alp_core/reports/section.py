"""A comparison or a sweep, as the HTML report shows it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import plotly.graph_objects as go


@dataclass(frozen=True)
class Section:
    """`sentences` answer its question, and join the report's conclusion. All of it is text."""

    title: str
    sentences: str
    table: Sequence[Mapping[str, object]] = ()
    figures: Sequence["go.Figure"] = ()
    notes: Sequence[str] = ()
    leads_to: str = ""  # which plan follows, where the report is there to answer this question
