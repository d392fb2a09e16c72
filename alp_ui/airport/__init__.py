"""The Airport page's panels."""
