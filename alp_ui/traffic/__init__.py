"""The Traffic page's panels."""
