"""Logs as people and programs write them give the same items."""

import numpy as np
import pandas as pd
import pytest

from engine import InputError, fit
from engine.logs import cells
from engine.logs.log import as_log
from engine.logs.times import AmbiguousDates
from engine.work.cancel import Cancelled, cancellable

# The 13th shows which comes first, and only in the last rows.
STAMPS = pd.to_datetime("2026-03-10") + pd.to_timedelta(np.arange(60) * 5003 + 7, unit="s")
SECONDS = np.arange(60) * 5003 + 7
KINDS = ["a", "b", "a"] * 20


def read(text, **columns):
    return as_log(text.encode() if isinstance(text, str) else text, columns)


def csv(separator=",", **columns):
    return pd.DataFrame({"class": KINDS, **columns}).to_csv(index=False, sep=separator)


WRITTEN = {
    **{
        form: {"arrived": STAMPS.strftime(form)}
        for form in (
            *("%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%dT%H:%M:%S.000+02:00", "%Y/%m/%d %H:%M:%S"),
            *("%d/%m/%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%d.%m.%y %H:%M:%S", "%d-%b-%Y %H:%M:%S"),
            *("%B %d, %Y %H:%M:%S", "%a %b %d %H:%M:%S %Y", "%a, %d %b %Y %H:%M:%S GMT"),
        )
    },
    "two columns": {"date": STAMPS.strftime("%d/%m/%Y"), "time": STAMPS.strftime("%H:%M:%S")},
    "digits": {"date": STAMPS.strftime("%y%m%d"), "entry": STAMPS.strftime("%H:%M:%S")},
    "spreadsheet": {"arrived": 46091 + SECONDS / 86400},
    "epoch": {"ts": 1773100800 + SECONDS},
    "milliseconds": {"created_at": 1000 * (1773100800 + SECONDS)},
    "elapsed": {"arrival (min)": SECONDS / 60},
}


@pytest.mark.parametrize("form", WRITTEN)
def test_times_open_as_people_write_them(form):
    log = read(csv(**WRITTEN[form]))
    assert log.times == pytest.approx(SECONDS, abs=0.01) and not log.warnings
    assert [log.names[i] for i in log.classes] == KINDS
    assert not log.has_dates or log.wall[0] == pytest.approx(1773100807, abs=0.01)


@pytest.mark.parametrize(
    "dress",
    [
        lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode(),
        lambda text: text.encode("utf-16"),
        lambda text: "Export of March\n\n" + text.replace(",", ";") + "\n\n",
        lambda text: text.replace(",", "\t"),
        lambda text: "\n".join([text.splitlines()[0], *text.splitlines()[:0:-1]]),
    ],
)
def test_encodings_titles_separators_and_order_change_nothing(dress):
    log = read(dress(csv(arrived=STAMPS)))
    assert log.times.tolist() == SECONDS.tolist() and log.names == ("a", "b")


def test_a_frame_and_a_workbook_open(tmp_path):
    frame = pd.DataFrame(
        {"class": KINDS, "arrived": STAMPS, "waited": pd.to_timedelta(SECONDS % 90, unit="s")}
    )
    frame.assign(waited=SECONDS % 90).to_excel(tmp_path / "log.xlsx", index=False)
    for source in frame, frame.set_index("arrived"), tmp_path / "log.xlsx":
        log = as_log(source, {})
        assert (log.times.tolist(), log.waits.tolist()) == (SECONDS.tolist(), (SECONDS % 90).tolist())


def test_an_unclear_order_of_day_and_month_is_asked_about():
    text = "arrived\n03/04/2026 10:00\n04/04/2026 10:00\n"
    with pytest.raises(AmbiguousDates, match="03/04/2026"):
        read(text)
    assert [np.ptp(read(text, day_first=first).times) / 86400 for first in (True, False)] == [1, 31]
    told = "arrived,left\n03/04/2026 10:00,13/04/2026 10:00\n04/04/2026 10:00,05/04/2026 10:00\n"
    assert (read(told).waits / 86400).tolist() == [10, 1]


def test_a_change_of_clocks_is_undone():
    spring = "arrived,left\n2026-03-29 01:50,2026-03-29 03:10\n2026-03-29 03:20,2026-03-29 03:25\n"
    assert (read(spring, zone="Europe/Paris").waits / 60).tolist() == [20, 5]
    autumn = "arrived\n" + "\n".join(f"2026-10-25 {time}" for time in ("01:50", "02:40", "02:10", "03:05"))
    assert (np.diff(read(autumn, zone="Europe/Paris").times) / 60).tolist() == [50, 30, 55]
    offsets = read("arrived\n2026-10-25T02:40+02:00\n2026-10-25T02:10+01:00\n")
    assert (np.diff(offsets.times)[0], np.diff(offsets.wall)[0]) == (1800, -1800)


def test_bad_rows_are_counted_and_named():
    rows = ["2026-03-02 10:00,a,1", "soon,a,1", "2026-03-02 10:05,,1", "2026-03-02 10:06,a,1,extra", ""]
    log = read(
        "\n".join(["arrived,class,wait (s)", *rows, "2026-03-02 10:09,A ,-4", "2026-03-02 10:10,a,2 min"])
    )
    assert log.names == ("a",) and log.waits == pytest.approx([1, np.nan, 120], nan_ok=True)
    assert [warning.partition(": ")[2] for warning in log.warnings] == [
        *("line 5.", "line 3, as “soon”.", "line 7, as “-4”.", "line 4.")
    ]


def test_outcomes_filters_and_items_still_waiting():
    text = csv(
        arrived=STAMPS,
        status=["done", "Cancelled", "test", "pending"] * 15,
        **{"wait_min": [1, 2, 3, ""] * 15},
    )
    log = read(text, where="status != TEST")
    assert log.gave_up.tolist() == [False, True, False] * 15
    assert log.waits[:3].tolist() == [60, 120, SECONDS[-1] - SECONDS[3]]
    assert read(text, gave_up="test").gave_up.sum() == 15
    later = read(text, where=["arrived >= 2026-03-12", "wait_min < 2"])
    assert (len(later.times), later.end - later.start) == (6, SECONDS[-1] - SECONDS[35])
    assert read(csv(arrived=STAMPS, served=["yes", "no"] * 30)).gave_up.tolist() == [False, True] * 30


@pytest.mark.parametrize(
    ("text", "columns", "cause"),
    [
        ("", {}, "empty"),
        ("arrived,class\n", {}, "no rows"),
        ("a,b\nx,y\n", {}, "time of arrival"),
        ("arrived\n2026-03-02 10:00\n", {}, "one moment"),
        (csv(arrived=STAMPS), {"class_": "kind"}, "no column “kind”"),
        (csv(arrived=STAMPS), {"zone": "../Paris"}, "no time zone"),
        (csv(arrived=STAMPS), {"where": "class"}, "COLUMN = VALUE"),
        (csv(arrived=STAMPS), {"where": "class = z"}, "No row"),
        (csv(arrived=STAMPS), {"outcome": "class", "gave_up": "z"}, "No outcome is “z”"),
        (csv(arrived=STAMPS), {"clas": "class"}, "no setting"),
    ],
)
def test_a_refusal_names_its_cause(text, columns, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **columns)


def test_a_large_log_is_refused_unread_and_reading_can_be_cancelled(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(300 * 2**20)
    with pytest.raises(InputError, match="limit is 256 MB"):
        fit(tmp_path / "huge.csv")
    done = []
    with cancellable(lambda: bool(done)), pytest.raises(Cancelled):
        cells.read_cells(b"arrived,class\n" + b"2026-03-02 10:00,a\n" * 200_000, progress=done.append)
    assert 0 < done[0] < 1


def test_a_mistyped_year_is_left_out_and_two_spellings_of_an_accent_are_one_class():
    spellings = "Cr\u00e9teil", "Cre\u0301teil"
    rows = [f"2026-03-02 10:{k:02},{spellings[k % 2]}" for k in range(60)]
    found = fit("\n".join(["time,class", *rows, "2062-03-02 10:00,Total"]).encode())
    assert [(each.count, each.rate) for each in found.by_class] == [(60, pytest.approx(60 / (59 / 60)))]
    assert "line 62" in found.warnings[0]
