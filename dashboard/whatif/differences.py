"""What differs between the pinned problem and the present one, as table rows and in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from dashboard.parts.runs import CurvePoint, Measures
from engine.analysis import analyze
from engine.analysis.wording import number
from engine.problem import Problem
from engine.text.edge_names import edge_name
from engine.text.units import reward_text, time_text

Measure = Literal["delay", "regret"]
Value = str | Fraction | None
# With the status of its run.
Share = tuple[float, str]

_MOST_TOLD = 3
_SMALLEST_CHANGE = 5e-4
# As in assets/js/core/format.js: a result this far below the size of its kind is written "≈0".
_DUST = 1e-9
_VERDICTS = {True: "stabilizable", False: "not stabilizable", None: "not known"}
_DIVERGING = ("growing", "unstable", "capped")
_STATUS_WORDS = {"unconverged": "not settled", "growing": "queues growing", "capped": "at the memory cap"}


@dataclass(frozen=True)
class Difference:
    """`change` is empty if there is none to tell. `words` is its clause, if it belongs in the sentence."""

    name: str
    before: str
    after: str
    change: str = ""
    words: str = ""

    @property
    def row(self) -> list[str]:
        return [self.name, self.before, self.after, self.change]


def changes(before: Problem, after: Problem) -> list[Difference]:
    """What the user did. Both problems list their common classes in the same order."""
    old_rates, new_rates = (dict(zip(p.names, p.rates, strict=True)) for p in (before, after))
    found = [
        _edit(f"class {name}", "rate", name, old_rates.get(name), new_rates.get(name))
        for name in old_rates | new_rates
    ]
    old_edges, new_edges = _edges(before), _edges(after)
    for edge, label in _labels(before, after).items():
        old = before.rewards[old_edges[edge]] if edge in old_edges else None
        new = after.rewards[new_edges[edge]] if edge in new_edges else None
        found.append(_edit(f"edge {label}", "reward", label, old, new))
    found += _by_class(before, after)
    for quantity, field in (("period", "period"), ("time unit", "time_unit"), ("reward unit", "reward_unit")):
        fact = _fact(quantity, getattr(before, field) or "none", getattr(after, field) or "none")
        found.append(replace(fact, words=f"changed the {quantity} from {fact.before} to {fact.after}"))
    return [difference for difference in found if difference.change]


def _by_class(before: Problem, after: Problem) -> Iterator[Difference]:
    """Each kept class's patience, penalty, spread and profile. A change to them all is told once."""
    kept = [name for name in after.names if name in before.names]
    for quantity, field, unset in (
        ("patience", "patience", "for ever"),
        ("penalty", "penalties", Fraction(0)),
        ("kind of patience", "spreads", "random"),
        ("profile", "profiles", "steady"),
    ):
        old, new = (dict(zip(p.names, _told(p, field), strict=False)) for p in (before, after))
        moves = {f"class {name}": (old.get(name) or unset, new.get(name) or unset) for name in kept}
        if len(kept) > 1 and len(alike := set(moves.values())) == 1:
            moves = {"every class": alike.pop()}
        for whose, values in moves.items():
            fact = _fact(f"{quantity} of {whose.removeprefix('class ')}", values[0], values[1])
            move = "" if field == "profiles" else f" from {fact.before} to {fact.after}"
            yield replace(fact, words=f"changed the {quantity} of {whose}{move}")


def _told(problem: Problem, field: str) -> Sequence[Value]:
    if field == "spreads":
        return ["fixed" if s == 0 else "random" if s == 1 else f"spread {number(s)}" for s in problem.spreads]
    if field == "profiles":
        return [" ".join(map(number, profile)) for profile in problem.profiles]
    return list(getattr(problem, field))


def headlines(before: Problem, after: Problem) -> list[Difference]:
    """The verdict and the best reward."""
    then, now = analyze(before), analyze(after)
    was, is_now = (_VERDICTS[analysis.stabilizable] for analysis in (then, now))
    if now.stabilizable is None:
        words = "it is not known whether it is stabilizable"
    elif was == is_now:
        words = f"it is still {is_now}"
    else:
        words = "it is no longer stabilizable" if then.stabilizable else f"it is now {is_now}"
    # Where items give up, the optimum is usually out of reach.
    best = "bound on reward" if before.patience or after.patience else "best reward"
    old, new = (a.optimum.reward if a.optimum else None for a in (then, now))
    if new is None:
        reward = ""
    elif old is None or old == new:
        reward = f"the {best} {'is' if old is None else 'stays at'} {_earned(after, new) or number(new)}"
    else:
        reward = f"the {best} {_moves(old, new)} from {number(old)} to {_earned(after, new) or number(new)}"
    if after.patience:  # The runs then lead, and the theory is told only if the verdict moves.
        words, reward = words * (was != is_now), ""
    return [_fact("verdict", was, is_now, words), _fact(best, old, new, reward)]


def details(before: Problem, after: Problem) -> Iterator[Difference]:
    """The rest of the theory, where it differs."""
    old, new = _theory(before), _theory(after)
    found = [_fact(name, old.get(name), new.get(name)) for name in old | new]
    old_rates, new_rates = _best_rates(before), _best_rates(after)
    if old_rates and new_rates:
        found += [
            _fact(f"optimal rate of {label}", old_rates.get(edge), new_rates.get(edge))
            for edge, label in _labels(before, after).items()
        ]
    return (difference for difference in found if difference.change)


def measured(problem: Problem, measure: Measure, then: Measures | None, now: Measures | None) -> Difference:
    """A change is given only between settled values, and beyond their noise."""
    old, new = _settled(then, measure), _settled(now, measure)
    change = ""
    top_reward = max(map(abs, problem.rewards), default=0)
    dust = _DUST * float(
        1 / (problem.total_rate or 1) if measure == "delay" else top_reward * problem.total_rate
    )

    def text(value: float, digits: int) -> str:
        if 0 < value < dust:
            return "≈0"
        if measure == "delay":
            return time_text(value, problem.time_unit, digits)
        return _earned(problem, value, digits) or f"{value:.{digits}g}"

    if now and now["status"] in _DIVERGING:
        fate = "the run stops at the memory cap" if now["status"] == "capped" else "the queues grow"
        words = fate if measure == "delay" else ""
    elif now and now[measure] is None:
        words = ""
    elif now and now.get("zero") == "unseen" and measure == "regret":
        words = "no regret has been seen"
    elif new is None or now is None:
        words = f"{measure} has not settled"
    elif old is None or then is None:
        words = f"{measure} is {text(new, 3)}, with no settled value to compare with"
    elif abs(new - old) <= _SMALLEST_CHANGE * abs(old) or max(old, new) < dust:
        words = f"{measure} stays at {text(new, 3)}"
    elif _overlap(_interval(then, measure, old), _interval(now, measure, new)):
        change, words = "within noise", f"{measure} shows no clear change"
    else:
        change = f"{new / old - 1:+.1%}".replace("-", "−") if old > dust else f"+{new:.4g}"
        words = f"{measure} {_moves(old, new)} from {text(old, 4)} to {text(new, 4)}"
    return Difference(
        measure + problem.unit_of("time" if measure == "delay" else "reward rate"),
        _cell(then, measure, dust),
        _cell(now, measure, dust),
        change,
        words,
    )


def earned(problem: Problem, then: CurvePoint | None, now: CurvePoint | None) -> Difference:
    """What the policy really earns. Where items give up, the bound may move the other way."""
    name = f"reward{problem.unit_of('reward rate')}"
    old, new = (p.get("reward") if p and p["status"] in ("exact", "settled") else None for p in (then, now))
    before, after = ("–" if value is None else f"{value:.4g}" for value in (old, new))
    if old is None or new is None or not (then and now):
        return Difference(name, before, after, words="the reward has not settled")
    ends = [p.get("reward_ci") or (value, value) for p, value in ((then, old), (now, new))]
    if _overlap(*((low or 0.0, high or 0.0) for low, high in ends)):
        return Difference(
            name, before, after, "within noise" * (old != new), "the reward shows no clear change"
        )
    words = f"the reward {_moves(old, new)} from {before} to {_earned(problem, new) or after}"
    return Difference(name, before, after, f"{new - old:+.3g}".replace("-", "−"), words)


def lost(then: Share, now: Share) -> Difference:
    """An estimate of the share lost has no interval, so only exact ones get a change."""
    old, new = _share_words(*then), _share_words(*now)
    words = change = ""
    if old and new and old != new:
        words = f"the share lost goes from {old} to {new}"
        if then[1] == now[1] == "exact":
            change = f"{'+' if now[0] > then[0] else '−'}{100 * abs(now[0] - then[0]):.3g} points"
    elif new:
        words = f"the share lost {'stays at' if old else 'is'} {new}"
    before, after = (
        f"{text} ({status})" if text else _STATUS_WORDS.get(status, status)
        for text, status in ((old, then[1]), (new, now[1]))
    )
    return Difference("share lost", before, after, change, words)


def sentence(
    edits: Sequence[Difference], theory: Sequence[Difference], policy: str, runs: Sequence[Difference]
) -> str:
    if not edits:
        return "Nothing has changed in the problem since the pin. Change a rate, a reward or the graph."
    told = [edit.words for edit in edits]
    if len(told) > _MOST_TOLD:
        told[_MOST_TOLD - 1 :] = [f"made {len(told) - _MOST_TOLD + 1:,} more changes"]
    text = f"You {_joined(told)}"
    text += f": {facts}." if (facts := _joined([fact.words for fact in theory])) else "."
    effects = clauses(runs)
    return f"{text} Under “{policy}”, {effects}." if effects else text


def clauses(runs: Sequence[Difference]) -> str:
    effects = _joined([run.words for run in runs])
    return effects.replace("delay has not settled and regret has", "delay and regret have")


def _earned(problem: Problem, reward: Fraction | float, digits: int = 4) -> str:
    """Empty where the problem has no units."""
    units = problem.reward_unit, problem.time_unit
    return reward_text(float(reward), *units, digits) if any(units) else ""


def _edit(thing: str, quantity: str, name: str, old: Fraction | None, new: Fraction | None) -> Difference:
    if old is None or new is None:
        verb = "added" if old is None else "removed"
        cells = ("–" if value is None else f"{quantity} {number(value)}" for value in (old, new))
        return Difference(thing, next(cells), next(cells), verb, f"{verb} {thing}")
    verb = "raised" if new > old else "lowered"
    words = f"{verb} the {quantity} of {thing} from {number(old)} to {number(new)}"
    return _fact(f"{quantity} of {name}", old, new, words)


def _fact(name: str, old: Value, new: Value, words: str = "") -> Difference:
    change = "" if old == new else "changed"
    if change and isinstance(old, Fraction) and isinstance(new, Fraction):
        change = "+" * (new > old) + number(new - old)
    before, after = (number(value) if isinstance(value, Fraction) else value or "–" for value in (old, new))
    return Difference(name, before, after, change, words)


def _edges(problem: Problem) -> dict[tuple[str, ...], int]:
    return {tuple(sorted(problem.names[i] for i in edge)): e for e, edge in enumerate(problem.edges)}


def _labels(*problems: Problem) -> dict[tuple[str, ...], str]:
    return {
        edge: edge_name([p.names[i] for i in p.edges[e]]) for p in problems for edge, e in _edges(p).items()
    }


def _best_rates(problem: Problem) -> dict[tuple[str, ...], Fraction]:
    """Empty unless the optimum is in reach and unique: two arbitrary choices would differ for no reason."""
    optimum = None if problem.patience else analyze(problem).optimum
    return (
        {edge: optimum.rates[e] for edge, e in _edges(problem).items()} if optimum and optimum.unique else {}
    )


def _theory(problem: Problem) -> dict[str, Value]:
    analysis = analyze(problem)
    facts: dict[str, Value] = {}
    if not problem.patience and (gap := analysis.gap):
        facts["CRP gap"] = gap.value if isinstance(gap.value, Fraction) else "∞"
    if not problem.patience and (optimum := analysis.optimum):
        kind = "bijective" if optimum.bijective else "injective-only"
        facts["optimum"] = kind if optimum.unique else "a face"
    return facts | {"dimension": Fraction(analysis.dimension)}


def _share_words(share: float, status: str) -> str:
    if status == "exact" and 0 < share < _DUST:
        return "≈0%"
    return {"exact": f"{100 * share:.3g}%", "settled": f"about {float(f'{100 * share:.2g}'):g}%"}.get(
        status, ""
    )


def _settled(values: Measures | None, measure: Measure) -> float | None:
    if values is None or (measure == "regret" and values.get("zero") == "unseen"):
        return None
    return values[measure] if values["status"] in ("exact", "settled") else None


def _cell(values: Measures | None, measure: Measure, dust: float) -> str:
    if values is None or values[measure] is None:
        return "–"
    status = _STATUS_WORDS.get(values["status"], values["status"])
    if values["status"] in _DIVERGING:
        return status
    unseen = measure == "regret" and values.get("zero") == "unseen"
    value = values[measure] or 0
    return f"{'none seen' if unseen else '≈0' if 0 < value < dust else format(value, '.4g')} ({status})"


def _interval(values: Measures, measure: Measure, value: float) -> tuple[float, float]:
    low, high = (values.get("delay_ci") if measure == "delay" else values.get("regret_ci")) or (value, value)
    return float("-inf") if low is None else low, float("inf") if high is None else high


def _overlap(first: tuple[float, float], second: tuple[float, float]) -> bool:
    return first[0] <= second[1] and second[0] <= first[1]


def _moves(old: Fraction | float, new: Fraction | float) -> str:
    return "rises" if new > old else "falls"


def _joined(clauses: Sequence[str]) -> str:
    *first, last = [clause for clause in clauses if clause] or [""]
    return f"{', '.join(first)} and {last}" if first else last
