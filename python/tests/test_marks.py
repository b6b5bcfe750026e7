"""Thresholds, sides, colours and roles."""

import copy
import pickle
import subprocess
from collections import Counter
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import graphlets
from graphlets import Graph, GraphletsWarning

pytestmark = pytest.mark.filterwarnings("error")

DATA = Path(__file__).parents[2] / "data"
ROWS = [("a", "b", 2.0), ("b", "c", -1.0), ("a", "c", 0.25), ("c", "d", -3.0)]


@pytest.fixture
def sources(tmp_path):
    frame = pd.DataFrame(ROWS, columns=["source", "target", "weight"])
    frame.to_csv(tmp_path / "rows.csv", index=False)
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(ROWS)
    return [
        ROWS,
        frame,
        graph,
        graph.edges(data=True),
        graph.edges(data="weight"),
        igraph.Graph.TupleList(ROWS, True, weights=True),
        tmp_path / "rows.csv",
    ]


def test_values_by_name_mean_the_same_in_every_source(sources):
    for source in sources:
        graph = Graph(source, directed=True, where=["abs(weight)>=1", "weight<9"], edge_colors="sign(weight)")
        assert graph.edge_colors == {("a", "b"): "pos", ("b", "c"): "neg", ("c", "d"): "neg"}
        assert len(Graph(source, where="weight>1").nodes) == 4
        with pytest.raises(ValueError, match='no value "score".*"weight"'):
            Graph(source, where="score>1")
    matrix = np.array([[0, 2, 0, 0], [2, 0, -0.25, 0], [0, -0.25, 0, 1], [0, 0, 1, 0]])
    for source in [matrix, scipy.sparse.csr_array(matrix), scipy.sparse.csr_matrix(matrix)]:
        assert Graph(source, where="weight>0").edges == [(0, 1), (2, 3)]
    assert Graph(pd.DataFrame(ROWS), where="2>1", edge_colors=2).edge_colors == {("a", "b"): "2"}
    assert Graph(np.array([[5, 6, 1], [6, 7, 0]]), input_format="edgelist", where="weight!=0").edges == [
        (5, 6)
    ]
    assert Graph(nx.empty_graph(2), edge_colors="sign(weight)").edge_colors == {}
    with pytest.raises(ValueError, match='no value "3"'):
        Graph(sources[1], where="3>0")
    with pytest.raises(ValueError, match='row 1: .*"x", which is no number'):
        Graph([(0, 1, {"w": 1}), (1, 2, {"w": "x"})], where="w>0")


def test_values_as_mappings_and_sequences(sources):
    kinds = {"a": "x y", "b": 1, "c": 1, "d": '"'}
    signs = {("b", "a"): "+", ("b", "c"): "-", ("a", "c"): "+", ("c", "d"): "-"}
    for source in [*sources, Graph(ROWS)]:
        graph = Graph(source, vertex_colors=pd.Series(kinds)[::-1], edge_colors=signs)
        assert graph.vertex_colors == {node: str(kind) for node, kind in kinds.items()}
        assert graph.edge_colors == {tuple(sorted(edge)): sign for edge, sign in signs.items()}
    frame = sources[1].assign(strong=[True, False, False, True], one=[*"xyxz"], other=[*"yzzx"])
    for where in [frame["strong"], "strong", [1, 0, 0, 1], dict(zip(signs, frame["strong"], strict=True))]:
        graph = Graph(
            frame, nodes=[*"dcbae"], where=where, edge_colors=np.arange(4), vertex_colors=[*"vwxyz"]
        )
        assert (graph.edge_colors, graph.vertex_colors["e"]) == ({("d", "c"): "3", ("b", "a"): "0"}, "z")
    assert Graph(frame, vertex_colors="one,other").vertex_colors == dict(zip("abcd", "xyzx", strict=True))
    with pytest.warns(GraphletsWarning, match="3 of the 4 vertices have no colour"):
        assert Graph(ROWS, vertex_colors={"a": "x"}).vertex_colors["b"] == "?"
    with pytest.warns(GraphletsWarning, match="not by number"):
        Graph([(1, 0), (0, 2)], vertex_colors=[*"xyx"])
    for options, error, words in [
        ({"edge_colors": [1, 2]}, ValueError, "edge_colors has 2 values, where 4"),
        ({"vertex_colors": 0.5}, TypeError, "vertex_colors"),
        ({"vertex_colors": "kind"}, ValueError, 'nodes have no value "kind"'),
        ({"where": "weight"}, ValueError, "true or false"),
        ({"bipartite": [0, 1, 0, 1]}, ValueError, "within one side"),
    ]:
        with pytest.raises(error, match=words):
            Graph(ROWS, **options)


def test_coloured_tables_are_the_commands(program, tmp_path):
    frame, kinds = pd.read_csv(DATA / "signed.csv"), pd.read_csv(DATA / "kinds.csv", index_col=0).iloc[:, 0]
    path = Graph(
        DATA / "signed.csv",
        directed=True,
        edge_colors="effect",
        vertices=DATA / "kinds.csv",
        vertex_colors="2",
    )
    held = Graph(frame, directed=True, nodes=path.nodes, edge_colors="effect", vertex_colors=kinds)
    flags = f"vertex -k 2..3 {DATA}/signed.csv --directed --edge-colors effect --vertices {DATA}/kinds.csv --vertex-colors 2 -o {tmp_path}/out"
    for report, ask in [
        ("--roles", lambda graph: graphlets.roles(graph, range(2, 4))),
        (
            "--census --shuffles 9 --null colors",
            lambda graph: graphlets.census(graph, range(2, 4), shuffles=9, null="colors"),
        ),
    ]:
        subprocess.run([program, *flags.split(), *report.split()], check=True, capture_output=True)
        expected = pd.read_csv(tmp_path / "out", sep="\t", dtype={"triad": str})
        for graph in [path, held, pickle.loads(pickle.dumps(path))]:
            found, wanted = (
                table.astype(object).where(table.notna(), None) for table in [ask(graph), expected]
            )
            pd.testing.assert_frame_equal(found, wanted, check_dtype=False, check_exact=False, rtol=1e-4)
    features = graphlets.census_many([held, path], 3)
    assert features.columns.names == ["shape", "vertex_colors", "edge_colors"]
    assert features.loc[1].to_dict() == Counter(tag for _, tag in graphlets.iterate(held, 3, show_shape=True))
    with pytest.raises(ValueError, match="graph 1: .*colours"):
        graphlets.census_many([held, Graph(frame, directed=True)], 3)


def test_roles_and_their_order(club):
    table = graphlets.roles(club, 3, shape="triangle")
    assert dict(zip(table["vertex"], table["count"], strict=True)) == {
        node: count for node, count in nx.triangles(club).items() if count
    }
    many = graphlets.roles_many({"path": [("x", "y"), ("y", "z")], "none": [], "club": club}, 3)
    assert many.loc["path", "vertex"].tolist() == [*"xyz"]
    assert many.loc["club"].to_numpy().tolist() == graphlets.roles(club, 3).to_numpy().tolist()
    loop = nx.DiGraph([("z", "y"), ("y", "x"), ("z", "x")])
    shape = nx.DiGraph([("middle", "end"), ("top", "middle"), ("top", "end")])
    assert list(graphlets.iterate(loop, 3, directed=True, shape=shape, role_order=True)) == [("y", "x", "z")]


def test_a_networkx_graph_is_a_shape(club):
    assert graphlets.count(club, 4, shape=nx.cycle_graph("wxyz")) == 36
    assert graphlets.count(club, range(1, 4), shape=[nx.empty_graph(1), nx.complete_graph(3)])[
        "count"
    ].tolist() == [34, 0, 45]
    across = nx.path_graph(2)
    nx.set_node_attributes(across, {0: "Mr. Hi", 1: "Officer"}, "club")
    assert graphlets.count(Graph(club, vertex_colors="club"), 2, shape=across) == 11
    with pytest.raises(ValueError, match="not connected"):
        graphlets.count(club, 3, shape=nx.disjoint_union(across, nx.empty_graph(1)))


def test_shuffles_keep_two_sides():
    web = nx.davis_southern_women_graph()
    women = web.graph["top"]
    matrix = nx.bipartite.biadjacency_matrix(web, women)
    for graph in [
        web,
        igraph.Graph.Biadjacency(matrix.toarray().tolist()),
        Graph(matrix, bipartite=True),
        Graph(np.column_stack(matrix.nonzero()), bipartite=True),
        Graph(web.edges, bipartite={node: node in women for node in web}),
        copy.deepcopy(Graph(web, bipartite="bipartite", vertex_colors="side")),
    ]:
        assert set(graphlets.census(graph, 3, shuffles=20)["name"]) == {"path"}
        assert sorted(Counter(graphlets.shuffle(graph).sides.values()).values()) == [14, 18]
    assert "triangle" in set(graphlets.census(Graph(web, bipartite=False), 3, shuffles=20)["name"])
    web.add_edge(*women[:2])
    with pytest.warns(GraphletsWarning, match="mix the sides"):
        graphlets.shuffle(web)
    with pytest.raises(ValueError, match="does not tell its sides"):
        Graph(nx.path_graph(4), bipartite=True)


def test_a_graph_can_be_pickled_and_copied(club, club_file):
    for graph in [
        Graph(club_file),
        Graph(club, directed=True, vertex_colors="club", edge_colors="weight"),
        Graph([]),
    ]:
        for twin in [pickle.loads(pickle.dumps(graph)), copy.deepcopy(graph), copy.copy(graph), Graph(graph)]:
            for name in ["nodes", "edges", "directed", "vertex_colors", "edge_colors", "notes"]:
                assert getattr(twin, name) == getattr(graph, name)
            assert graphlets.census(twin, 3, estimate=True, draws=99).equals(
                graphlets.census(graph, 3, estimate=True, draws=99)
            )
    assert graphlets.count(pickle.loads(pickle.dumps(Graph(club_file))), 2, containing=33) == 17


def test_an_edge_has_each_colour_of_its_arcs_once():
    rows = [(1, 2, {"kind": "a"}), (1, 2, {"kind": "b"}), (2, 1, {"kind": "a"})]
    arcs = Graph(rows, directed=True, edge_colors="kind")
    assert (
        Graph(arcs, directed=False).edge_colors
        == Graph(rows, edge_colors="kind").edge_colors
        == {(1, 2): "a|b"}
    )


def test_two_sides_are_judged_from_the_graph_by_every_route(tmp_path):
    women = nx.davis_southern_women_graph()
    nx.write_graphml(nx.Graph(women, top="", bottom=""), tmp_path / "women.graphml")
    pairs = [edge[:: 1 - 2 * (nth % 2)] for nth, edge in enumerate(women.edges)]

    def z(graph):
        return graphlets.census(graph, 4, shape="cycle", shuffles=200)["z"][0]

    with pytest.warns(GraphletsWarning, match='sides="auto"'):
        assert z(pairs) > 10
    by_value = Graph(pairs, sides=dict(women.nodes(data="bipartite")))
    for graph in [women, tmp_path / "women.graphml", Graph(pairs, sides="auto"), by_value]:
        assert 1 < z(graph) < 2.6
    with pytest.raises(ValueError, match="odd length"):
        Graph(nx.petersen_graph(), sides="auto")


@pytest.mark.filterwarnings("ignore:the largest z")
def test_triads_can_be_kept_and_a_false_discovery_rate_set():
    genes = Graph(DATA / "genes.txt", directed=True)
    kept = graphlets.census(genes, 3, shuffles=20, null="triads")
    assert kept["count"].tolist() == kept["random_mean"].tolist()
    every, passing = (graphlets.census(genes, 3, shuffles=300, fdr=rate) for rate in (1, 0.05))
    assert list(every)[-1] == "q" and 0 < len(passing) < len(every)
    assert passing["shape"].tolist() == every["shape"][every["q"] <= 0.05].tolist()


@pytest.mark.filterwarnings("error")
def test_the_indices_of_nodes_are_not_taken_for_two_kinds_of_ids():
    graph = nx.DiGraph()
    graph.add_nodes_from(f"n{node}" for node in range(60))
    graph.add_edges_from(((f"n{head % 7}", f"n{head}") for head in range(6, 60)), weight=2)
    assert graphlets.count(Graph(graph, where="weight>1"), 2) == 53
