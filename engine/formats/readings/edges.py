"""A row for each edge: its classes, and perhaps its reward."""

from engine.errors import InputError, quoted
from engine.formats.attributes import word
from engine.formats.cell_marks import is_entry
from engine.formats.cell_numbers import MISSING, NAN, is_number, measured, whole
from engine.formats.choices import how_to_assign, how_to_choose
from engine.formats.draft import Draft, at
from engine.formats.frame.index import DEFAULT_NAME, counts_up, is_default
from engine.formats.frame.parts import SAMPLE, Frame
from engine.formats.readings import common
from engine.formats.readings.common import Fit, columns_of
from engine.formats.readings.grid import Grid
from engine.formats.readings.matches import Matches
from engine.formats.readings.records import NAMES, roles
from engine.formats.rows import Row
from engine.formats.vocabulary import measure, says

NAME = "edge list"
MEANING = "a row for each edge"
_NOTES = {
    "product": "Read as a bill of materials: a match takes one order from the column {0}, and its parts.",
    "list": "Each name that the column {0} lists makes an edge of its own.",
    "side": "The column {0} is one side of a market, so its header starts its classes' names.",
}


def fit(frame: Frame, grid: Grid | None) -> Fit:
    if grid is None:
        return Fit.GOOD if frame.header or frame.width - frame.index <= 3 else Fit.POOR
    pairs = [tuple(map(whole, row.cells[frame.index : frame.index + 2])) for row in frame.rows[:SAMPLE]]
    names = {name for pair in pairs for name in pair}
    if len(names) < 3 or "" in names or any(is_number(name) and not name.isdigit() for name in names):
        return Fit.NO
    if grid.row_labels and not all(map(str.isdigit, grid.row_labels)):
        return Fit.POOR
    # A matrix repeats a few values, where a list seldom repeats a pair or pairs a class with itself.
    plain = len(set(pairs)) == len(pairs) and all(len(set(pair)) == 2 for pair in pairs)
    if frame.width - frame.index > 3:
        return Fit.FAIR if plain and frame.header and not grid.is_square and not grid.sizes else Fit.POOR
    if grid.is_simple:
        return Fit.POOR
    if plain and [word(frame.heading(frame.index + j)) for j in (0, 1)] in (["u", "v"], ["i", "j"]):
        return Fit.SURE
    if plain and grid.may_be_indexed_edges and grid.has_diagonal and not grid.sizes and not grid.same_labels:
        return Fit.GOOD
    if grid.is_square and (not grid.has_diagonal or grid.is_symmetric):
        if plain:
            return Fit.FAIR
        # With no header and a non-zero diagonal, it fits as well as a matrix does, so the user must choose.
        return Fit.GOOD if grid.has_diagonal and not frame.header else Fit.POOR
    if grid.sizes and not plain:
        return Fit.POOR
    if grid.sizes:
        return Fit.FAIR if grid.sizes == {2} or grid.names_edges else Fit.GOOD
    return Fit.GOOD if plain or not grid.is_square else Fit.FAIR


def read(frame: Frame, grid: Grid | None, draft: Draft) -> None:
    chosen = roles(frame)
    common.check_roles(
        chosen, "a list of edges", absent=[], single=["reward", "product", "list", "compatible"]
    )
    ends, reward = columns_of(chosen, *NAMES), next(iter(columns_of(chosen, "reward")), None)
    if len(ends) < 2 and "entry" not in chosen:
        if frame.header and not frame.chosen:
            raise InputError(f"Line {frame.header.line} is a header that lacks a source or a target column.")
        raise InputError("A list of edges needs two or more columns with the role “class”.")
    if frame.ends and set(ends) == set(frame.ends):
        ends = list(frame.ends)  # The source comes first.
    if not frame.choices.roles and "entry" not in chosen:
        _check_columns(frame, ends, reward)
    words = [word(cell) for cell in frame.header.cells[:SAMPLE]] if frame.ends and frame.header else []
    direction = words.index("type") if "type" in words else None
    matches = Matches(frame, chosen, ends)
    draft.directed = frame.choices.two_way
    is_plain = all(chosen[j] in ("class", "side") for j in ends) and "entry" not in chosen
    for row in frame.rows:
        _check_row(frame, row, reward)
        members = _members(row, ends) if is_plain else [j for j in ends if row.cell(j)]
        said = "" if direction is None else row.cell(direction).lower()
        draft.directed |= said == "directed"
        with at(f"Line {row.line}"):
            matches.add(row, members, both_ways=said == "undirected")
    matches.put_in(draft)
    _note_guesses(frame, chosen, ends, reward)
    frame.note_ignored(chosen, [direction])


def _note_guesses(frame: Frame, chosen: list[str], ends: list[int], reward: int | None) -> None:
    if frame.choices.roles:
        return
    if "entry" in chosen:
        said = "Read each row as one kind of match, whose numbers count its items."
        is_sure = "entry" in frame.chosen.values() or frame.choices.kind or says(frame.heading(0), "party")
        offer = f" If rows and columns are two sides, {how_to_choose('compatibility')}."
        frame.note(said if is_sure else said + offer, doubtful=not is_sure)
    elif frame.header and not frame.ends:
        paid = "" if reward is None else f", and {frame.title(reward)} as the reward"
        classes = " and ".join(map(frame.title, ends))
        frame.note(f"Line {frame.header.line} was read as a header: {classes} as classes{paid}.")
    for j in columns_of(chosen, "reward", "product", "list", "side"):
        heading = frame.heading(j)
        if chosen[j] != "reward":
            guessed = chosen[j] == "list" and j not in frame.chosen and not says(heading, "list")
            advice = f" If a cell is one name, make it a class {how_to_assign(heading, j, 'class')}."
            frame.note(_NOTES[chosen[j]].format(frame.title(j)) + advice * guessed, guessed)
        elif (
            j not in frame.chosen
            and len(heading) > 2
            and not (measure(heading) or DEFAULT_NAME.fullmatch(heading))
        ):
            advice = how_to_assign(heading, j, "ignored")
            frame.note(f"{frame.title(j)} may be no reward. If more is not better, ignore it {advice}.", True)
    if not frame.header and not frame.index and frame.width == 3 and counts_up(frame.column(0)):
        loop = any(row.cells[0] == row.cell(1) for row in frame.rows)
        if loop and len(frame.rows) > 2:
            frame.note("The first column was read as classes. If it only numbers the rows, delete it.", True)
    if tag := next((row for row in frame.rows if row.cell(0).startswith("#")), None):
        frame.note(f"Line {tag.line} was read as an edge; a comment needs a space after its “#”.")


def _check_columns(frame: Frame, ends: list[int], reward: int | None) -> None:
    if frame.header:
        line, cells = frame.header
        words = [word(cell) for cell in cells[:SAMPLE]]
        for j in (*frame.ends, reward) if frame.ends else ():
            if j is not None and words.count(words[j]) > 1:
                raise InputError(f"Line {line} has two columns named {quoted(cells[j])}. Rename one.")
    if not frame.ends and all(len(row.cells) == 2 and is_number(row.cells[1]) for row in frame.rows):
        for line, (name, other) in frame.rows:
            if not whole(other).isdigit() and not is_entry(name):
                raise InputError(
                    f"Line {line} is ambiguous: is {quoted(other)} a class? If so, name the columns source "
                    "and target in the first line. If it is a rate, name them class and rate."
                )
    for j in ends if frame.header and not frame.ends else ():
        if j not in frame.chosen and all(is_number(cell) and measured(cell) for cell in frame.sample(j)):
            advice = how_to_assign(frame.heading(j), j)
            raise InputError(
                f"The column {frame.title(j)} holds amounts, not classes. Give it a role {advice}."
            )


def _check_row(frame: Frame, row: Row, reward: int | None) -> None:
    line, cells = row
    # Words that were guessed to be a header may leave the rewards with no heading.
    named = frame.header and (frame.ends or len(frame.header.cells) > 2 or is_default(frame.header.cells))
    if frame.header and named and len(cells) > len(frame.header.cells) and not frame.choices.roles:
        mark = "a space" if frame.separator == " " else "a tab" if frame.separator == "\t" else ""
        raise InputError(
            f"Line {line} has {len(cells):,} values under a shorter header. Name every column, "
            f"and put quotes round a value that holds {mark or quoted(frame.separator)}."
        )
    if not named and not frame.chosen:
        _check_bare(frame, row, "" if reward is None else row.cell(reward))


def _members(row: Row, ends: list[int]) -> list[int]:
    line, cells = row
    # NA may be North America, unless it pads a short hyperedge.
    members = [
        j for k, j in enumerate(ends) if (cell := row.cell(j)) and cell not in (MISSING if k > 1 else NAN)
    ]
    if len(members) < 2 and (len(ends) == 2 or not members):
        raise InputError(f"Line {line} needs two classes, but holds {quoted(' '.join(cells[:20]).strip())}.")
    return members


def _check_bare(frame: Frame, row: Row, reward: str) -> None:
    """With no header to say otherwise, a row is two classes and perhaps a reward."""
    fits = len(row.cells) - frame.index <= 3
    if fits and (reward in MISSING or is_number(reward)):
        return
    if fits and (reward.startswith("#") or any(map(is_number, frame.sample(frame.index + 2)))):
        raise InputError(f"Line {row.line}: The reward must be a number, not {quoted(reward)}.")
    hyperedges = frame.separator in " ," and not frame.header
    raise InputError(
        f"Line {row.line} is ambiguous: {quoted(' '.join(row.cells[:20]))} is not two classes and a reward. "
        "Add a header that names every column, with source, target and any weight among them."
        + " If each line is one hyperedge, add a first line [edges]."
        * hyperedges
    )
