"""Which workspace is which tab's, who is still here, and when the gone are forgotten."""

import threading
import time
from collections import ChainMap, Counter
from dataclasses import dataclass, field

from alp_ui.frame.workspace import Workspace

MOST_BYTES_A_VISITOR = 600 * 2**20
MOST_CLOSED, MOST_CLOSED_A_VISITOR = 30, 3
MOST_CLOSED_BYTES = 500 * 2**20
KEPT_SECONDS = 3_600  # after a tab has closed
_RELOAD_SECONDS = 10.0


@dataclass(eq=False)
class Tab:
    visitor: str
    name: str
    connections: set[object] = field(default_factory=set)
    last_seen: float = field(default_factory=time.monotonic)
    last_used: float = field(default_factory=time.monotonic)
    workspace: Workspace | None = None
    memory: dict[int, int] = field(default_factory=dict)  # its workspace's, when last drawn

    def present(self) -> bool:
        connected = bool(self.connections)
        self.last_seen = time.monotonic() if connected else self.last_seen
        return connected


class Lobby:
    def __init__(self) -> None:
        self._tabs: dict[tuple[str, str], Tab] = {}
        self._lock = threading.Lock()

    def enter(self, tab: Tab) -> Tab:
        """The one that is known by these names, or else this one."""
        with self._lock:
            tab = self._tabs.setdefault((tab.visitor, tab.name), tab)
            tab.last_used = tab.last_seen = time.monotonic()
            return tab

    def tabs_of(self, visitor: str) -> list[Tab]:
        with self._lock:
            return [tab for tab in self._tabs.values() if tab.visitor == visitor and tab.workspace]

    def model_for(self, visitor: str, parent: str) -> Tab | None:
        """What a new tab copies: the one that it duplicates, or else the one used last."""
        tabs = self.tabs_of(visitor)
        return max(tabs, key=lambda tab: (tab.name == parent, tab.last_used), default=None)

    def has_room(self, visitor: str, size: int) -> bool:
        """Whether this visitor's open tabs may together hold so many bytes more."""
        held = ChainMap(*(tab.memory for tab in self.tabs_of(visitor) if tab.present()))
        return sum(held.values()) + size <= MOST_BYTES_A_VISITOR

    def anybody_here(self) -> bool:
        with self._lock:
            return any(tab.present() for tab in self._tabs.values())

    def forget_closed(self, now: float) -> bool:
        """Keep those that closed last, as far as the limits go. Return whether any had to go."""
        with self._lock:
            closed = [tab for tab in self._tabs.values() if not tab.present()]
        kept, memory, gone = Counter[str](), dict[int, int](), []
        for tab in sorted(closed, key=lambda tab: tab.last_seen, reverse=True):
            if (away := now - tab.last_seen) < _RELOAD_SECONDS:
                continue
            with_it = memory | tab.memory
            if (
                away <= KEPT_SECONDS
                and kept.total() < MOST_CLOSED
                and kept[tab.visitor] < MOST_CLOSED_A_VISITOR
                and sum(with_it.values()) <= MOST_CLOSED_BYTES
            ):
                kept[tab.visitor] += 1
                memory = with_it
            else:
                gone.append((tab.visitor, tab.name))
        with self._lock:
            for names in gone:
                if not self._tabs[names].present():
                    del self._tabs[names]
        return bool(gone)
