"""What every page shares: routing, the sidebar, controls, and each visitor's workspace."""
