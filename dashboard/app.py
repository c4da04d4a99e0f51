"""What `panel serve dashboard/app.py` runs for each visitor."""

from dashboard.serving.page import build_page

build_page().servable(title="Matchscope")
