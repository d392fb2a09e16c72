"""This computer: its folders, its cores and its child processes."""
