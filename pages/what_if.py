"""What-if: how many runways do we need?"""

from alp_ui.frame.app import open_page
from alp_ui.what_if import tabs

workspace = open_page(
    "What-if",
    "What would another runway, a closure or more traffic do? The sidebar's rules hold throughout.",
    with_method=True,
)

tabs.show(workspace)
