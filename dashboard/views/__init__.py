"""Each view turns the visit into JSON parts for the modules under assets/js. Views never read each other."""

from dashboard.views.answer import AnswerView
from dashboard.views.base import View
from dashboard.views.comparison import ComparisonView
from dashboard.views.curves import CurvesView
from dashboard.views.decisions import DecisionsView
from dashboard.views.drawing import DrawingView
from dashboard.views.frontier import CeilingView, FrontierView
from dashboard.views.lessons import LessonView
from dashboard.views.levers import LeversView
from dashboard.views.log import LogView
from dashboard.views.maps import MapView
from dashboard.views.menus import MenuView
from dashboard.views.misplanned import MisplannedView
from dashboard.views.origins import OriginsView
from dashboard.views.outcomes import OutcomesView
from dashboard.views.policies import PoliciesView
from dashboard.views.polytope import PolytopeView
from dashboard.views.preview import PreviewView
from dashboard.views.rate_map import RateMapView
from dashboard.views.run import RunView
from dashboard.views.scan import ScanView
from dashboard.views.steer import SteerView
from dashboard.views.tables import TablesView
from dashboard.views.verdict import VerdictView
from dashboard.views.watch import WatchView

# These start first after an edit, and have the cores to themselves for a moment.
THEORY_VIEWS: tuple[type[View], ...] = (
    MenuView,
    LessonView,
    DrawingView,
    PreviewView,
    OriginsView,
    VerdictView,
    PolytopeView,
    TablesView,
)

RUN_VIEWS: tuple[type[View], ...] = (
    CurvesView,
    FrontierView,
    CeilingView,
    AnswerView,
    DecisionsView,
    PoliciesView,
    RunView,
    OutcomesView,
    WatchView,
    SteerView,
    MapView,
    ComparisonView,
    MisplannedView,
    ScanView,
    RateMapView,
    LeversView,
    LogView,
)
