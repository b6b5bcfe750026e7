import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import graphlets
from graphlets import Graph


def test_every_source_gives_the_same_graph(club, club_file):
    edges = list(club.edges())
    frame = nx.to_pandas_edgelist(club)
    sources = [
        club,
        nx.MultiDiGraph(club),
        igraph.Graph(edges),
        nx.to_scipy_sparse_array(club),
        scipy.sparse.coo_matrix(nx.to_numpy_array(club)),
        nx.to_numpy_array(club),
        np.array(edges),
        np.array(edges, float),
        frame,
        pd.DataFrame(edges),
        iter(edges),
        club.edges,
        nx.subgraph_view(club, filter_node=lambda node: True),
        [list(edge) for edge in edges],
        Graph(nx.to_pandas_adjacency(club), input_format="matrix"),
        Graph(frame.set_axis(["a", "b", "c"], axis=1), columns=("b", "a")),
        club_file,
        str(club_file),
    ]
    for source in sources:
        graph = source if isinstance(source, Graph) else Graph(source)
        assert sorted(tuple(sorted(map(int, edge))) for edge in graph.edges) == sorted(edges)
        assert graphlets.count(graph, 4) == 2363


def test_nodes_come_back_as_they_went_in():
    nodes = [1, "1", (1, 2), (3, 4), 2.5, frozenset([1]), 2**70]
    graph = nx.path_graph(nodes[:-1])
    graph.add_node(nodes[-1])
    table = graphlets.orbits(graph, 2)
    assert all(found is node for found, node in zip(table.index, nodes, strict=True))
    assert table["o0"].tolist() == [1, 2, 2, 2, 2, 1, 0]
    assert sorted(graphlets.iterate(graph, 2, containing="1"), key=str) == [("1", (1, 2)), (1, "1")]
    assert list(graphlets.edge_orbits(graph, 4).index) == list(graph.edges())
    assert next(graphlets.iterate_blocks(graph, 6)).tolist() == [nodes[:-1]]
    assert graphlets.orbits(nx.grid_2d_graph(2, 2), 2).index.nlevels == 1
    assert Graph(pd.DataFrame({"a": [2**60 + 1], "b": [0.5]})).nodes == (2**60 + 1, 0.5)
    assert Graph(igraph.Graph.TupleList([("x", "y")])).nodes == ("x", "y")


def test_directions():
    arcs = [(0, 1), (1, 2), (0, 2)]
    backwards = pd.DataFrame(arcs, columns=["source", "target"])[["target", "source"]]
    for source in [
        arcs,
        nx.DiGraph(arcs),
        igraph.Graph(arcs, directed=True),
        nx.to_scipy_sparse_array(nx.DiGraph(arcs)),
        backwards,
    ]:
        assert sorted(Graph(source, directed=True).edges) == sorted(arcs)
        assert graphlets.census(source, 3)["name"].tolist() == ["triangle"]
    assert graphlets.census(Graph(arcs, directed=True), 3)["triad"].tolist() == ["030T"]
    assert graphlets.census(nx.Graph(arcs), 3, directed=True)["triad"].tolist() == ["300"]
    assert graphlets.orbits(Graph(arcs, directed=True), 3)["o3"].tolist() == [1, 1, 1]
    with pytest.raises(ValueError, match="directions"):
        graphlets.census(Graph(arcs), 3, directed=True)


@pytest.mark.parametrize(
    "source", [np.array([[0, 1], [1, 0]]), [[0, 1], [1, 1]], np.ones((3, 3)), pd.DataFrame([[0, 1], [1, 0]])]
)
def test_what_could_be_pairs_or_a_matrix_is_not_guessed_at(source):
    with pytest.raises(ValueError, match="input_format"):
        Graph(source)
    assert (0, 1) in Graph(source, input_format="matrix").edges


@pytest.mark.parametrize(
    ("source", "error"),
    [
        (["ab"], TypeError),
        ([(1, 2, 3)], TypeError),
        ([([1], 2)], TypeError),
        ({1: [2]}, TypeError),
        (7, TypeError),
        (np.ma.masked_equal([[0, 1], [1, 2], [2, 3]], 3), ValueError),
        ([(1, None)], ValueError),
        (pd.DataFrame({"a": [1], "b": [np.nan]}), ValueError),
        (pd.DataFrame({"a": [1, None], "b": [2, 3]}, dtype="Int64"), ValueError),
        (np.zeros((2, 5)), ValueError),
        (np.full((4, 4), np.nan), ValueError),
        (scipy.sparse.eye(3, 2), ValueError),
        (pd.DataFrame({"a": [1], "b": [2], "c": [3]}), ValueError),
        ("no such file", FileNotFoundError),
        (".", IsADirectoryError),
    ],
)
def test_what_is_no_graph_is_refused(source, error):
    with pytest.raises(error):
        Graph(source)


def test_a_stored_zero_is_no_edge():
    assert Graph(
        scipy.sparse.coo_array(([0, 1, 1, -1], ([0, 1, 0, 0], [1, 2, 2, 2])), shape=(4, 4))
    ).edges == [(1, 2)]


def test_a_file_takes_the_commands_options_and_warns(tmp_path):
    path = tmp_path / "friends.csv"
    path.write_text("from,to\nann,bo\nbo,Ann\n")
    with pytest.warns(graphlets.GraphletsWarning, match="letter case") as caught:
        assert len(Graph(path).notes) == 2
    assert caught[0].filename == __file__
    with pytest.raises(ValueError, match="letter case"):
        Graph(path, strict=True)
    path.write_text("x:7:8\ny:8:9\n")
    graph = Graph(path, delimiter=":", columns=(3, 2), header=False, directed=True, input_format="edgelist")
    assert graph.edges == [("8", "7"), ("9", "8")]
    assert graphlets.count(graph, 2, containing=7) == 1


def test_shuffles_keep_the_sides_of_a_file_or_warn(tmp_path):
    web, pairs = tmp_path / "web.csv", tmp_path / "pairs.csv"
    web.write_text(",x,y,z,w\na,1,0,2,0\nb,0,3,1,0\nc,1,1,0,4\n")
    assert set(graphlets.census(web, 3, shuffles=50)["name"]) == {"path"}
    pairs.write_text("".join(f"{u},{v}\n" for u, v in nx.davis_southern_women_graph().edges))
    with pytest.warns(graphlets.GraphletsWarning, match="two sides"):
        graphlets.shuffle(pairs)
    with pytest.warns(graphlets.GraphletsWarning, match="two sides"):
        graphlets.census(pairs, 3, shuffles=2)
