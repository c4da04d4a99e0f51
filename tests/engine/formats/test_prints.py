"""Matrices and edges as programs print them. Those of R, MATLAB and LaTeX are typed here in their layout."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from engine.errors import InputError
from engine.formats import read
from engine.formats.prints import printed_table
from tests.engine.formats.graphs import edges_of, problem_in

PAW = np.array([[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1], [0, 0, 1, 0]])
BODY = "0 & 1 & 1 & 0 \\\\\n1 & 0 & 1 & 0 \\\\ % two\n1 & 1 & 0 & 1 \\\\[2pt]\n0 & 0 & 1 & 0\n"
MATRICES = [
    str(PAW),
    str(PAW * 1.0),
    str(PAW > 0),
    repr(PAW.astype(np.float32)),
    np.array_repr(PAW * 1.0, max_line_width=20),
    f"matrix({PAW.tolist()})",
    str([list(row) for row in PAW]),
    str(tuple(map(tuple, PAW.tolist()))),
    f"import numpy as np\n\nA = np.array({PAW.tolist()}, dtype=int)  # the paw\n",
    f">>> A\n{PAW!r}\n>>> ",
    f"In [3]: A\nOut[3]: \n{PAW!r}",
    ">>> A = [[0, 1, 1, 0], [1, 0, 1, 0],\n...      [1, 1, 0, 1], [0, 0, 1, 0]]",
    "{{0, 1, 1, 0}, {1, 0, 1, 0}, {1, 1, 0, 1}, {0, 0, 1, 0}}",
    "A = [0 1 1 0; 1 0 1 0; 1 1 0 1; 0 0 1 0];",
    "% paw\nA = [0, 1, ...\n 1, 0\n 1 0 1 0;  % two\n 1 1 0 1; ...\n 0 0 1 0\n];",
    ">> A\n\nA =\n\n  4×4 logical array\n\n"
    "   0   1   1   0\n   1   0   1   0\n   1   1   0   1\n   0   0   1   0\n",
    "A =\n\n  Columns 1 through 3\n\n 0 1 1\n 1 0 1\n 1 1 0\n 0 0 1\n\n  Column 4\n\n 0\n 0\n 1\n 0\n",
    "A <- matrix(c(0,1,1,0, 1,0,1,0,\n 1,1,0,1, 0,0,1L,0), nrow = 4, byrow = TRUE)",
    "rbind(c(0,1,1,0), c(1,0,1,0), c(1,1,0,1), c(0,0,1,0))",
    "> A\n     [,1] [,2] [,3]\n[1,]    0    1    1\n[2,]    1    0    1\n"
    "[3,]    1    1    0\n[4,]    0    0    1\n"
    "     [,4]\n[1,]    0\n[2,]    0\n[3,]    1\n[4,]    0\n> ",
    BODY,
    '4 x 4 sparse Matrix of class "dgCMatrix"\n \n[1,] . 1 1 .\n[2,] 1 . 1 .\n[3,] 1 1 . 1\n[4,] . . 1 .',
    f"n = 4\nA = {PAW.tolist()}",
    f"$$A = \\begin{{bmatrix}}\n{BODY}\\end{{bmatrix}}$$",
    f"\\[ \\left(\\begin{{array}}{{cc|cc}}\\hline\n{BODY}\\\\ \\hline\\end{{array}}\\right) \\]",
]


@pytest.mark.parametrize("text", MATRICES)
def test_a_printed_matrix(text):
    assert edges_of(problem_in(text)) == {"1–2": "1", "1–3": "1", "2–3": "1", "3–4": "1"}


GRAPH = nx.Graph([("a b", "it's", {"weight": 2.5}), ("it's", "c", {"weight": np.float64(3)})])
FRAME = nx.to_pandas_adjacency(GRAPH)
NAMED = [
    repr(GRAPH.edges(data=True)),
    str(GRAPH.edges(data="weight")),
    repr(GRAPH.adj),
    str(nx.to_dict_of_dicts(GRAPH)),
    str(nx.get_edge_attributes(GRAPH, "weight")),
    str(nx.to_pandas_edgelist(GRAPH)),
    str(nx.to_pandas_edgelist(GRAPH).to_dict("records")),
    str(nx.to_pandas_edgelist(GRAPH).to_dict("list")),
    str(FRAME),
    nx.to_pandas_edgelist(GRAPH).to_string(index=False),
    str(FRAME.to_dict()),
    FRAME.to_string(line_width=16, show_dimensions=True),
    str(FRAME.rename_axis(index="from", columns="to")),
    "edges = [\n  ('a b', \"it's\", Fraction(5, 2)),  # first\n  ('it\\'s', 'c', 3),\n]",
    'data.frame(from = c("a b", "it\'s"), to = c("it\'s", "c"), weight = c(2.5, 3))',
    'matrix(c(0,2.5,0, 2.5,0,3, 0,3,0), 3, dimnames = list(c("a b","it\'s","c"), c("a b","it\'s","c")))',
    "##      a b it's c\n## a b  0.0  2.5 0\n## it's 2.5  0.0 3\n## c    0.0  3.0 0\n",
    '     from   to     weight\n[1,] "a b"  "it\'s" "2.5" \n[2,] "it\'s" "c"    "3"   \n',
    "\\begin{table}\\begin{tabular}{@{}l|rrr@{}}\n\\toprule\n & a~b & it's & $c$ \\\\ \\midrule\n"
    "\\textbf{a b} & 0 & $\\frac{5}{2}$ & 0 \\\\\nit's & 2.5 & 0 & 3 \\\\\n$c$ & 0 & 3 & 0 \\\\\n"
    "\\bottomrule\n\\end{tabular}\\end{table}",
]


@pytest.mark.parametrize("text", NAMED)
def test_names_and_rewards(text):
    assert edges_of(problem_in(text)) == {"a b–it's": "2.5", "it's–c": "3"}


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("[(0, 1), (0, 2), (1, 2), (2, 3)]", {"01", "02", "12", "23"}),
        ("EdgeView([(0, 1), (1, 2)])", {"01", "12"}),
        ("G.add_edges_from([(0, 1), (1, 2)])", {"01", "12"}),
        ("defaultdict(<class 'set'>, {1: {2, 3}, 2: set()})", {"12", "13"}),
        ("# A tibble: 2 × 2\n  from  to\n  <chr> <chr>\n1 a     b\n2 b     c", {"ab", "bc"}),
        ("[(0, 1), (1, 0)]", {"01"}),
        ("[(3, 3), (1, 2), (1, 3), (2, 3)]", {"33", "12", "13", "23"}),
        ("(0, 1)\n(1, 2)\n", {"01", "12"}),
        ("{(0, 1), (1, 2)}", {"01", "12"}),
        ("[{0, 1, 2}, {2, 3}]", {"012", "23"}),
        ("{0: [1, 2], 1: [0, 2], 2: [0, 1]}", {"01", "02", "12"}),
        ('{"a": ["b", "c", "d"], "b": []}', {"ab", "ac", "ad"}),
        ("# incidence matrix\n[[1,1,0],[1,0,1],[0,1,1]]", {"12", "13", "23"}),
        ("% incidence matrix\nA = [1 1 0; 1 0 1; 0 1 1]", {"12", "13", "23"}),
    ],
)
def test_the_syntax_tells_the_kind(text, edges):
    problem = problem_in(text)
    assert {"".join(sorted(problem.names[i] for i in edge)) for edge in problem.edges} == edges


def test_a_multigraph_s_keys_are_no_rewards():
    assert edges_of(problem_in(repr(nx.MultiGraph([(1, 2), (1, 2)]).edges))) == {"1–2": "2"}


@pytest.mark.parametrize("text", ["[[3, 3], [1, 2], [1, 3], [2, 3]]", "[[1, 2], [1, 3], [2, 3], [0, 0]]"])
def test_no_row_in_brackets_is_a_count_or_an_end_marker(text):
    assert problem_in(text).m == 4


@pytest.mark.parametrize(
    "rates", ["rates = {'a': 3, 'b': 0.5}", "  class  rate\n0     a   3.0\n1     b   0.5"]
)
def test_printed_rates(rates):
    assert problem_in("a b", rates).rates == (3, 0.5)


def test_r_fills_a_matrix_by_columns():
    assert [row.cells for row in printed_table("matrix(c(1,2,3,4,5,6), ncol=3)").rows] == [
        ["1", "3", "5"],
        ["2", "4", "6"],
    ]


def test_matlab_s_common_factor_is_applied():
    assert edges_of(problem_in("A =\n\n   1.0e+03 *\n\n   0   1.5000\n   1.5000   0\n")) == {"1–2": "1500"}


def test_what_goes_unused_is_named():
    notes = " ".join(read("E = [(0, 1, {'weight': 2, 'colour': 'red'})]\nrates = [1, 2]").notes)
    assert "colour" in notes and "line 2" in notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (str(np.eye(40)), "Line 1: the print leaves entries out.*tolist"),
        (repr(np.ones((600, 2))), "Line 4: the print leaves entries out"),
        (repr(pd.DataFrame(np.eye(70))), "leaves entries out.*to_string"),
        ('  a b\na 0 1\n [ reached getOption("max.print") -- omitted 1 row ]', "Line 3.*write.csv"),
        ("\\begin{pmatrix} 0 & 1 \\\\\n \\vdots & 0 \\end{pmatrix}", "Line 2.*leaves entries out"),
        ("  from  to\n  <chr> <chr>\n1 a     b\n# ℹ 12 more rows", "Line 4.*leaves entries out"),
        ("\\begin{pmatrix} 0 & 1", "Line 1.*never ends"),
        ("# paw\n\n[[0, 1, 1, 0],\n [1, 0, 1, 0],\n\n [1, 1, 0, oops],\n [0, 0, 1, 0]]", "Line 6.*oops"),
        ("\n[[0, 1],\n [1, 0]", "Line 2.*never closed"),
        ("A = [[0, 1],\n [1 + 1, 0]]", "Line 2.*never run"),
        ("[(i, i + 1) for i in range(3)]", "never run"),
        ("A = np.array([[0, 1], [2, 0]]).T", "“.T” is code"),
        ("A = [0 1; 2 0]'", "is code"),
        ("[(0, __import__('os').getpid())]", "__import__.*never run"),
        ("A = matrix(c(0, 1, 1), nrow = 2)", "3 entries"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "(0,0) (0,1)\n(0,1) (1,1)",
        "f(x) g(x)\ng(x) h(x)",
        "[Draft] my graph\na,b\nb,c",
        "(Draft)\na,b\nb,c",
        "a = 2\nb = 3",
        " 1  2\n10 11\n11 12",
        "  3  79\n106  33  38",
        "  4 4\n1 2 3\n1 3 3",
        '{"nodes": [], "edges": []}',
        r'{"nodes": [], "notes": "\\begin{pmatrix} 0 & 1 \\end{pmatrix}"}',
        '[{"source": 1, "target": 2}]',
        "# only a comment",
    ],
)
def test_other_text_is_left_alone(text):
    assert printed_table(text) is None


def test_a_first_edge_from_0_to_1_is_not_suspected_of_numbering_the_columns():
    imported = read("[(0, 1), (0, 2), (1, 2), (2, 3)]")
    assert imported.scenario.problem.m == 4
    assert not [note for note in imported.notes if note.startswith("Line 1")]
