"""Where things lie in a sprint's rows of lanes, for the kernels and for the Python that fills them.

A queue's lane counts in units of the row's width, which leaves the low bits for a rank or a class.
"""

ROUND = 500  # The most steps in one call to a sprint. Any more, and a cell would outgrow 16 bits.
LONG = ROUND + 1  # No round empties a queue this long.
RISES = 2 * LONG  # The row of a sprint's `crossings` where the falls end and the rises begin.
LANE_BITS = 5  # A key or a bid ends with the number of its lane.
LANE_MASK = 2**LANE_BITS - 1
LAST_KEY = 2**31 - 1
SCORE_UNIT = 32 << LANE_BITS  # A score of 1, in a bid.
LOG_SLACK = 4  # A log has this many places for each waiting entry, or closing it up would cost too much.
MAX_MEMBERS = 3  # Of an edge, in `virtual_sprint`.

# The first rows are written by the kernels. Then comes each lane's class, then the table.
SCRATCH, BIDS, OPEN_BIDS, CLASSES, TABLE = range(5)
# The table has this many rows for each event. Those below are the first event's.
EVENT = 8
QUEUES = TABLE  # What the event does to the queues; on arrival, to the one that is chosen.
JOINING = TABLE + 1  # Or-ed with a step, its key in the list that it joins, and LAST_KEY elsewhere.
LEAVING = TABLE + 2  # And-ed with an entry, its wait in the lists that it may leave, and 0 elsewhere.

# Matching on arrival, where an event is a row of the wiring.
CELL_SHIFTS = TABLE + 3  # Takes the arrival's own lane to the cell of its rise.
CHOSEN = TABLE + 4  # How often each lane was chosen in this round.
ARRIVAL = TABLE + 5  # The arriving item alone.
CAPS = TABLE + 6  # The most that a queue counts for: 0 unless it is a partner.
RANKS = TABLE + 7  # High bits that invert a queue, then its place for ties.

# Virtual queues, where the events are the variants, then no variant, then the arriving slots.
BACKLOGS = TABLE + 3
FIRST, SECOND, THIRD = range(TABLE + 4, TABLE + 4 + MAX_MEMBERS)  # The queue of that member of each variant.
