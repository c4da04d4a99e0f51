"""Bounds on input, the same for files, links, typing and the command line."""

MAX_CLASSES = 2_000
MAX_EDGES = 20_000
# Repeats merge, so a file may list more edges than a problem holds, but not without end.
MAX_LISTED_EDGES = 5 * MAX_EDGES
MAX_EDGE_SIZE = 16
MAX_BYTES = 10 * 2**20
MAX_NESTING = 32
MAX_NAME_LENGTH = 200
MAX_TEXT_LENGTH = 10_000
# A number's numerator and denominator each stay below 10**MAX_DIGITS.
MAX_DIGITS = 60
# A non-zero number lies between 10**-MAX_EXPONENT and 10**MAX_EXPONENT in size.
MAX_EXPONENT = 30
MAX_ARRIVALS = 10**12
MAX_GRID_POINTS = 64
MAX_POLICIES = 32
MAX_SPREAD = 10
MAX_PROFILE_VALUES = 1_440  # A day, by the minute.
LEAST_ARRIVALS_A_PERIOD = 1e-6  # Far fewer, and floats lose an arrival's place in its period.
MAX_LOG_BYTES, MAX_LOG_ROWS, MAX_LOG_COLUMNS = 256 * 2**20, 5_000_000, 500
MAX_GOALS = 16
