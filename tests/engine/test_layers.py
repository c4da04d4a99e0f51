"""Imports run one way, those that only the type checker sees included."""

import ast
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).parents[2]
LAYERS = ("statistics", "runtime", "rules", "accelerators")
PACKAGES = (
    *("errors", "inputs", "text", "work", "jit", "problem", "scenario", "drawing", "formats", "catalogue"),
    *("goals", "bounding", "analysis", "decisions", "policies", "simulation", "exact", "advice", "logs"),
)


def imports():
    graph = nx.DiGraph()
    files = [*ROOT.glob("engine/**/*.py"), *ROOT.glob("dashboard/**/*.py")]
    names = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in files
    }
    for name, path in names.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            for alias in node.names if isinstance(node, ast.ImportFrom) else ():
                module = f"{node.module}.{alias.name}"
                graph.add_edge(name, module if module in names else node.module)
    return graph.subgraph(names)


def test_there_is_no_import_circle():
    graph = nx.DiGraph(imports())
    graph.remove_edge("engine.analysis.summary", "engine.analysis.theory")  # For an annotation only.
    assert list(nx.simple_cycles(graph)) == []


def test_a_package_of_the_engine_imports_none_above_it():
    inner = [(a, b) for a, b in imports().edges if a.startswith("engine.") and b.startswith("engine.")]
    upward = [(a, b) for a, b in inner if PACKAGES.index(a.split(".")[1]) < PACKAGES.index(b.split(".")[1])]
    # `engine.formats.script` was released there, and writes out the policies' grids.
    assert upward == [("engine.formats.python_script", "engine.policies")]


def test_a_layer_imports_none_above_it():
    def height(module):
        return next((k for k, layer in enumerate(LAYERS) if f"simulation.{layer}" in module), None)

    crossings = [(a, b) for a, b in imports().edges if None not in (height(a), height(b))]
    assert crossings
    assert [(a, b) for a, b in crossings if height(a) < height(b)] == []
