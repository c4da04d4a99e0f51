import threading
import time

from dashboard.work.tasks import Task
from engine.errors import InputError
from engine.work.cancel import checkpoint


def finished(task):
    task.wait(time.monotonic() + 60)
    return task.value


def test_a_slow_old_job_never_overwrites_the_new_one():
    started, release, ended = threading.Event(), threading.Event(), threading.Event()

    def work(name):
        if name == "old":
            started.set()
            release.wait()
        try:
            yield name
        finally:
            ended.set()

    task = Task()
    task.follow(work, "old")
    assert started.wait(60)
    task.follow(work, "new")
    assert finished(task) == "new"
    ended.clear()
    release.set()
    assert ended.wait(60)
    assert task.value == "new"


def test_stopping_interrupts_the_job_and_keeps_what_it_had():
    running, ended = threading.Event(), threading.Event()

    def work():
        yield "quick part"
        try:
            running.set()
            while True:
                checkpoint()
        finally:
            ended.set()

    task = Task()
    task.follow(work)
    assert running.wait(60)
    task.stop()
    assert ended.wait(60)
    task.follow(work)
    assert (task.value, task.busy) == ("quick part", False)
    assert "Stopped" in task.error


def test_errors_become_messages():
    def work(error):
        raise error
        yield

    task = Task()
    for error, message in (
        (InputError("Too big."), "Too big."),
        (KeyError("secret"), "internal error (KeyError)"),
    ):
        task.follow(work, error)
        finished(task)
        assert message in task.error


def gated():
    """Work that counts its starts, and yields its second part once the gate opens."""
    starts, gate = [], threading.Event()

    def work():
        starts.append(1)
        yield "quick part"
        while not gate.wait(0.005):
            checkpoint()
        yield "whole"

    return work, starts, gate


def test_one_followers_stop_leaves_the_shared_job_to_the_other():
    work, starts, gate = gated()
    one, other = Task(), Task()
    one.follow(work)
    other.follow(work)
    one.stop()
    gate.set()
    assert (finished(other), other.error, len(starts)) == ("whole", None, 1)
    assert one.value != "whole" and "Stopped" in one.error


def test_a_finished_job_is_found_again_and_an_abandoned_one_is_finished():
    work, starts, gate = gated()
    task = Task()
    task.follow(work)
    while task.value is None:
        time.sleep(0.005)
    task.stop()
    task.clear()
    task.follow(work)
    assert (task.value, task.busy, task.error) == ("quick part", True, None)
    gate.set()
    assert finished(task) == "whole"
    task.clear()
    task.follow(work)
    assert (task.value, task.busy, len(starts)) == ("whole", False, 2)


def test_errors_and_private_jobs_are_not_kept():
    starts = []

    def work(divisor):
        starts.append(divisor)
        yield 1 / divisor

    for task, divisor in ((Task(), 0), (Task(private=True), 1)):
        for _ in range(2):
            task.follow(work, divisor)
            finished(task)
            task.clear()
    assert starts == [0, 0, 1, 1]
