"""A heat map with its figures written in the cells."""

from collections.abc import Mapping

import plotly.graph_objects as go

from alp_core.charts import style


def heat_map(
    cells: Mapping[tuple[str, str], tuple[float | None, str]],
    x_title: str,
    y_title: str,
    by_rank: bool = False,
) -> go.Figure:
    """`cells` map (x, y) to a value and its words. Darker is higher, and no value is grey.

    `by_rank` spreads the colours over values that span several orders of magnitude.
    """
    xs, ys = (list(dict.fromkeys(key[axis] for key in cells)) for axis in (0, 1))
    values = sorted({value for value, _ in cells.values() if value is not None}) or [0.0]

    def shade(value: float | None) -> float:
        if value is None:
            return -0.1
        if by_rank:
            return values.index(value) / max(1, len(values) - 1)
        return (value - values[0]) / (values[-1] - values[0] or 1)

    heat = go.Heatmap(
        x=xs,
        y=ys,
        z=[[shade(cells[x, y][0]) if (x, y) in cells else None for x in xs] for y in ys],
        text=[[cells.get((x, y), (None, ""))[1] for x in xs] for y in ys],
        texttemplate="%{text}",
        textfont={"color": style.HEAT_TEXT, "size": 13},
        colorscale=style.HEAT,
        zmin=-0.1,
        zmax=1,
        showscale=False,
        hoverinfo="skip",
        xgap=3,
        ygap=3,
    )
    lines = max([2, *(1 + words.count("<br>") for _, words in cells.values())])
    axis = {"type": "category", "showgrid": False, "fixedrange": True}
    return style.figure(
        [heat],
        110 + (16 + 16 * lines) * len(ys),
        xaxis={**axis, "title": x_title},
        yaxis={**axis, "title": y_title},
    )
