"""Which policy to use under a limit on delay or regret, and its rule in a form that a person can follow."""

from engine.advice.bounds import Bound, bound
from engine.advice.candidate import Candidate
from engine.advice.grids import decision_grid as decision_grid
from engine.advice.recommendation import Recommendation
from engine.advice.search import advise as advise
from engine.advice.search import recommend
from engine.advice.tables import RuleTable
from engine.advice.tables import rule_table as rule_table

__all__ = ["Bound", "Candidate", "Recommendation", "RuleTable", "bound", "recommend"]
