"""The Live page's panels, and what its orders do."""
