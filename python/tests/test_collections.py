import pickle
import shutil
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import graphlets

DATA = Path(__file__).parents[2] / "data"


def test_a_data_set_is_a_lazy_mapping_with_classes():
    graphs = graphlets.read_many(DATA / "TOY", vertex_colors="label")
    assert len(graphs) == 20 and f"{DATA}/TOY:3" in graphs and "3" not in graphs
    assert [graph.label for graph in graphs.values()] == ["1", "-1"] * 10
    assert pickle.loads(pickle.dumps(graphs[f"{DATA}/TOY:2"])).label == "-1"
    assert graphlets.Graph([(1, 2)]).label is None
    with pytest.raises(TypeError):
        graphs["new"] = None
    by_folder = graphlets.census_many(DATA / "TOY", 2, vertex_colors="label")
    assert by_folder.equals(graphlets.census_many(graphs, 2))
    with pytest.warns(graphlets.GraphletsWarning, match="read_many"):
        graphlets.Graph(DATA / "TOY" / "TOY_A.txt")


@pytest.mark.parametrize(
    "keywords",
    [{}, {"directed": True, "edge_colors": "minutes"}, {"combine": "count", "where": "count>=2"}],
)
def test_a_file_and_a_table_split_into_the_graphs_of_their_rows(keywords):
    calls = pd.read_csv(DATA / "calls.csv")
    of_table = graphlets.read_many(calls, split="year", **keywords)
    of_file = graphlets.read_many(DATA / "calls.csv", split="year", **keywords)
    assert list(of_table) == [2021, 2022, 2023]
    for year, rows in calls.groupby("year"):
        expected = graphlets.census(graphlets.Graph(rows, **keywords), range(1, 4))
        assert graphlets.census(of_table[year], range(1, 4)).equals(expected)
        assert graphlets.census(of_file[f"{DATA}/calls.csv:{year}"], range(1, 4)).equals(expected)


def test_snapshots_take_values_for_all_rows_and_patterns_with_tests():
    calls = pd.read_csv(DATA / "calls.csv")
    long_calls = graphlets.read_many(calls, split="year", where=calls.minutes > 5)
    expected = [len(graph.edges) for graph in long_calls.values()]
    for source in (calls, DATA / "calls.csv"):
        snapshots = graphlets.read_many(source, split="year")
        assert graphlets.count_many(snapshots, graphlets.Pattern("a-b[minutes>5]"))[2].tolist() == expected
    with pytest.raises(ValueError, match="split"):
        graphlets.read_many(calls)


def test_a_folder_stands_for_its_files(tmp_path):
    for name in ("paw.txt", "karate.txt"):
        shutil.copy(DATA / name, tmp_path)
    assert graphlets.count_many(tmp_path, 3)[3].tolist() == [438, 3]
    assert graphlets.compare(str(tmp_path)).shape == (2, 2)
    against = graphlets.count([(1, 2)], graphlets.Pattern("a-b"), against=tmp_path)
    assert against.random_mean[0] == (78 + 4) / 2


def test_all_sixteen_triads_are_those_of_networkx():
    graph = nx.gnp_random_graph(25, 0.5, seed=1, directed=True)
    census = graphlets.census(graph, 3, directed=True, disconnected=True)
    assert census.set_index("triad")["count"].to_dict() == nx.triadic_census(graph)
    table = graphlets.shapes(3, directed=True, disconnected=True, table=True)
    assert table.triad.to_dict() == census.set_index("shape").triad.to_dict()
    one_arc = graphlets.census(graph, 3, directed=True, disconnected=True, shape=nx.triad_graph("012"))
    assert one_arc.triad.tolist() == ["012"]
    assert len(graphlets.shapes(range(3, 6), disconnected=True)) == 4 + 11 + 34


def test_the_orbits_have_the_published_dependencies():
    table = graphlets.orbit_table()
    assert table.index.equals(graphlets.orbits([(1, 2)], 5).columns)
    assert table.dependencies.tolist()[:23] == [
        1,
        2,
        2,
        2,
        3,
        4,
        3,
        3,
        4,
        3,
        4,
        4,
        4,
        4,
        3,
        4,
        6,
        5,
        4,
        5,
        6,
        6,
        4,
    ]
    assert table.weight["o0"] == 1 and table.vertices["o7"] == [0]
