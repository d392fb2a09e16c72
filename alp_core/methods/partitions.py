"""The windows Q1 … QD of relax-and-fix and fix-and-optimize."""

from collections.abc import Sequence


def partitions(count: int, window: int, overlap: int) -> list[range]:
    """Places in target order, from 0. Windows advance by W − O; the last may be short."""
    starts = range(0, max(count - overlap, 1), window - overlap)
    return [range(start, min(start + window, count)) for start in starts]


def overlap_starts(windows: Sequence[range]) -> list[int]:
    """For each window, the first place that the next one frees again. The last shares none."""
    return [window.start for window in windows[1:]] + [windows[-1].stop]
