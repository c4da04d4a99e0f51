"""Readies a notebook to show plots and dashboards, so that the user needs no call to an `extension`."""

import html
import os
import sys
from typing import Any

import panel as pn
from bokeh.core.validation import silence, warnings
from bokeh.embed import file_html

from dashboard.plots.renderer import load_holoviews
from dashboard.serving.delivery import inline_scripts

# The cell whose output holds the scripts, and the count of the execution that put them there.
_holder: tuple[str | None, int] | None = None


def in_vs_code() -> bool:
    """As HoloViews tells. Panel then needs `jupyter_bokeh`, which does not carry the dashboard's messages."""
    return "VSCODE_PID" in os.environ or "VSCODE_CWD" in os.environ


def prepare_display() -> None:
    """Does nothing outside a notebook, or where the user has loaded the HoloViews extension."""
    global _holder
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    if shell is None or not hasattr(shell, "kernel"):
        return
    hv = load_holoviews()
    if in_vs_code():
        for kind in (hv.Overlay, hv.Layout):
            hv.Store.set_display_hook("html+js", kind, _in_a_frame)
        return
    cell = shell.kernel.get_parent().get("metadata", {}).get("cellId")
    # Running that cell again clears the scripts, which the notebook needs the next time that it opens.
    cleared = _holder and cell and cell == _holder[0] and shell.execution_count != _holder[1]
    if cleared or not hv.renderer("bokeh").notebook_context:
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


def _in_a_frame(picture: object) -> Any:
    """A whole document, which needs no extension, in a frame that follows its height."""
    silence(warnings.FIXED_SIZING_MODE)  # It is the frame of a picture that has the fixed size.
    page = inline_scripts(file_html(load_holoviews().render(picture), "inline", "Matchscope"))
    fit = "const page = this.contentDocument.documentElement; page.style.height = 'auto'; "
    fit += "new ResizeObserver(() => this.height = page.offsetHeight + 20).observe(page)"
    frame = f'<iframe srcdoc="{html.escape(page)}" onload="{fit}" width="100%" height="520" frameborder="0">'
    return {"text/html": f"<div>{frame}</iframe></div>"}, {}
