"""Explain one plan, or why there is none."""
