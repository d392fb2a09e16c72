"""Work on the day's blocks in rounds, on every core, until all are proven and none collide.

A round's jobs share nothing, and their findings are taken in a fixed order. So the threads'
timing never changes the plan.
"""

import math
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from alp_core.engine import block_search, tuning
from alp_core.engine.better_plans import improve
from alp_core.engine.blocks import Block, join, merge, patch, untangle
from alp_core.engine.kernels.flights import Flag
from alp_core.engine.lulls import cut_again, cut_at_lulls
from alp_core.problem.arrays import Floats, Ints
from alp_core.solver_model.greedy import first_plan
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Task

_POLL_SECONDS = 0.01
_JOBS_WATCHED = 32


class _Job(NamedTuple):
    block: Block
    proving: bool
    findings: Run
    stop: Flag  # shared by the block's jobs
    future: Future[Floats | None]


def solve_in_blocks(run: Run, seed: int, threads: int, last_level: int) -> Floats:
    """Return each flight's last multiplier."""
    order = np.argsort(run.task.rank)
    day = run.task.subset(order)
    blocks = cut_at_lulls(day, run.plan.subset(order) if run.plan else first_plan(day))
    with ThreadPoolExecutor(threads) as pool:
        for turn in count():
            if run.finished or run.should_stop():
                break
            jobs = _submit(pool, blocks, seed, last_level)
            _await(jobs, blocks, run)
            _take_findings(jobs)
            run.raise_bound(math.fsum(block.run.bound or 0.0 for block in blocks))
            if turn == 0:  # every block has had its first search, which shows where queues end
                blocks = [part for block in blocks for part in cut_again(day, block)]
            before = len(blocks)
            blocks = _combine(run, day, order, blocks)
            if not jobs and len(blocks) == before:
                break
    return np.concatenate([block.multipliers_or_zero for block in blocks])[np.argsort(order)]


def _submit(
    pool: ThreadPoolExecutor, blocks: list[Block], seed: int, last_level: int
) -> list[_Job]:
    """The open blocks where work promises most, the largest first."""
    open_blocks = [each for each in blocks if not each.run.finished and each.level <= last_level]
    promise = {block: _promise(block) for block in open_blocks}
    due = sorted(_most_promising(promise), key=_effort, reverse=True)
    helped = due[0] if due and _deserves_both_cores(due) else None
    stops = {block: np.zeros(1, dtype=np.uint8) for block in due}
    jobs = []
    for proving in (True, False):
        for block, stop in stops.items():
            if not (proving or block is helped or _needs_a_better_plan(block)):
                continue
            findings = Run(block.run.task, math.inf)
            findings.adopt(block.run)
            if proving:
                future = pool.submit(_prove, findings, block, stop)
            else:
                own_seed = (seed * 1_000_003 + block.begin) * 31 + block.level
                future = pool.submit(
                    improve, findings, block.multipliers, block.level, own_seed, stop
                )
            jobs.append(_Job(block, proving, findings, stop, future))
    return jobs


def _most_promising(promise: dict[Block, float]) -> list[Block]:
    """All that are near the best, and then more until no core need wait for the longest."""
    enough = max(promise.values(), default=0.0) / tuning.PROMISE_IN_A_ROUND
    due, longest, total = [], 0, 0
    for block in sorted(promise, key=promise.__getitem__, reverse=True):
        effort = _effort(block)
        fills_in = promise[block] > 0 and total < 2 * longest and effort <= 2 * longest
        if promise[block] >= enough or fills_in:
            due.append(block)
            longest, total = max(longest, effort), total + effort
    return due


def _promise(block: Block) -> float:
    untried = block.level == 0 or block.run.bound is None
    return math.inf if untried else _gap(block) / _effort(block)


def _effort(block: Block) -> int:
    return len(block.flights) * block_search.width_at(block.run.task, block.level)


def _deserves_both_cores(due: list[Block]) -> bool:
    """Whether the first and largest block would leave a core idle for long."""
    first, others = due[0], sum(map(_effort, due[1:]))
    long = len(first.flights) >= tuning.LONG_BLOCK or first.level >= tuning.FIRST_IMPROVING_LEVEL
    return long and others <= _effort(first) / 2


def _gap(block: Block) -> float:
    return block.run.ceiling - (block.run.bound or 0.0)


def _needs_a_better_plan(block: Block) -> bool:
    if block.level < tuning.FIRST_IMPROVING_LEVEL:
        return False
    return _gap(block) > tuning.FAR_FROM_PROOF * block_search.typical_multiplier(block.run.task)


def _prove(findings: Run, block: Block, stop: Flag) -> Floats | None:
    if stop[0]:
        return None
    # The day has no good plan until a newly merged block has one, and a long ascent would delay it.
    awaited = block.merged and block.level == 0 and len(block.flights) >= tuning.LONG_BLOCK
    return block_search.prove(findings, block.multipliers, block.level, stop, ascend=not awaited)


def _await(jobs: list[_Job], blocks: list[Block], run: Run) -> None:
    """Pass on the rising bound while the jobs run, and stop them all at the end."""
    bounds = {block: block.run.bound or 0.0 for block in blocks}
    running = {job.future: job for job in jobs}
    try:
        while running and not (run.should_stop() or run.finished):
            # Watching only the first few keeps this loop cheap on a day of a thousand blocks.
            wait(list(islice(running, _JOBS_WATCHED)), _POLL_SECONDS, FIRST_COMPLETED)
            for future, job in list(islice(running.items(), _JOBS_WATCHED)):
                done = future.done()
                bounds[job.block] = max(bounds[job.block], job.findings.bound or 0.0)
                if not done:
                    continue
                del running[future]
                future.result()  # a job that failed ends the round at once
                # The other job can no longer change the block's plan, so it may as well end.
                if job.findings.finished and (
                    job.proving or job.findings.cost == job.block.run.cost
                ):
                    job.stop[0] = True
            run.raise_bound(math.fsum(bounds.values()))
    finally:
        for job in jobs:
            job.stop[0] = True


def _take_findings(jobs: list[_Job]) -> None:
    multipliers = [job.future.result() for job in jobs]
    for job in jobs:
        job.block.run.adopt(job.findings)
    for job, found in zip(jobs, multipliers, strict=True):
        # A beam's proof ends the ascent beside it at a moment that depends on the threads' timing.
        cut_short = job.block.run.finished and job.block.level >= tuning.FIRST_IMPROVING_LEVEL
        if found is not None and not cut_short:
            job.block.multipliers = found
        job.block.level += job.proving


def _combine(run: Run, day: Task, order: Ints, blocks: list[Block]) -> list[Block]:
    """Offer `run` the best whole plan that the blocks give, and merge those that collide."""
    plans = [block.run.plan for block in blocks if block.run.plan is not None]
    if len(plans) < len(blocks):
        return blocks
    joined, collisions = join(day, blocks, plans)
    whole = untangle(day, joined) if collisions else joined
    if collisions and run.incumbent is not None and (whole is None or day.overrun(whole)):
        whole = patch(day, blocks, plans, run.incumbent.subset(order))
    if whole is not None:
        run.offer(whole.subset(np.argsort(order)))
    if not collisions and all(block.run.finished and block.run.incumbent for block in blocks):
        run.close(math.fsum(block.run.bound or 0.0 for block in blocks))
    if run.should_stop():
        return blocks
    return merge(day, blocks, collisions, joined, run.plan and run.plan.subset(order))
