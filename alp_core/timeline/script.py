"""The timeline's modules as one script, since neither Streamlit nor a report can fetch imports."""

import re
from functools import cache
from graphlib import TopologicalSorter
from importlib.resources import files
from typing import Literal

import jinja2.utils
from markupsafe import Markup

from alp_core.timeline.scene import Scene

Entry = Literal["in_dashboard", "in_live", "in_report"]

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+)\.js";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)
_TYPES = re.compile(r"/\*\*.*?\*/", re.DOTALL)


@cache
def script(entry: Entry) -> str:
    """The modules share one scope here, so no two may declare the same name."""
    sources: dict[str, str] = {}
    waiting: list[str] = [entry]
    while waiting:
        if (name := waiting.pop()) not in sources:
            sources[name] = (files(__package__) / "js" / f"{name}.js").read_text(encoding="utf-8")
            waiting += _IMPORT.findall(sources[name])
    imports = {name: _IMPORT.findall(source) for name, source in sources.items()}
    joined = "\n".join(sources[name] for name in TopologicalSorter(imports).static_order())
    return _TYPES.sub("", _EXPORT.sub("", _IMPORT.sub("", joined)))


@cache
def stylesheet() -> str:
    return (files(__package__) / "timeline.css").read_text(encoding="utf-8")


def page_head() -> Markup:
    """For the head of a page that has any `embedded` timeline."""
    head = Markup('<style>{}</style><script type="module">{}</script>')
    return head.format(Markup(stylesheet()), Markup(script("in_report")))


def embedded(scene: Scene) -> Markup:
    """A timeline to explore on a screen, which prints as the whole day."""
    holder = Markup(
        '<div class="timeline-holder"><script type="application/json">{}</script></div>'
    )
    return holder.format(jinja2.utils.htmlsafe_json_dumps(scene))
