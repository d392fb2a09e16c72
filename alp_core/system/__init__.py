"""This computer: its folders and its child processes."""
