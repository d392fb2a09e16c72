"""Partitions: what does relax-and-fix do?"""

from alp_ui.frame.app import open_page
from alp_ui.frame.widgets import show_tabs
from alp_ui.partitions import stepper

workspace = open_page(
    "Partitions",
    "Relax-and-fix (RF) decides a window of aircraft at a time; those behind are fixed, and those "
    "ahead relaxed (all but ignored). Fix-and-optimize (FO) then improves the plan.",
)

stepper.controls(workspace)
show_tabs(
    workspace,
    "partition-tabs",
    {
        "Windows": lambda: stepper.windows(workspace),
        "Step by step": lambda: stepper.player(workspace),
        "Where RF went wrong": lambda: stepper.mistakes(workspace),
    },
)
