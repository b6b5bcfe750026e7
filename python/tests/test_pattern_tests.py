import itertools
import pickle
import random

import igraph
import networkx as nx
import pandas as pd
import pytest

import graphlets
from graphlets import Graph, GraphletsWarning, Pattern


@pytest.fixture
def payments():
    rng = random.Random(1)
    graph = nx.gnp_random_graph(10, 0.4, seed=1, directed=True)
    nx.set_edge_attributes(graph, {arc: rng.randint(1, 9) for arc in graph.edges}, "w")
    nx.set_node_attributes(graph, {node: rng.randint(20, 60) for node in graph}, "age")
    return graph


def test_every_source_gives_the_matches_of_trying_every_map(payments, tmp_path):
    pattern = Pattern("a>b[w>=5] b>c a!>c[w<3] b[age>30] c!=4")
    weight = nx.get_edge_attributes(payments, "w")
    expected = {
        (a, b, c)
        for a, b, c in itertools.permutations(payments, 3)
        if weight.get((a, b), 0) >= 5 and (b, c) in weight and weight.get((a, c), 9) >= 3
        if payments.nodes[b]["age"] > 30 and c != 4
    }
    assert expected
    path = tmp_path / "payments.graphml"
    nx.write_graphml(payments, path)
    built = Graph(payments, directed=True)
    for source in [
        payments,
        igraph.Graph.from_networkx(payments),
        built,
        Graph(built, nodes=range(11, -1, -1), drop_isolated=True),
        path,
        Graph(path, directed=True, nodes=range(9, -1, -1), where=dict.fromkeys(payments.edges, True)),
    ]:
        assert {tuple(map(int, match)) for match in graphlets.iterate(source, pattern)} == expected


def test_an_undirected_source_passes_a_test_both_ways(club):
    heavy = sum(weight >= 4 for *_, weight in club.edges(data="weight"))
    assert graphlets.count(club, Pattern("a>b[weight>=4]")) == 2 * heavy
    assert graphlets.count(iter(club.edges(data=True)), Pattern("a-b[weight>=4]")) == heavy
    assert graphlets.count(nx.to_scipy_sparse_array(club), Pattern("a-b[weight>=4]")) == heavy
    rows = pd.DataFrame({"source": [1, 2, 2], "target": [2, 1, 3], "n": [2, 4, 5]})
    assert graphlets.count(Graph(rows, combine="sum"), Pattern("a-b[n>5]")) == 1


def test_a_graph_without_its_attributes_says_so(payments):
    pattern = Pattern("a-b[w>=5]")
    graph = Graph(payments)
    for copy in (pickle.loads(pickle.dumps(graph)), graphlets.shuffle(graph)):
        with pytest.raises(ValueError, match="has none"):
            graphlets.count(copy, pattern)
    payments.add_edge(0, 99, w=9)
    with pytest.raises(ValueError, match="source has changed"):
        graphlets.count(graph, pattern)
    with pytest.warns(GraphletsWarning, match="fails for 1 node without"):
        graphlets.count(payments, Pattern("a-b a[age>0]"))


def test_pairs_between_two_names():
    path = [("w", "x"), ("x", "y"), ("y", "z")]
    for pattern, names in [
        (Pattern("a-p p-q q-b"), ("a", "b")),
        (Pattern(nx.path_graph("stuv")), ("s", "v")),
    ]:
        assert graphlets.pairs(path, pattern, between=names).to_numpy().tolist() == [["w", "z", 1]]
    assert graphlets.pairs([(1, 2)], Pattern("a>b"), between=("b", "a")).to_numpy().tolist() == [[2, 1, 1]]


def test_unused_attributes_of_a_pattern_draw_a_warning(club):
    pattern = Pattern(nx.Graph([(0, 1, {"kind": "x"})]))
    with pytest.warns(GraphletsWarning, match="edge_colors"):
        assert graphlets.count(club, pattern) == 78
