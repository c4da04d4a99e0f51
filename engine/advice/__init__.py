"""Which policy to use under a limit on delay or regret, and its rule in a form that a person can follow."""

from engine.advice.candidate import Candidate, Limit
from engine.advice.grids import DecisionGrid, decision_grid
from engine.advice.recommendation import Rank, Recommendation
from engine.advice.search import advise, recommend
from engine.advice.tables import RuleTable, rule_table

__all__ = [
    "Candidate",
    "DecisionGrid",
    "Limit",
    "Rank",
    "Recommendation",
    "RuleTable",
    "advise",
    "decision_grid",
    "recommend",
    "rule_table",
]
