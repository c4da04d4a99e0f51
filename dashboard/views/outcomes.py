"""Where items give up: who is served, who is lost and how long they wait, under the followed policy."""

from math import floor, log10

from dashboard.editing.question import shows_outcomes
from dashboard.parts import Parts
from dashboard.results.outflows import outflows
from dashboard.views.base import View
from dashboard.views.curves import curve_point
from dashboard.views.encoding import ROWS_PER_PAGE, rates_of
from dashboard.views.fates import compared_fates

_MOST_DRAWN_EDGES = 1_000


class OutcomesView(View):
    def parts(self) -> Parts:
        runs, problem = self.visit.runs, self.problem
        if not (shows_outcomes(problem, self.settings) and runs.results):
            return {}
        result = runs.results[index := runs.chosen]
        if not (point := curve_point(runs.problem, index, result)):
            return {}
        rates = rates_of(problem, result)
        flows = zip(outflows(problem, rates), problem.rates, strict=True)
        lost = [(flow.gave_up + flow.discarded) / float(rate) for flow, rate in flows]
        classes = sorted(sorted(range(problem.n), key=lambda i: -lost[i])[:ROWS_PER_PAGE])
        point |= {"label": runs.title_of(index, problem.time_unit)}
        places = 3 - floor(log10(max(rates) or 1))  # A ten-thousandth of the busiest rate is as good as none.
        point["rates"] = [round(rate, places) for rate in rates] if problem.m <= _MOST_DRAWN_EDGES else None
        fates = compared_fates(self.visit, index, classes)
        return {"outcomes": {"point": point, "classes": classes, "fates": fates}} if fates["own"] else {}
