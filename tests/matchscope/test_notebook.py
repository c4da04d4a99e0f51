"""The example notebook, and the embedded dashboard's care for work that nobody watches."""

import asyncio
import json
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from nbclient import NotebookClient

import matchscope as ms
from matchscope import notebook

ROOT = Path(__file__).parents[2]


@pytest.mark.slow
def test_the_example_redraws_the_published_figures(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    example = nbformat.read(ROOT / "examples" / "delay-regret.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in example.cells)
    (parameters,) = (cell for cell in example.cells if "parameters" in cell.metadata.get("tags", ()))
    parameters.source = "ARRIVALS = 2 * 10**5"
    report = """import json
print(json.dumps({name: [(p.estimate.delay, p.estimate.regret) for p in sweep.snapshot().points
    if p.policy == ms.Policy("k-filter", 1)][0] for name, sweep in sweeps.items()}))"""
    example.cells.append(nbformat.v4.new_code_cell(report))
    NotebookClient(example, resources={"metadata": {"path": tmp_path}}).execute()

    figures = [cell for cell in example.cells if cell.source.startswith("figure(")]
    assert all("Bars: 95% intervals" in cell.outputs[-1].data["text/html"] for cell in figures)
    drawn = json.loads(example.cells[-1].outputs[0].text)
    published = json.loads((ROOT / "tests" / "cases" / "curves.json").read_text(encoding="utf-8"))
    assert set(drawn) == {point["scenario"] for point in published} and len(figures) == len(drawn)
    first = [point for point in published if (point["policy"], point["param"]) == ("k-filter", 1)]
    assert first
    for point in first:
        delay, regret = drawn[point["scenario"]]
        assert delay == pytest.approx(point["delay"], rel=0.04)
        assert regret == pytest.approx(point["regret"], rel=0.08)


def test_a_silent_page_stops_its_work_and_can_take_it_up_again(monkeypatch):
    monkeypatch.setattr(notebook, "SILENCE", 0.05)
    dashboard = ms.app(ms.Scenario(ms.load("paw").problem, budget=10**11, view={"exact": False}))

    async def say(text):
        await dashboard._receive(SimpleNamespace(data={"page": "only", "text": text}))

    async def converse():
        await say('[{"type": "arrive", "link": ""}]')
        live = dashboard._conversations["only"].visit.runs.live
        first = live.sweep
        assert live.busy
        assert await asyncio.to_thread(first.wait, 60)
        await say("[]")
        second = live.sweep
        assert live.busy and second is not first
        await say("leave")
        assert await asyncio.to_thread(second.wait, 60)

    asyncio.run(converse())
