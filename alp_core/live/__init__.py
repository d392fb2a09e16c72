"""Planning without knowing the future: a replay of one day, and of many disturbed ones."""
