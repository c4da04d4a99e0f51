"""The runs of `oldest_pairs` on a small graph, with a 32-bit lane for each queue and its oldest item."""

from engine.simulation import lane_layout as at
from engine.simulation.blocks import Ledger, Machine, Sprint
from engine.simulation.kernels import ages, rounds
from engine.simulation.kernels.chance import arriving_slot
from engine.simulation.kernels.lanes import Rows, lowest_unsigned, width_of


def oldest_sprint(machine: Machine, ledger: Ledger, sprint: Sprint, rows: Rows, count: int) -> int:
    """Every arrival is logged. One that is matched at once found its own list empty, and leaves it so."""
    start = ledger.time
    if not ages.make_room(sprint, start):
        return 0
    keys, origin = ages.load_keys(sprint, rows, start), ages.origin_at(sprint, start)
    queues = initial = rounds.load_queues(machine, rows, machine.state, at.LONG)
    origins = rounds.origins_of(rows, queues)
    for s in range(count):
        arrived = arriving_slot(machine, ledger, start + s, False)
        event = at.EVENT * arrived
        # The arrival is the youngest on offer, so it is chosen, and waits, only if no partner does.
        own = rows[at.JOINING + event] | (start + s - origin) << at.LANE_BITS
        offers = min(keys | (rows[at.CAPS + event] == 0) & at.LAST_KEY, own)
        oldest = lowest_unsigned(offers)
        chosen = offers == oldest
        keys = min(keys, own | (chosen == 0) & at.LAST_KEY)
        keys += chosen & rows[at.LEAVING + event] & ages.first_entry(sprint, oldest)
        ages.append(sprint, arrived, start + s)
        rounds.note_choice(sprint, rows, event, queues + origins, chosen, s)
        queues += chosen & rows[at.QUEUES + event]
    ages.save_keys(sprint, rows, keys, origin)
    rounds.add_lanes(machine.state, machine.slots, rows, queues - initial, width_of(rows))
    rounds.count_choices(machine, ledger, sprint, rows, count)
    return rounds.close_round(machine, ledger, sprint, count)
