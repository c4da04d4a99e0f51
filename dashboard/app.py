"""What `panel serve dashboard/app.py` runs for each visitor."""

from dashboard.page import build_page

build_page().servable(title="Matchscope")
