"""No value may reach the wrong node or edge."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import graphlets
from graphlets import Graph

pytestmark = pytest.mark.filterwarnings("error")

FRAME = pd.DataFrame({"source": [*"cab"], "target": [*"dbc"], "kind": [*"xyz"]}, index=[7, 8, 9])
COLORS = {("c", "d"): "x", ("a", "b"): "y", ("b", "c"): "z"}


class Scalar:
    """Like one of torch's, which is hashed by its identity."""

    ndim = 0

    def __init__(self, number):
        self.number = number

    def item(self):
        return self.number


def test_the_data_of_a_sparse_matrix_follows_its_own_order():
    coo = scipy.sparse.coo_array(([5, 0, 6, 7], ([2, 3, 0, 1], [0, 0, 3, 2])), shape=(4, 4))
    for matrix in [coo, coo.tocsc(), coo.tocsr()]:
        graph = Graph(matrix, directed=True, edge_colors=matrix.data)
        assert graph.edge_colors == {(2, 0): "5", (0, 3): "6", (1, 2): "7"}
        assert Graph(matrix, directed=True, where=matrix.data > 6).edges == [(1, 2)]
    for matrix in [coo.todok(), scipy.sparse.coo_array(([1, 2, 3], ([0, 0, 1], [1, 1, 2])), shape=(4, 4))]:
        with pytest.raises(ValueError, match="has no keys"):
            Graph(matrix, edge_colors=[*"abc"])


def test_a_file_takes_no_sequence(tmp_path):
    FRAME.to_csv(tmp_path / "rows.csv", index=False)
    for options in [{"edge_colors": [*"xyz"]}, {"where": FRAME["kind"] == "x"}, {"vertex_colors": [*"wxyz"]}]:
        with pytest.raises(ValueError, match="keys"):
            Graph(tmp_path / "rows.csv", **options)
    assert Graph(tmp_path / "rows.csv", edge_colors=COLORS).edge_colors == COLORS


def test_a_series_is_joined_by_its_index():
    kinds = FRAME["kind"]
    for given in [kinds, kinds[::-1], FRAME.set_index(["target", "source"])["kind"], kinds.to_numpy()]:
        assert Graph(FRAME, nodes=[*"abcd"], edge_colors=given).edge_colors == COLORS
    for options in [
        {"edge_colors": kinds.reset_index(drop=True)},
        {"edge_colors": kinds.set_axis([7, 8, 1])},
        {"vertex_colors": pd.Series([*"wxyz"])},
    ]:
        with pytest.raises(ValueError, match="to_numpy"):
            Graph(FRAME, **options)


def test_the_views_of_networkx_are_joined_by_their_nodes(club):
    backwards = nx.Graph()
    backwards.add_nodes_from(list(club)[::-1])
    backwards.add_edges_from(list(club.edges)[::-1])
    colored = Graph(backwards, vertex_colors=club.nodes(data="club"), edge_colors=club.edges(data="weight"))
    assert colored.vertex_colors == dict(club.nodes(data="club"))
    assert all(color == str(club.edges[edge]["weight"]) for edge, color in colored.edge_colors.items())
    for degrees in [club.degree, list(club.degree)]:
        assert Graph(backwards, vertex_colors=degrees).vertex_colors[0] == "16"
    with pytest.raises(TypeError, match="all the attributes"):
        Graph(club, vertex_colors=club.nodes(data=True))


def test_equal_scalars_of_a_tensor_are_one_node():
    graph = Graph([(Scalar(u), Scalar(v)) for u, v in [(0, 1), (1, 2), (2, 0)]], edge_colors=[Scalar(4)] * 3)
    assert graph.edge_colors == {(0, 1): "4", (0, 2): "4", (1, 2): "4"}


def test_a_shape_keeps_its_colours_when_the_graphs_came_from_a_mapping(club):
    graph, across = Graph(club, vertex_colors=dict(club.nodes(data="club"))), nx.path_graph(2)
    nx.set_node_attributes(across, {0: "Mr. Hi", 1: "Officer"}, "group")
    assert graphlets.count(graph, 2, shape=across) == graphlets.count(graph, graphlets.Pattern(across)) == 11
    nx.set_node_attributes(across, 1, "size")
    with pytest.raises(ValueError, match="unclear which"):
        graphlets.count(graph, 2, shape=across)


def test_a_census_is_no_graph(club):
    with pytest.raises(TypeError, match="this is a census"):
        graphlets.plot(graphlets.census(club, 4), 4)


def test_bare_shapes_do_not_zero_a_coloured_census(club):
    table = graphlets.census_many([club], 3, vertex_colors="club")
    with pytest.raises(ValueError, match="with their colours"):
        table.reindex(columns=graphlets.shapes(3), fill_value=0)
    assert table.reindex(columns=table.columns[::-1]).to_numpy().sum() == 438
    assert table.T.groupby(level="shape").sum().T.to_numpy().tolist() == [[393, 45]]


def test_a_mixed_colour_has_each_part_once_under_where():
    rows = [(1, 2, {"kind": "a"}), (1, 2, {"kind": "b"}), (2, 1, {"kind": "a"})]
    arcs = Graph(rows, directed=True, edge_colors="kind")
    assert Graph(arcs, directed=False, where=[True, True]).edge_colors == {(1, 2): "a|b"}


def test_bipartite_false_drops_the_sides_of_a_file(tmp_path):
    (tmp_path / "web.net").write_text("*Vertices 3 1\n*Edges\n1 2\n1 3\n")
    assert Graph(tmp_path / "web.net").sides and Graph(tmp_path / "web.net", bipartite=False).sides is None


def test_values_compare_as_their_table_would():
    days = pd.to_datetime(["2020-06-01", "2020-06-02", None])
    frame = FRAME.assign(
        w=np.float32([0.3, 0.1, 0.7]), day=days, t=2**60 + np.arange(3), ok=[True, False, True]
    )
    for where, kept in [
        ("w>0.3", "z"),
        ("w=0.1", "y"),
        ('day<="2020-06-01"', "x"),
        (f"t={2**60 + 1}", "y"),
        ("ok=false", "y"),
        ("kind in x,z", "xz"),
    ]:
        assert sorted(Graph(frame, where=where, edge_colors="kind").edge_colors.values()) == [*kept], where
    rows = [(1, 2, 3), (2, 1, 3), (2, 3, 4)]
    assert Graph(rows, combine="sum", where="weight>=5").edges == [(1, 2)]
