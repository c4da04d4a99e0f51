"""The role of each column where rows are records, from what its header says and what its cells hold."""

from collections.abc import Callable

from engine.formats.attributes import word
from engine.formats.cell_marks import is_entry, is_mark, is_nothing
from engine.formats.cell_numbers import MISSING, is_number, is_quantity
from engine.formats.frame.index import distinct, names_classes
from engine.formats.frame.lists import holds_lists
from engine.formats.frame.parts import SAMPLE, Frame
from engine.formats.readings.common import MARGINS, OF_RECORDS, columns_of
from engine.formats.readings.grid import item_count
from engine.formats.vocabulary import EXACT, means, measure, says
from engine.inputs.limits import MAX_EDGE_SIZE

NAMES = ("class", "side", "list", "product")


def roles(frame: Frame) -> list[str]:
    found = ["ignored"] * max(frame.width, 2)
    free = [
        j for j in range(frame.index, min(len(found), SAMPLE)) if j != frame.total and j not in frame.ends
    ]
    said = {j: role for j in free if (role := frame.chosen.get(j) or _said(frame, j))}
    free = [j for j in free if j not in said]
    rewards = sorted(columns_of([said.get(j, "") for j in range(len(found))], "reward"), key=_rank(frame))
    said |= dict.fromkeys(rewards[1:], "ignored")
    if entries := _entries(frame, free, said):
        said |= dict.fromkeys(entries, "entry")
    else:
        wanted = 2 - sum(role in NAMES for role in said.values())
        ends = list(frame.ends) or _without_id(frame, free, wanted)[: max(wanted, 0)]
        said |= dict(zip(ends, _name_roles(frame, ends, said), strict=True))
        after = [j for j in free if j > max(ends, default=0)][:1]
        if not rewards and not frame.ends and len(ends) == 2 and "product" not in said.values():
            # With no heading to go by, numbers that follow the classes are rewards.
            said |= {j: "reward" for j in after if not frame.header or any(map(is_number, frame.sample(j)))}
    for j, role in said.items():
        # Beside a pair, nothing says whose rate or quantity it is.
        has_owner = {"count": "product", **dict.fromkeys(MARGINS, "list")}.get(role, role) in said.values()
        found[j] = role if has_owner else "ignored"
    return frame.with_chosen(found)


def decide(frame: Frame) -> bool:
    """Whether the columns' roles leave no doubt that each row is a match, or a part of one."""
    if not frame.header and not frame.chosen:
        return False
    found = roles(frame)
    names = columns_of(found, *NAMES)
    if "entry" in found:
        return "reward" in found or says(frame.heading(0), "party")
    if len(names) < 2:
        return False
    if {*OF_RECORDS} & {*frame.chosen.values()} or all(j in frame.chosen for j in names):
        return True
    if not {*map(frame.heading, names)}.isdisjoint(frame.sample(0)):
        return False  # The headers are classes, as in a matrix.
    is_market = all(says(frame.heading(j), "side") for j in names)
    if not is_market and not all(_holds_names(frame, j) for j in names):
        return False
    if any(measure(frame.heading(j)) in MARGINS for j in range(min(frame.width, SAMPLE))):
        # A table of classes names each of them once.
        once = any(distinct(frame.column(j)) for j in range(frame.width)[:SAMPLE] if _holds_names(frame, j))
        return "list" in found or not once
    return is_market or not set(OF_RECORDS).isdisjoint(found)


def _said(frame: Frame, j: int) -> str | None:
    """What the header calls the column, if its cells bear that out."""
    if not (heading := frame.heading(j)):
        return None
    cells = [cell for cell in frame.sample(j) if cell not in MISSING]
    if j > frame.index or frame.ends:
        marks = sum(is_mark(cell) or is_nothing(cell) or cell == "1" for cell in cells)
        if says(heading, "compatible") and 2 * marks > len(cells):
            return "compatible"
    role = measure(heading) or ("count" if says(heading, "count") else None)
    if role and (any(map(is_quantity, cells)) or (word(heading) in EXACT["reward"] and j != frame.index)):
        return role
    return "list" if not frame.ends and holds_lists(heading, cells) else None


def _rank(frame: Frame) -> Callable[[int], tuple[bool, int]]:
    order = {name: k for k, name in enumerate(EXACT["reward"])}
    return lambda j: (j not in frame.chosen, order.get(word(frame.heading(j)), len(order)))


def _entries(frame: Frame, free: list[int], said: dict[int, str]) -> list[int]:
    """The columns that count the items of the class in their header, if the table is of that shape."""
    chosen = [j for j, role in said.items() if role == "entry"]
    if chosen or not frame.header or frame.ends or not set(NAMES).isdisjoint(said.values()):
        return chosen
    free = [j for j in free if frame.heading(j) and not names_classes(frame.heading(j))]
    is_named = says(frame.heading(0), "party")
    counts = [j for j in free if _holds_counts(frame, j) and not (is_named and j == 0)]
    if any(frame.heading(j) in frame.sample(0) for j in counts):
        return []  # A square of classes.
    paid = [cell for j, role in said.items() if role == "reward" for cell in frame.sample(j)]
    is_paid = any(is_number(cell) and cell not in ("0", "1") for cell in paid)
    # Two columns of numbered classes could pass for counts.
    is_sparse = any(is_nothing(cell) for j in counts for cell in frame.sample(j)) and len(counts) > 2
    others = [j for j in free if j not in counts]
    is_plain = is_paid and is_sparse and len(others) < 2 and all(_holds_names(frame, j) for j in others)
    if not is_plain and not (is_named and len(counts) > 1 and _holds_names(frame, 0)):
        return []
    return counts + [
        j for j in range(SAMPLE, frame.width) if j != frame.total and not measure(frame.heading(j))
    ]


def _holds_counts(frame: Frame, j: int) -> bool:
    """A cell that is no number at all is left for the reader to refuse."""
    numbers = [cell for cell in frame.sample(j) if is_quantity(cell) and not is_nothing(cell)]
    return not _holds_names(frame, j) and all(item_count(c) in range(1, MAX_EDGE_SIZE + 1) for c in numbers)


def _holds_names(frame: Frame, j: int) -> bool:
    cells = [cell for cell in frame.sample(j) if cell]
    # A class may be called N or X, and a column of marks may hold a slip.
    others = [
        cell
        for cell in cells
        if is_quantity(cell) or (is_entry(cell) and cell.upper() not in ("N", "X", "Y"))
    ]
    return 2 * len(others) < len(cells) and 3 * sum(not is_entry(cell) for cell in cells) >= len(cells)


def _without_id(frame: Frame, free: list[int], wanted: int) -> list[int]:
    """A first column that only names its row is no class, if enough others are left."""
    if not frame.header or len(free) <= wanted or not distinct(frame.column(free[0])):
        return free
    first, *rest = (frame.heading(j) for j in free[: wanted + 1])
    named = all(_holds_names(frame, j) for j in free[1 : wanted + 1])
    lone = means(first, "id") and not says(first, "side") and not any(means(other, "id") for other in rest)
    return free[1:] if says(first, "match") or (named and (lone or says(first, "index"))) else free


def _name_roles(frame: Frame, ends: list[int], said: dict[int, str]) -> list[str]:
    if len(ends) != 2 or frame.ends:
        return ["class"] * len(ends)
    first, second = map(frame.heading, ends)
    if "count" in said.values() and (says(first, "product") or says(second, "part")):
        return ["product", "class"]
    if "count" in said.values() and says(first, "part") and says(second, "product"):
        return ["class", "product"]
    # A donor of group O and a patient of group O are not of one class.
    is_market = word(first) != word(second) and says(first, "side") and says(second, "side")
    alike = is_market and any(row.cell(ends[0]) == row.cell(ends[1]) for row in frame.rows)
    return ["side" if alike else "class"] * 2
