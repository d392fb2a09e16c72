"""The What-if page's panels."""
