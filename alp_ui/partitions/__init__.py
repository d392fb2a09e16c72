"""The Partitions page's panels."""
