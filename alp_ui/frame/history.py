"""Changes that can be undone and done again."""

from collections import deque
from typing import Generic, NamedTuple, TypeVar

State = TypeVar("State")

_MOST_UNDONE = 30


class Step(NamedTuple, Generic[State]):
    title: str
    state: State  # the one that it leads to


class History(Generic[State]):
    def __init__(self) -> None:
        self.back: deque[Step[State]] = deque(maxlen=_MOST_UNDONE)
        self.forth: deque[Step[State]] = deque()

    def copy(self) -> "History[State]":
        twin = History[State]()
        twin.back, twin.forth = self.back.copy(), self.forth.copy()
        return twin

    def record(self, title: str, before: State) -> None:
        self.back.append(Step(title, before))
        self.forth.clear()

    def travel(self, now: State, forwards: bool) -> Step[State] | None:
        ahead, behind = (self.forth, self.back) if forwards else (self.back, self.forth)
        if not ahead:
            return None
        step = ahead.pop()
        behind.append(Step(step.title, now))
        return step
