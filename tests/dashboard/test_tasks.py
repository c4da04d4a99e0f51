import threading
import time

from dashboard.tasks import Task
from engine.cancel import checkpoint
from engine.errors import InputError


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
