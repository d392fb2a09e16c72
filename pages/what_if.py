"""What-if: how many runways do we need?"""

from alp_ui.frame.app import open_page
from alp_ui.frame.widgets import show_tabs
from alp_ui.what_if.growth import demand_growth
from alp_ui.what_if.runways import runway_sweep
from alp_ui.what_if.scenarios import scenarios

workspace = open_page(
    "What-if",
    "What would another runway, a closure or more traffic do? Set closures and rules in the "
    "sidebar.",
    with_method=True,
)

show_tabs(
    workspace,
    "what-if-tabs",
    {
        "Runways": lambda: runway_sweep(workspace),
        "Demand growth": lambda: demand_growth(workspace),
        "Scenarios": lambda: scenarios(workspace),
    },
)
