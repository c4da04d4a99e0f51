"""Runs with a clock beside a plain SimPy model, in processor time: python -m tests.benchmarks.clock"""

import random
import sys
from collections import deque
from time import thread_time

import simpy

from engine import Policy, Problem, Run
from engine.catalogue import example
from tests.benchmarks.machine import described

DAY = 1440
RUSH = [0.3, 0.3, 2, 1.2, 0.8, 0.8, 2, 0.6]
STEADY = example("ride-hailing").problem
RIDES = STEADY.with_patience(STEADY.patience, spreads=0).with_profiles(
    dict.fromkeys(STEADY.names[:3], RUSH), DAY
)


def simpy_priority(problem, until):
    """A process for each stream and for each waiting item. Returns the arrivals and the reward per minute."""
    world, draw = simpy.Environment(), random.Random(0)
    queues, totals = [deque() for _ in problem.names], {"arrivals": 0, "reward": 0.0}
    paying = sorted(zip(map(float, problem.rewards), problem.edges, strict=True), key=lambda pair: -pair[0])
    partners = [[(pay, sum(edge) - i) for pay, edge in paying if i in edge] for i in range(problem.n)]

    def wait(i, patience, penalty):
        queues[i].append(matched := world.event())
        yield matched | world.timeout(patience)
        if not matched.triggered:
            queues[i].remove(matched)
            totals["reward"] -= penalty

    def stream(i):
        profile = [float(value) for value in problem.profiles[i] or [1]]
        peak = float(problem.rates[i]) * max(profile) * len(profile) / sum(profile)
        patience, penalty, top = float(problem.patience[i]), float(problem.penalties[i]), max(profile)
        while True:
            yield world.timeout(draw.expovariate(peak))
            if draw.random() * top < profile[int(world.now % DAY / DAY * len(profile))]:
                totals["arrivals"] += 1
                for pay, j in partners[i]:
                    if queues[j]:
                        queues[j].popleft().succeed()
                        totals["reward"] += pay
                        break
                else:
                    world.process(wait(i, patience, penalty))

    for i in range(problem.n):
        world.process(stream(i))
    world.run(until)
    return totals["arrivals"], totals["reward"] / until


def simpy_speed():
    started = thread_time()
    arrivals, _ = simpy_priority(RIDES, 3 * DAY)
    return arrivals / (thread_time() - started)


def speed_of(problem, policy, warm_up=10**5, arrivals=2 * 10**6):
    run = Run(problem, policy).advance(warm_up)

    def speed():
        started = thread_time()
        run.advance(arrivals)
        return arrivals / (thread_time() - started)

    return speed


def best(*speeds):
    """In turns, so that a busy spell slows them alike."""
    return [max(column) for column in zip(*([speed() for speed in speeds] for _ in range(4)), strict=True)]


def ring(n):
    edges = [(i, (i + step) % n) for i in range(n) for step in (1, 3)]
    problem = Problem.build(dict.fromkeys(range(n), 1), edges, [2 + k % 2 for k in range(len(edges))])
    return problem.with_patience(3, spreads=0).with_profiles(RUSH, 24)


def stocked(waiting):
    """One side is twice the other, so about this many of its items wait."""
    return Problem.build({"a": 2, "b": 1}, ["ab"]).with_patience(waiting / 2, spreads=0.5)


def main():
    met = True
    with described():
        policies = {Policy("priority"): 100, Policy("widening", 3): 100, Policy("batch", 0.5): 30}
        peer, *ours = best(simpy_speed, *(speed_of(RIDES, policy) for policy in policies))
        rewards = simpy_priority(RIDES, 10 * DAY)[1], Run(RIDES, "priority").advance(10**7).estimate().reward
        print(f"SimPy: {peer / 1e6:.3f} million a second; reward {rewards[0]:.1f}, ours {rewards[1]:.1f}")
        for (policy, target), speed in zip(policies.items(), ours, strict=True):
            print(
                f"{policy.label:<20}{speed / 1e6:5.1f} million, {speed / peer:4.0f} times (target {target})"
            )
            met &= speed >= target * peer
        for policy in Policy("priority"), Policy("widening", 1):
            for title, problems in (
                ("1,000 classes against 100", (ring(100), ring(1000))),
                ("10^5 waiting against 10^3", (stocked(10**3), stocked(10**5))),
            ):
                small, large = best(*(speed_of(problem, policy, warm_up=10**6) for problem in problems))
                print(f"{policy.label:<20}{title}: {small / large:.2f} times as long (target 2)")
                met &= small <= 2 * large
    print("Targets met." if met else "A target is missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
