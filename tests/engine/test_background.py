import threading

import pytest

from engine.work import background
from engine.work.background import give_way, pause_background, run_in_background, urgently


def passer(in_background):
    """An event that is set once a new thread has got past `give_way`."""
    passed = threading.Event()

    def work():
        if in_background:
            run_in_background()
        give_way()
        passed.set()

    threading.Thread(target=work, daemon=True).start()
    return passed


@pytest.fixture
def endless_pause(monkeypatch):
    monkeypatch.setattr(background, "LONGEST_PAUSE", 600)


def test_background_threads_alone_wait_for_all_urgent_work(endless_pause):
    with urgently():
        with urgently():
            paused = passer(in_background=True)
            assert passer(in_background=False).wait(60)
        assert not paused.wait(0.2)
    assert paused.wait(60)


def test_a_pause_ends_when_it_is_called_off_or_by_itself(endless_pause):
    pause_background(600)
    paused = passer(in_background=True)
    assert not paused.wait(0.1)
    pause_background(0)
    assert paused.wait(60)
    pause_background(0.01)
    assert passer(in_background=True).wait(60)


def test_urgent_work_that_fails_holds_up_nothing(endless_pause):
    with pytest.raises(KeyError), urgently():
        raise KeyError
    assert passer(in_background=True).wait(60)


def test_background_work_goes_on_behind_urgent_work_that_lasts():
    with urgently():
        assert passer(in_background=True).wait(60)
