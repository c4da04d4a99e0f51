"""Times `stochastic-matching` through its public API, in whichever Python has it. It imports nothing of ours.

Each line of standard input is a job; each line of output is the steps it ran, their speed and its delay.
"""

import json
import sys
import time

import numba
import numpy as np
import stochastic_matching as peer


@numba.njit
def square_root(step):
    return (step + 1) ** 0.5


def simulator(job, steps):
    model = peer.Model(incidence=np.array(job["incidence"]), rates=np.array(job["rates"]))
    rewards, param, forbidden = np.array(job["rewards"]), job["param"], job["forbidden"]
    kind, options = {
        "longest": (peer.Longest, {}),
        "fcfm": (peer.FCFM, {}),
        "priority": (peer.Priority, {"weights": rewards}),
        "filter": (peer.Longest, {"forbidden_edges": forbidden}),
        "k-filter": (
            peer.Longest if job["simple"] else peer.VirtualQueue,
            {"forbidden_edges": forbidden, "k": param},
        ),
        "epsilon-filter": (peer.EFiltering, {"forbidden_edges": forbidden, "epsilon": param}),
        "egpd": (peer.VirtualQueue, {"rewards": rewards, "beta": param}),
        "egpd-plus": (peer.VirtualQueue, {"rewards": rewards, "beta": param, "alt_rewards": "gentle"}),
        "crpd": (peer.ConstantRegret, {"rewards": rewards, "fading": square_root}),
    }[job["policy"]]
    return kind(model, n_steps=steps, seed=1, max_queue=job["max_queue"], **options)


def timed(job, steps):
    warm = simulator(job, steps)
    started = time.process_time()
    warm.run()
    return warm, time.process_time() - started


def measure(job):
    """Each of the peer's runs has a fixed cost, which is left out so that a short run does not flatter us."""
    fixed = min(timed(job, 10)[1] for _ in range(2))
    done, seconds = timed(job, job["arrivals"])
    steps = int(done.logs.steps_done)
    return {"steps": steps, "speed": steps / (seconds - fixed), "delay": float(done.delay)}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(measure(json.loads(line))), flush=True)
