"""A session driven as the browser drives it, with the page's parts kept up to date."""

import base64
import json
import time

from dashboard.session import Session
from dashboard.visit import Launch
from engine.catalogue import example
from tests.dashboard.conformity import ANSWER, mismatches

TIMEOUT = 120
OPENED = []


class Page:
    def __init__(self, link=""):
        self.session = Session(Launch(example("diamond-injective")))
        OPENED.append(self.session)
        self.parts = {}
        self.poll = 0
        self.notes = []
        self.arrival = self.attempt("arrive", link=link)

    def __getitem__(self, name):
        return self.parts.get(name)

    @property
    def problem(self):
        return self.session.visit.state.problem

    def send(self, actions):
        answer = json.loads(json.dumps(self.session.respond(actions), allow_nan=False))
        assert "notice" not in answer["parts"], answer["parts"]["notice"]
        assert not (found := list(mismatches(answer, ANSWER, "answer"))), found[:5]
        self.parts |= answer["parts"]
        self.poll = answer["poll"]
        return answer["outcomes"]

    def attempt(self, type, **fields):
        return self.send([{"type": type, **fields}])[0]

    def act(self, type, **fields):
        outcome = self.attempt(type, **fields)
        assert "error" not in outcome, outcome["error"]
        self.until(lambda: not self["theory"]["busy"])
        self.notes = outcome["notes"]
        return outcome["result"]

    def refused(self, type, **fields):
        return self.attempt(type, **fields)["error"]

    def adjust(self, **changes):
        self.act("adjust", changes=changes)

    def only(self, *policies, budget=200_000, **fields):
        """Keep the current problem, with these policies alone."""
        saved = json.loads(self.act("export", kind="scenario")["text"])
        scenario = saved | {"policies": list(policies), "budget": budget, **fields}
        self.act("open_file", data=encoded(json.dumps(scenario)))

    def until(self, condition):
        deadline = time.monotonic() + TIMEOUT
        while not (value := condition()):
            assert self.poll, "The page has stopped asking, so this would never show."
            assert time.monotonic() < deadline
            time.sleep(0.01)
            self.send([])
        return value

    def finish(self):
        self.until(lambda: not self.poll)

    def points(self, name):
        return next(series["points"] for series in self["curves"]["series"] if series["name"] == name)


def encoded(content):
    return base64.b64encode(content.encode() if isinstance(content, str) else content).decode()
