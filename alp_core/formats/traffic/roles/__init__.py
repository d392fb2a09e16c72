"""How columns are told apart, a kind of role a file. `columns.py` puts them together."""
