"""What `panel serve dashboard/app.py` runs for each visitor."""

from dashboard.serving.delivery import offer_bundle_as_extension
from dashboard.serving.page import build_page

offer_bundle_as_extension()
build_page().servable(title="Matchscope")
