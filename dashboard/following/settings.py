"""The settings that point at an edge, a class or a place in the polytope."""

from dataclasses import replace

from dashboard.editing.question import flattened, todays_order
from dashboard.editing.settings import Settings
from dashboard.following.change import Change
from dashboard.following.options import follow_lists
from dashboard.polytope.axes import index_in
from engine.advice.levers import with_edge
from engine.errors import InputError, quoted
from engine.goals import read_goal


def follow_settings(settings: Settings, change: Change, notes: list[str]) -> Settings:
    """The settings on the new problem. `notes` gets a line for each choice that is lost."""
    for follow in (
        _probe,
        _axes,
        _plane,
        _kernel_edge,
        _spotlight,
        _scan,
        _pair,
        _queues,
        _goals,
        _order,
        _proposal,
    ):
        settings = follow(settings, change, notes)
    return settings


def _probe(settings: Settings, change: Change, notes: list[str]) -> Settings:
    if not settings.probe:
        return settings
    if change.keeps_polytope and len(settings.probe) == change.before.with_exits.m:
        moves = change.edges_and_exits
        return replace(settings, probe=tuple(settings.probe[e] for e in sorted(moves, key=moves.__getitem__)))
    notes.append("The probe is cleared, since it was a point of the old polytope.")
    return replace(settings, probe=())


def _axes(settings: Settings, change: Change, notes: list[str]) -> Settings:
    if not settings.axes or change.keeps_kernel:
        return settings
    notes.append("The polytope is back on its first axes, since the kernel has a new basis.")
    return replace(settings, axes=())


def _plane(settings: Settings, change: Change, notes: list[str]) -> Settings:
    if change.keeps_kernel:
        return settings
    before, moves = change.before.with_exits, change.edges_and_exits
    plane = []
    for key in settings.plane:
        e, i, lost = index_in(key, "edge"), index_in(key, "share"), None
        if index_in(key, "alpha") is not None:
            lost = "the kernel has a new basis"
        elif e is not None and e < before.m and e not in moves:
            lost = f"edge {quoted(before.edge_name(e))} is gone"
        elif i is not None and i < before.n and (change.classes.get(i),) not in change.after.with_exits.edges:
            lost = f"class {quoted(before.names[i])} is gone, or loses no items"
        elif key == "discards" and all(len(edge) > 1 for edge in change.after.edges):
            lost = "no discard is left"
        elif key == "lost" and not change.after.patience:
            lost = "no class gives up"
        if lost:
            notes.append(f"The polytope is back on its first axes, since {lost}.")
            return replace(settings, plane=())
        moved = f"share:{change.classes[i]}" if i in change.classes else key
        plane.append(f"edge:{moves[e]}" if e in moves else moved)
    return replace(settings, plane=tuple(plane))


def _kernel_edge(settings: Settings, change: Change, notes: list[str]) -> Settings:
    edge = settings.edge
    if not edge and settings.tab != "kernel":
        return settings
    before, moves = change.before.with_exits, change.edges_and_exits
    if 0 < edge < before.m and edge not in moves:
        notes.append(f"Edge {quoted(before.edge_name(edge))} is gone, so the Kernel tab leaves it.")
    return replace(settings, edge=moves.get(edge, 0))


def _spotlight(settings: Settings, change: Change, notes: list[str]) -> Settings:
    return replace(settings, spotlight=change.classes.get(settings.spotlight, -1))


def _scan(settings: Settings, change: Change, notes: list[str]) -> Settings:
    if settings.scan == Settings.scan and not settings.scan_range and not _shows(settings, "scan"):
        return settings
    before = change.before
    kind, _, number = settings.scan.partition(":")
    moves, count = (change.edges, before.m) if kind == "reward" else (change.classes, before.n)
    if not number.isdecimal() or (index := int(number)) >= count:
        return settings
    if index in moves:
        return replace(settings, scan=f"{kind}:{moves[index]}")
    gone = f"Edge {quoted(before.edge_name(index))}" if kind == "reward" else _class(change, index)
    notes.append(f"{gone} is gone, so the What if tab sweeps the first rate instead.")
    return replace(settings, scan=Settings.scan, scan_range=())


def _pair(settings: Settings, change: Change, notes: list[str]) -> Settings:
    pair = settings.pair or ((0, 1) if _shows(settings, "map") else ())
    if not all(0 <= i < change.before.n for i in pair):
        return settings
    if gone := [i for i in pair if i not in change.classes]:
        notes.append(
            f"{_class(change, gone[0])} is gone, so the What if tab maps the first two rates instead."
        )
        return replace(settings, pair=())
    moved = tuple(change.classes[i] for i in pair)
    return settings if moved == pair else replace(settings, pair=moved)


def _queues(settings: Settings, change: Change, notes: list[str]) -> Settings:
    if gone := [i for i in settings.queues if i not in change.classes]:
        if 0 <= gone[0] < change.before.n:
            notes.append(f"{_class(change, gone[0])} is gone, so the Decisions page shows other queues.")
        return replace(settings, queues=())
    return replace(settings, queues=tuple(change.classes[i] for i in settings.queues))


def _goals(settings: Settings, change: Change, notes: list[str]) -> Settings:
    """A pattern holds for whichever classes it names now."""
    kept = []
    for text in settings.goals:
        name, colon, cap = text.rpartition(":")
        try:
            read_goal(change.after, renamed := change.rename((name,))[0] + colon + cap)
            kept.append(renamed)
        except InputError as refusal:
            notes.append(f"The goal {quoted(text, 80)} is dropped. {refusal}")
    return replace(settings, goals=tuple(kept))


def _order(settings: Settings, change: Change, notes: list[str]) -> Settings:
    if not settings.order:
        return settings
    return replace(
        settings, order=tuple(flattened(follow_lists(todays_order(change.before, settings), change)))
    )


def _proposal(settings: Settings, change: Change, notes: list[str]) -> Settings:
    names = [change.rename((name,))[0] for name in settings.proposal[1:]]
    try:
        if names:
            with_edge(change.after, (names, 0))
    except InputError:
        notes.append("The proposed edge is dropped, since it is now in the graph, or a class of it is gone.")
        return replace(settings, proposal=())
    return replace(settings, proposal=(*settings.proposal[:1], *names))


def _shows(settings: Settings, study: str) -> bool:
    """Whether this What if page is open: the user is then told when even its default choice is lost."""
    return (settings.tab, settings.study) == ("whatif", study)


def _class(change: Change, index: int) -> str:
    return f"Class {quoted(change.before.names[index])}"
