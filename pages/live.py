"""Live: what can a controller get, who does not know the future?"""

from alp_ui.frame.app import open_page
from alp_ui.live import panels, steering

workspace = open_page(
    "Live",
    "Plans again as each flight appears, and never moves one on final approach. Press Play, and "
    "then get in its way.",
    prepare=steering.catch_up,
)

panels.player(workspace)
panels.actions(workspace)
panels.rules(workspace)
