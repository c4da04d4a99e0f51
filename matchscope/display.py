"""Readies a notebook to show plots and dashboards, so that the user needs no call to an `extension`."""

import sys
from typing import Any

import panel as pn

from dashboard.plots.renderer import load_holoviews

# The cell whose output holds the scripts, and the count of the execution that put them there.
_holder: tuple[str | None, int] | None = None


def prepare_display() -> None:
    """Does nothing outside a notebook, or where the user has loaded the HoloViews extension."""
    global _holder
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    if shell is None or not hasattr(shell, "kernel"):
        return
    hv = load_holoviews()
    cell = shell.kernel.get_parent().get("metadata", {}).get("cellId")
    # Running that cell again clears the scripts, which the notebook needs the next time that it opens.
    cleared = _holder and cell and cell == _holder[0] and shell.execution_count != _holder[1]
    if cleared or not getattr(hv.extension, "_loaded", False):
        # It loads Panel too. Inline, so that the notebook asks no other host for scripts or styles.
        pn.config.inline = True  # type: ignore[misc]
        hv.extension("bokeh", inline=True, logo=False)
        for kind in (hv.Overlay, hv.Layout):
            # HoloViews' own display links to Panel's style sheets on the network, where Panel writes them in.
            hv.Store.set_display_hook("html+js", kind, _through_panel)
        _holder = cell, shell.execution_count


def _through_panel(picture: object) -> Any:
    pane: Any = pn.panel(picture)
    return pane._repr_mimebundle_()
