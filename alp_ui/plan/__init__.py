"""The Plan page's panels."""
