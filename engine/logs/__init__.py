"""From a log of past items to a model, and any policy run again on the log's own arrivals."""

from engine.logs.fitting import ClassFit, Fit, fit
from engine.logs.replaying import Replay, replay

__all__ = ["ClassFit", "Fit", "Replay", "fit", "replay"]
