"""A replay for the page to play: sent as it grows, so that playing need not wait for its end."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import takewhile

from alp_core.live.day import Day, Effect
from alp_core.live.many_days import FORESIGHT_SECONDS
from alp_core.live.question import Question
from alp_core.live.record import Replay, Update
from alp_core.live.replaying import first_come, foresight, play, with_rivals
from alp_core.problem.instance import Instance
from alp_core.problem.schedule import Schedule

_HEAD_START_SECONDS = 0.08  # of work before the first part is sent, which gives some to play
_SENDING_SECONDS = 0.5


@dataclass(frozen=True)
class Tape:
    """`traffic` is priced, and has any pop-ups. `replay` comes once there will be no more steps."""

    question: Question
    traffic: Instance
    updates: tuple[Update, ...]
    effects: tuple[Effect, ...] = ()
    refusals: dict[int, str] = field(default_factory=dict)
    share_done: float = 0.0
    replay: Replay | None = None
    fcfs: Schedule | None = None
    foresight: Schedule | None = None

    @property
    def flown(self) -> Schedule | None:
        return None if self.replay is None else self.replay.schedule

    def shared_with(self, question: Question) -> tuple[Update, ...]:
        """The first updates, which that day has too if only its actions differ."""
        if replace(question, actions=()) != replace(self.question, actions=()):
            return ()
        ours, theirs = self.question.actions, question.actions
        pairs = zip(ours, theirs, strict=False)
        same = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
        parting = min((each.time for each in (*ours[same:], *theirs[same:])), default=None)
        done = sum(place not in self.refusals for place in range(same))

        def is_shared(update: Update) -> bool:
            nonlocal done
            done -= update.action is not None
            return done >= 0 and (parting is None or update.time <= parting)

        return tuple(takewhile(is_shared, self.updates))


def record(
    question: Question,
    earlier: tuple[Update, ...],
    send: Callable[[Tape], None],
    stop: Callable[[], bool],
    answering: bool = False,
) -> None:
    """Only a day without actions gets its rivals.

    While `answering` the last action, nothing is sent until that is done, and a refusal ends it.
    """
    day, due = Day(question, earlier), None
    fcfs = None if question.actions else first_come(question)
    tape = Tape(question, day.traffic.priced(question.rules.costs), ())
    tape = tape if fcfs is None else replace(tape, fcfs=fcfs.schedule)

    def so_far(updates: tuple[Update, ...]) -> Tape:
        return replace(
            tape,
            updates=updates,
            effects=tuple(day.effects),
            refusals=dict(day.refusals),
            share_done=float(day.board.announced.mean()),
        )

    def is_refused() -> bool:
        return answering and len(question.actions) - 1 in day.refusals

    def watch(updates: list[Update]) -> None:
        nonlocal due
        is_unanswered = answering and len(day.effects) + len(day.refusals) < len(question.actions)
        if is_unanswered or len(updates) < len(earlier):
            return
        due = due or time.monotonic() + _HEAD_START_SECONDS
        if time.monotonic() > due:
            send(so_far(tuple(updates)))
            due = time.monotonic() + _SENDING_SECONDS

    replay = play(day, lambda: stop() or is_refused(), watch)
    tape = replace(so_far(replay.updates), replay=replay)
    send(tape)
    if fcfs is not None and replay.schedule is not None:
        best = foresight(question, replay, FORESIGHT_SECONDS, stop)
        send(replace(tape, replay=with_rivals(replay, fcfs, best), foresight=best.schedule))
