from dataclasses import replace

import pytest

from alp_core.analysis.wording import money
from alp_core.lab.conclusions import calibration_sentences, comparison_sentences, profile_sentence
from tests.lab.test_profiles import TRIALS, trial

AUTO = replace(trial("a", "auto", 228), status="optimal")
RF = trial("a", "rf", 228, window=4, overlap=1)
FCFS = trial("a", "fcfs", 408)
F1 = trial("a", "f1", None)


@pytest.mark.parametrize(
    ("trials", "said"),
    [
        (
            [AUTO, RF, FCFS, F1],
            "Auto and RF found the best plan, at 228.00. Auto proved it optimal. "
            "The dearest is that of FCFS, at 408.00. F1 found no plan.",
        ),
        ([AUTO, RF], "All 2 found a plan of 228.00. Auto proved it optimal."),
        (
            [replace(FCFS, status="overrun", cost=1), RF],
            "RF found the best plan, at 228.00. It is not proven optimal.",
        ),
        (
            [replace(RF, objective_value=90), replace(FCFS, objective_value=60)],
            "FCFS found the best plan, at 408.00. It is not proven optimal.",
        ),
        ([F1], "No run found a plan that keeps every window and rule."),
        ([replace(F1, status="infeasible")], "Nothing fits: no plan keeps every window and rule."),
    ],
)
def test_a_comparison(trials, said):
    assert comparison_sentences(trials, money) == said


def test_a_calibration():
    quick = trial("a", "rf", 228, seconds=0.5, window=6, overlap=0)
    dear = trial("a", "rf", 300, seconds=0.1, window=2, overlap=0)
    assert calibration_sentences([dear, RF], money) == (
        "W = 4, O = 1 costs least: 228.00. W = 2, O = 0 costs most: 300.00."
    )
    assert calibration_sentences([dear, RF, quick], money).startswith(
        "2 settings share the least cost, 228.00; W = 6, O = 0 was quickest."
    )
    assert calibration_sentences([RF, quick], money) == (
        "All 2 settings cost 228.00, and W = 6, O = 0 was quickest."
    )


def test_a_profile():
    assert (
        profile_sentence(TRIALS, "cost") == "RF had the least cost most often: on 3 of 4 problems."
    )
    assert profile_sentence([F1], "time").startswith("No run found a plan")
    assert profile_sentence([AUTO, RF], "cost").startswith("Auto and RF (W=4 O=1) had the least")
