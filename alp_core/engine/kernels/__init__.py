"""The compiled inner loops. None imports numba itself: see `jit.py`."""
