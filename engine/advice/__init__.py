"""Which policy to use under a limit on delay or regret, and its rule in a form that a person can follow."""

from engine.advice.candidate import Candidate, Limit
from engine.advice.recommendation import Rank, Recommendation
from engine.advice.search import advise, recommend

__all__ = ["Candidate", "Limit", "Rank", "Recommendation", "advise", "recommend"]
