"""What the page can ask for. An action takes the visit and its message's fields, and may return JSON."""

from collections.abc import Callable
from typing import Any

from dashboard.actions import (
    advice,
    documents,
    drawing,
    exploring,
    exports,
    logs,
    policies,
    steering,
    teaching,
    welcoming,
)

ACTIONS: dict[Any, Callable[..., Any]] = {
    **drawing.EDITS,
    **{
        action.__name__: action
        for module in (
            advice,
            documents,
            drawing,
            exploring,
            exports,
            logs,
            policies,
            steering,
            teaching,
            welcoming,
        )
        for action in module.ACTIONS
    },
}
