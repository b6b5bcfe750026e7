"""Edges as people hold them: in frames, records, columns and triples."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import graphlets
from graphlets import Graph, GraphletsWarning

pytestmark = pytest.mark.filterwarnings("error")

ARCS = [(0, 1), (0, 2), (1, 2), (2, 3)]
FRAME = pd.DataFrame(ARCS, columns=["source", "target"]).assign(weight=[0.5, 2, -1, 4])


def arcs(source, **options):
    return sorted(Graph(source, directed=True, **options).edges)


def test_a_series_with_repeated_labels_has_a_row_for_each_graph():
    graphs = pd.concat([pd.Series([ARCS, ARCS[:2]]), pd.Series([ARCS[:3]])])
    counts = graphlets.count_many(graphs, 2)
    assert (counts.index.tolist(), counts[2].tolist()) == ([0, 1, 0], [4, 2, 3])
    assert graphlets.census_many(graphs, 3).to_numpy().tolist() == [[2, 1], [1, 0], [0, 1]]
    assert len(graphlets.orbits_many(graphs, 3)) == 10


def test_edges_as_dicts_and_other_records():
    for records in [
        FRAME.to_dict("records"),
        FRAME[["target", "source"]].to_dict("records"),
        nx.node_link_data(nx.MultiDiGraph(ARCS), edges="edges")["edges"],
        FRAME.itertuples(),
        FRAME.to_records(),
    ]:
        assert arcs(records) == ARCS
    with pytest.raises(TypeError, match="pair of nodes"):
        Graph([(0, 1), {"source": 1, "target": 2}])


def test_ends_in_the_index():
    grouped = FRAME.groupby(["source", "target"])
    for source in [
        grouped["weight"].agg(["sum", "count"]),
        grouped.sum(),
        grouped.size(),
        FRAME.set_index("source"),
    ]:
        assert arcs(source) == ARCS
    unnamed = FRAME.set_axis(["a", "b", "c"], axis=1).groupby(["a", "b"])["c"].agg(["sum", "count"])
    with pytest.raises(ValueError, match="columns="):
        Graph(unnamed)
    assert arcs(unnamed, columns=("a", "b")) == ARCS
    plain = FRAME[["source", "target"]].set_axis(["a", "b"], axis=1)
    assert arcs(pd.concat({"x": plain[:2], "y": plain[2:]})) == arcs(plain.rename_axis("id")) == ARCS


def test_a_number_and_its_text_draw_a_warning():
    with pytest.warns(GraphletsWarning, match="'1' and 1 are two nodes"):
        assert len(Graph(pd.DataFrame({"a": [1, 2], "b": ["x", "1"]})).nodes) == 4
    with pytest.warns(GraphletsWarning, match="'x ' and ' x' are two nodes"):
        Graph(pd.DataFrame({"a": ["x ", "y"], "b": ["z", " x"]}))
    with pytest.raises(ValueError, match="two nodes"):
        Graph([(1.0, "x"), (2.0, "1")], strict=True)


@pytest.mark.parametrize("table", [pl.DataFrame, pa.table, pd.DataFrame])
@pytest.mark.parametrize("names", [("target", "source"), ("dst", "src"), ("post", "pre")])
def test_the_names_of_any_table_are_followed(table, names):
    heads, tails = [v for _, v in ARCS], [u for u, _ in ARCS]
    assert arcs(table({names[0]: heads, names[1]: tails})) == ARCS
    wide = table({"score": [1, 5, 5, 5], "year": [1] * 4, names[0]: heads, names[1]: tails})
    assert arcs(wide, where="score>2") == ARCS[1:]


@pytest.mark.parametrize("edges", [1, 2, 3, 4])
def test_sources_and_targets_are_not_transposed(edges):
    wanted = [(0, 3), (1, 2), (2, 4), (4, 0)][:edges]
    ends = np.nonzero(nx.to_numpy_array(nx.compose(nx.empty_graph(5, nx.DiGraph), nx.DiGraph(wanted))))
    assert arcs(ends) == arcs([pd.Series(end) for end in ends]) == wanted
    assert arcs(np.array(ends), input_format="edge_index" if edges == 2 else None) == wanted


def test_what_could_be_rows_or_columns_is_not_guessed_at_in_silence():
    with pytest.warns(GraphletsWarning, match="two edges"):
        Graph(list(np.array([[0, 1], [3, 2]])))
    with pytest.warns(GraphletsWarning, match="two edges"):
        Graph(([0, 1], [3, 2]), edge_colors=["x", "y"])
    for source in [
        [[0, 1, 2], [1, 2, 3]],
        [(0, 1, 2), (1, 2, 3)],
        [[0, 1, 1], [1, 0, 1], [1, 1, 0]],
        np.eye(2, 5, dtype=int),
    ]:
        with pytest.raises(ValueError, match="input_format"):
            Graph(source)


@pytest.mark.parametrize(
    "text",
    [
        "protein1,protein2,combined_score\na,b,900\nb,c,150\n",
        "time,who,whom\n" + "".join(f"{nth},p{nth % 7},p{nth * nth % 11 + 1}\n" for nth in range(40)),
        "id,x,y\n0,a,b\n1,b,c\n2,c,d\n",
        ",x,y,z,w\na,1,0,2,0\nb,0,3,1,0\nc,1,1,0,4\n",
        ",a,b,c,d\na,0,1,0,1\nb,1,0,1,0\nc,0,1,0,0\nd,1,0,0,0\n",
    ],
)
def test_a_frame_is_read_as_its_file_is(tmp_path, text):
    path = tmp_path / "table.csv"
    path.write_text(text)
    expected = Graph(path, directed=True)
    for frame in [pd.read_csv(path), pd.read_csv(path, index_col=0), pl.read_csv(path)]:
        graph = Graph(frame, directed=True)
        assert (sorted(graph.edges), graph.sides) == (sorted(expected.edges), expected.sides)


def test_a_frame_draws_the_warnings_of_its_file():
    with pytest.warns(GraphletsWarning, match="letter case"):
        Graph(pd.DataFrame({"from": ["ann", "bo"], "to": ["bo", "Ann"]}))
    renaming = pd.DataFrame(
        {
            "code": range(100, 130),
            "title": [f"t{nth}" for nth in range(30)],
            "other": [f"o{nth % 9}" for nth in range(30)],
        }
    )
    with pytest.warns(GraphletsWarning, match=r"columns=\('code', 'title'\) confirms"):
        Graph(renaming)
    with pytest.warns(GraphletsWarning, match="two sides"):
        graphlets.census(pd.DataFrame([(u, v) for u in "abcde" for v in "vwxyz"]), 3, shuffles=2)
    with pytest.warns(GraphletsWarning, match="possible pairs"):
        Graph(pd.DataFrame(np.random.default_rng(0).random((9, 6)), columns=[*"abcdef"]).corr())
    odd = ["", "a\nb", '"', "#x", ("t", 1), "x" * 70_000]
    assert Graph(pd.DataFrame({"a": odd[:-1], "b": odd[1:]})).nodes == tuple(odd)


def test_habits():
    multi = nx.MultiDiGraph(ARCS + ARCS[:1])
    for source in [
        nx.DiGraph(ARCS).edges(data=True),
        [(u, v, 0.5) for u, v in ARCS],
        [(*ARCS[0], {"weight": 1}), *ARCS[1:]],
        multi.edges,
        nx.to_pandas_adjacency(nx.DiGraph(ARCS)).stack().loc[lambda cells: cells > 0],
        list(multi.edges),
        multi.edges(keys=True, data=True),
        FRAME.astype({"source": "Int64", "target": "Int32"}),
        FRAME[["source", "target"]].astype("Int64"),
        FRAME.astype({"source": "category", "target": "int64[pyarrow]"}),
        Graph(ARCS, directed=True),
    ]:
        assert arcs(source) == ARCS
    assert (
        Graph(Graph(ARCS, directed=True)).directed
        and not Graph(Graph(ARCS, directed=True), directed=False).directed
    )


def test_nodes_fix_the_rows(club_file):
    order = [3, 9, 2, 1, 0]
    for source in [ARCS, FRAME, np.array(ARCS).T, nx.Graph(ARCS), igraph.Graph(ARCS), Graph(ARCS)]:
        degrees = graphlets.orbits(Graph(source, nodes=np.array(order)), 2)["o0"]
        assert list(degrees.items()) == [(3, 1), (9, 0), (2, 3), (1, 2), (0, 2)]
    assert graphlets.count(Graph(club_file, nodes=range(40)), 2, containing=33) == 17
    assert Graph(np.array([[0, 1], [1, 0]]), nodes=range(3)).edges == [(0, 1)]
    for nodes, words in [([0, 1, 2], "3, which is not among"), ([0, 1, 2, 3, 1], "1 twice")]:
        with pytest.raises(ValueError, match=words):
            Graph(ARCS, nodes=nodes)


def test_a_single_edge_does_not_stop_a_batch():
    paw, edge = nx.Graph(ARCS), nx.Graph([(0, 1)])
    for form in [
        nx.to_numpy_array,
        lambda graph: nx.to_numpy_array(graph, dtype=int).tolist(),
        lambda graph: np.array(graph.to_directed().edges).T + 5,
        lambda graph: np.array(graph.to_directed().edges),
        lambda graph: [(u, v, 1) for u, v in graph.edges],
        nx.to_pandas_edgelist,
        nx.to_pandas_adjacency,
    ]:
        assert graphlets.count_many([form(paw), form(edge)], 2)[2].tolist() == [4, 1]
    assert graphlets.count_many([np.array(ARCS).T, np.array([[0, 1], [2, 2]])], 3)[3].tolist() == [3, 1]


def test_an_error_in_a_batch_names_its_graph():
    star = [(0, leaf) for leaf in range(1, 400)]
    for bad, k, options, error in [
        ([(1, None)], 3, {}, ValueError),
        (7, 3, {}, TypeError),
        ("no such file", 3, {}, FileNotFoundError),
        ([(8, 9)], 3, {"containing": 0}, KeyError),
        (star, 200, {}, OverflowError),
    ]:
        with pytest.raises(error, match="graph 'bad': "):
            graphlets.count_many({"good": ARCS, "bad": bad}, k, **options)
