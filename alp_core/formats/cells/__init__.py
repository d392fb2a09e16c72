"""From bytes to tables, and from cells to numbers and times."""
