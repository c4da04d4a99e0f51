"""Whatever is per edge or per class follows its edge or class when the graph changes.

`State` applies this to every change, so that no action has to remember it.
"""

from dashboard.following.change import Change
from dashboard.following.options import follow_options, follow_policies
from dashboard.following.placeholders import follow_placeholders
from dashboard.following.settings import follow_settings

__all__ = ["Change", "follow_options", "follow_placeholders", "follow_policies", "follow_settings"]
