"""Imports run one way, those that only the type checker sees included."""

import ast
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).parents[3]
LAYERS = ("statistics", "runtime", "rules", "accelerators")


def imports():
    graph = nx.DiGraph()
    files = [*ROOT.glob("engine/policies/*.py"), *ROOT.glob("engine/simulation/**/*.py")]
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
    assert list(nx.simple_cycles(imports())) == []


def test_a_layer_imports_none_above_it():
    def height(module):
        return next((k for k, layer in enumerate(LAYERS) if f"simulation.{layer}" in module), None)

    crossings = [(a, b) for a, b in imports().edges if None not in (height(a), height(b))]
    assert crossings
    assert [(a, b) for a, b in crossings if height(a) < height(b)] == []
