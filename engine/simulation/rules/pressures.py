"""How `priced` finds the ready edge whose pressure most exceeds its toll."""

import numpy as np

from engine.inputs.limits import MAX_EDGES
from engine.jit import Counts, Indices, Struct, compiled, inlined, keep_apart, keep_loops_plain, pick
from engine.jit.lanes import Numbers, Rows, aligned, highest
from engine.policies.pricing.prices import Prices
from engine.simulation.runtime.graph import TAG, TAG_BITS, Graph
from engine.simulation.runtime.queues import Queues
from engine.work.kept import kept

_MOST_TOLL = 2**40  # No pressure comes near it.
_EDGE_BITS = MAX_EDGES.bit_length()
_EDGE_TAG = 2**_EDGE_BITS - 1
_BARRED = 4 * _MOST_TOLL << _EDGE_BITS


def looks_afar(graph: Graph, prices: Prices) -> bool:
    """Whether any edge may match, or one feels the queue of a class that it lacks."""
    is_own = (prices.classes[:, :, None] == graph.members[:-1, None, :]).any(axis=2)
    return prices.anywhere or bool(prices.weights[~is_own].any())


class NearPressures(Struct):
    """Works out those of the arrival's edges, from their own queues."""

    graph: Graph
    classes: Indices
    weights: Counts
    reach: int  # The length of their rows.
    tolls: Counts
    # On a paired graph, each incident edge's key is linear in two queues: its two slopes, then its constant.
    terms: Counts

    def __init__(self, graph: Graph, prices: Prices) -> None:
        self.graph, self.classes, self.weights = graph, prices.classes, prices.weights
        self.reach, self.tolls = prices.classes.shape[1], prices.tolls
        edges = graph.incident[: graph.starts[graph.n]] % max(graph.m, 1)
        is_own = prices.classes[edges] == graph.class_at[: len(edges), None]
        own = (prices.weights[edges] * is_own).sum(axis=1)
        rest = own - prices.tolls[edges].clip(-_MOST_TOLL, _MOST_TOLL)
        self.terms = np.column_stack([own, prices.weights[edges].sum(axis=1) - own, rest]) << TAG_BITS
        self.terms[:, 2] -= np.arange(len(edges))

    @inlined
    def match(self, queues: Queues, arrived: int) -> int:
        keep_loops_plain()
        graph, own, best = self.graph, queues.lengths[arrived], 0
        if not graph.is_paired:
            return self._match_any(queues, arrived)
        place, end = graph.padded(arrived)
        while place < end:
            end -= 1
            best = max(best, max(self._key(queues, place, own), self._key(queues, end, own)))
            place += 1
        edge = graph.incident[-best & TAG]
        queues.add_and_take(arrived, edge)
        return edge

    @inlined
    def _key(self, queues: Queues, place: int, own: int) -> int:
        terms, other = self.terms, queues.lengths[self.graph.partners[place]]
        return pick(other, terms[3 * place] * own + terms[3 * place + 1] * other + terms[3 * place + 2], 0)

    @compiled
    def _match_any(self, queues: Queues, arrived: int) -> int:
        keep_loops_plain()
        keep_apart()
        queues.add(arrived, 1)
        chosen, best = self.graph.m, 0
        for place in range(queues.list_candidates(arrived)):
            edge = queues.candidates[place]
            score = -self.tolls[edge]
            for j in range(edge * self.reach, (edge + 1) * self.reach):
                score += self.weights[j] * queues.lengths[self.classes[j]]
            chosen, best = pick(score > best, edge, chosen), max(best, score)
        queues.take(chosen)
        return chosen


class AllPressures(Struct):
    """Keeps every edge's up to date, a row of lanes at a time. Each missing item bars its edge."""

    WIDTH, BITS = 8, 64

    n: int
    rows: int  # How many vectors the edges fill. Edge m, for no match, scores 0 and wins a tie.
    keys: Rows
    empty_keys: Rows
    deepest: int  # The queue from which one more item readies nothing.
    rises: Rows  # What one more item adds, by class and queue. Class n adds nothing.
    each_key: Numbers  # The same memory, lane after lane.
    each_rise: Numbers
    anywhere: int
    # By edge, an even number of items: each one's class, and how far down its queue it is.
    size: int
    items: Indices
    depths: Indices

    def __init__(self, graph: Graph, prices: Prices) -> None:
        self.n, self.deepest, self.rows = graph.n, graph.most_taken, graph.m // self.WIDTH + 1
        takes, self.items, self.depths = _items_of(graph, self.rows * self.WIDTH)
        self.size, weights, tolls = self.items.shape[1], np.zeros_like(takes), np.zeros_like(takes[0])
        np.add.at(weights, (prices.classes, np.arange(graph.m)[:, None]), prices.weights)
        tolls[: graph.m] = prices.tolls.clip(-_MOST_TOLL, _MOST_TOLL)
        tags = np.arange(1, len(tolls) + 1) * takes.any(axis=0)
        empty = (-tolls << _EDGE_BITS) - _BARRED * takes.sum(axis=0) - tags
        self.keys, self.empty_keys = aligned(empty), aligned(empty)
        readies = takes[:, None] > np.arange(self.deepest + 1)[:, None]
        self.rises = aligned((weights << _EDGE_BITS)[:, None] + _BARRED * readies)
        self.each_key, self.each_rise, self.anywhere = self.keys, self.rises, prices.anywhere

    @inlined
    def match(self, queues: Queues, arrived: int) -> int:
        keep_loops_plain()
        graph, lengths = queues.graph, queues.lengths
        if queues.have_jumped:
            self._add_up(queues)
        rise = self._rise(arrived, lengths[arrived])
        tag = -(self._best_of_all(rise) if self.anywhere else self._best_of(graph, arrived, rise)) & _EDGE_TAG
        edge = pick(tag, tag - 1, graph.m)
        if graph.is_paired and not self.anywhere:
            self.add(queues, arrived ^ graph.flips[edge], graph.changes[edge])
            return edge
        queues.add(arrived, 1)
        for pair in range(edge * self.size >> 1, (edge + 1) * self.size >> 1):
            one, two = self._fall(lengths, 2 * pair), self._fall(lengths, 2 * pair + 1)
            for row in range(self.rows):
                self.keys[row] += self.rises[rise + row] - self.rises[one + row] - self.rises[two + row]
            rise = self._rise(self.n, 0)
        queues.take(edge)
        return edge

    @inlined
    def add(self, queues: Queues, i: int, change: int) -> None:
        """One item more, none or one less."""
        keep_loops_plain()
        sign = change >> 1  # Not every processor can multiply such lanes.
        rise = self._rise(pick(change, i, self.n), queues.lengths[i] + sign)
        for row in range(self.rows):
            self.keys[row] += (self.rises[rise + row] ^ sign) - sign
        queues.add(i, change)

    @inlined
    def _best_of_all(self, rise: int) -> int:
        keep_loops_plain()
        best = self.keys[0] & 0
        for row in range(self.rows):
            best = max(best, self.keys[row] + self.rises[rise + row])
        return highest(best)

    @inlined
    def _best_of(self, graph: Graph, arrived: int, rise: int) -> int:
        keep_loops_plain()
        (place, end), best = graph.padded(arrived), 0
        while place < end:
            edge = graph.incident[place]
            best = max(best, self.each_key[edge] + self.each_rise[rise * self.WIDTH + edge])
            place += 1
        return best

    @inlined
    def _fall(self, lengths: Counts, item: int) -> int:
        return self._rise(self.items[item], lengths[self.items[item]] - self.depths[item])

    @inlined
    def _rise(self, i: int, length: int) -> int:
        return (i * (self.deepest + 1) + min(length, self.deepest)) * self.rows

    @compiled
    def _add_up(self, queues: Queues) -> None:
        keep_loops_plain()
        keep_apart()
        queues.have_jumped = 0
        for row in range(self.rows):
            key = self.empty_keys[row]
            for i in range(self.n):
                for depth in range(self.deepest + 1):
                    beyond = max(queues.lengths[i] - depth, 0)
                    times = beyond if depth == self.deepest else min(beyond, 1)
                    key += self.rises[self._rise(i, depth) + row] * times
            self.keys[row] = key


@kept
def _items_of(graph: Graph, lanes: int) -> tuple[Counts, Indices, Indices]:
    """How many of each class an edge takes, and its `items` and `depths`."""
    takes = np.zeros((graph.n + 1, lanes), dtype=np.int64)
    np.add.at(takes, (graph.members, np.arange(graph.m + 1)[:, None]), graph.takes)
    size = max(int(takes.sum(axis=0).max()) + 1 & ~1, 2)
    items, depths = np.full((graph.m + 1, size), graph.n, np.int32), np.ones((graph.m + 1, size), np.int32)
    for edge, (members, counts) in enumerate(zip(graph.members.tolist(), graph.takes.tolist(), strict=True)):
        listed = [(i, k + 1) for i, count in zip(members, counts, strict=True) for k in range(count)]
        for j, (i, depth) in enumerate(listed):
            items[edge, j], depths[edge, j] = i, depth
    return takes, items, depths
