"""The Methods page's panels."""
