import random

import pytest

from alp_core import solve
from benchmarks import delay_only


def small_case(seed, folder):
    """In the files' format, with gaps that defy the triangle inequality."""
    rng = random.Random(seed)
    count, classes, room = rng.randint(4, 9), rng.randint(1, 3), rng.choice([12, 60])
    rows = [(count, classes, rng.randint(1, 3))]
    for target in sorted(rng.choices(range(20), k=count)):
        rows.append((target, target + room, rng.randrange(classes)))
    rows += [rng.choices([2, 5, 9, 20], k=classes) for _ in range(classes)]
    (folder / "case").write_text("\n".join(" ".join(map(str, row)) for row in rows))
    return delay_only.read_case(folder / "case")


@pytest.mark.parametrize("solver", delay_only.SOLVERS)
def test_didppy_agrees_with_the_engine(solver, tmp_path):
    for seed in range(25):
        instance, runways = small_case(seed, tmp_path)
        ours = solve(instance, runways)
        theirs = delay_only.didppy_answer(instance, runways, solver, 60)
        assert (theirs.status, theirs.cost) == (ours.status, ours.cost), seed


def test_its_race_reaches_a_published_optimum_unless_it_takes_too_much_memory(data, monkeypatch):
    instance, runways = delay_only.read_case(data / "delay_only" / "alp_n50_r1_c4_std20_s1")
    answer = delay_only.didppy_race(instance, runways, 60)
    assert (answer.status, answer.cost) == ("optimal", 7740)
    monkeypatch.setattr(delay_only, "_MOST_BYTES", 1)
    assert delay_only.didppy_race(instance, runways, 60).status == "out of memory"
