"""The stated limits on input, all set above real use."""

MAX_FLIGHTS = 20_000
MAX_MATRIX_FLIGHTS = 2_000
MAX_TABLE_ROWS = 5_000_000  # before any are left out
MAX_RUNWAYS = 10
MAX_AIRPORT_BYTES = 2**20
MAX_FILE_BYTES = 25 * 1024 * 1024
MAX_UNPACKED_BYTES = 200 * 1024 * 1024
MAX_TIME = 1e13  # epoch milliseconds fit
MAX_COST = 1e9
MAX_LATE_STEPS = 100
MAX_DECIMALS = 6
TIME_NOISE = 1e-9  # times that differ by less are one, as 0.1 + 0.2 is 0.3
