import io
import subprocess
import warnings
import weakref

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

import graphlets


def test_the_correlation_distance_follows_its_definition(club):
    graphs = {"club": club, "novel": nx.les_miserables_graph()}

    def correlations(graph):
        counts = graphlets.orbits(graph, 4).to_numpy()[:, [0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11]]
        return spearmanr(np.vstack([counts, np.ones(11)])).statistic[np.triu_indices(11, 1)]

    first, second = map(correlations, graphs.values())
    distances = graphlets.compare(graphs)
    assert distances.loc["club", "novel"] == pytest.approx(np.linalg.norm(first - second))
    assert list(distances) == list(distances.index) == ["club", "novel"]


def test_compare_agrees_with_the_command(program, tmp_path):
    paths = [tmp_path / f"{nth}.txt" for nth in range(70)]
    for nth, path in enumerate(paths):
        nx.write_edgelist(nx.gnm_random_graph(20, 60, nth, directed=True), path, data=False)
    flags = ["--by", "profile", "--directed", "--shuffles", "5", "--seed", "2"]
    done = subprocess.run([program, "compare", *flags, *paths], capture_output=True, check=True)
    ours = graphlets.compare(
        iter(paths), "profile", directed=True, shuffles=5, seed=2, plot=tmp_path / "a.svg"
    )
    theirs = pd.read_csv(io.BytesIO(done.stdout), sep="\t", index_col=0)
    assert np.allclose(ours, theirs, atol=1e-5) and "<polyline" in (tmp_path / "a.svg").read_text()
    with pytest.raises(ValueError, match="profile"):
        graphlets.compare(paths, shuffles=5)
    with pytest.raises(TypeError, match="'shape'"):
        graphlets.compare(paths, shape="cycle")


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("sort", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_a_networkx_graph_among_many_is_the_one_that_it_is_alone(sort, directed):
    edges = [(1, 0), (2.0, 1), (np.int64(3), 1), (3, 2), (2, 3), (4, 4), (4, True)]
    for nodes in [range(6), range(5, -1, -1), ["a", 2]]:
        graph = sort()
        graph.add_nodes_from(nodes)
        graph.add_edges_from(edges)
        alone = graphlets.roles(graphlets.Graph(graph, directed=directed), 3)
        among = graphlets.roles_many([graph], 3, directed=directed)
        assert len(alone) > 0 and among.reset_index(drop=True).equals(alone)


def test_many_graphs_take_the_keywords_for_reading():
    graphs = [[(1, 2, 5), (2, 3, 1), (3, 4, -7)], [(1, 2, -3), (2, 3, -4), (3, 1, 0)]]
    table = graphlets.census_many(graphs, 2, where="abs(weight)>2", edge_colors="sign(weight)")
    assert table.droplevel(0, axis=1).to_dict("list") == {"neg": [1, 2], "pos": [1, 0]}
    with pytest.raises(TypeError, match="graphlets.Graph"):
        graphlets.census(graphs[0], 2, where="weight>2")


def test_a_warning_that_many_graphs_share_is_given_once():
    with pytest.warns(graphlets.GraphletsWarning) as caught:
        graphlets.count_many([[(nth, str(nth))] for nth in range(50)], 2)
    [message] = [str(warning.message) for warning in caught]
    assert message.startswith("graph 0: ") and "in 50 graphs" in message


@pytest.fixture
def small_batches(monkeypatch):
    """With one thread, a batch then has four graphs."""
    return lambda: monkeypatch.setattr("graphlets._batch._MIN_BATCH_SIZE", 1)


def test_batches_do_not_show_in_any_table(small_batches):
    graphs = {f"g{nth}": nx.gnm_random_graph(8 + nth, 14 + nth, seed=nth) for nth in range(9)}
    graphs["named"] = nx.florentine_families_graph()
    graphs["tiny"] = np.array([[0, 1], [2, 2]])
    graphs["columns"] = np.array([[0, 1, 2], [1, 2, 3]])

    def tables():
        return [
            graphlets.count_many(graphs, range(2, 5), threads=1),
            graphlets.census_many(graphs, 4, threads=1),
            graphlets.census_many(graphs, 3, shuffles=5, threads=1),
            graphlets.orbits_many(graphs, 4, threads=1),
            graphlets.edge_orbits_many(graphs, 4, threads=1),
            graphlets.roles_many(graphs, graphlets.Pattern("a-b b-c"), threads=1),
            graphlets.compare(graphs, threads=1),
        ]

    with warnings.catch_warnings(action="ignore"):
        whole = tables()
        small_batches()
        for batched, expected in zip(tables(), whole, strict=True):
            pd.testing.assert_frame_equal(batched, expected)


def test_only_a_few_of_many_graphs_are_in_hand(small_batches):
    small_batches()
    alive, most = weakref.WeakSet(), 0

    def graphs():
        nonlocal most
        for _ in range(100):
            graph = graphlets.Graph([(1, 2), (2, 3)])
            alive.add(graph)
            most = max(most, len(alive))
            yield graph

    assert graphlets.count_many(graphs(), 3, threads=1)[3].tolist() == [1] * 100
    assert most <= 10


def test_a_later_batch_must_be_like_the_first(small_batches):
    small_batches()
    plain = [[(1, 2)]] * 4
    with pytest.raises(ValueError, match="graph 4: it has directions"):
        graphlets.census_many([*plain, graphlets.Graph([(1, 2)], directed=True)], 2, threads=1)
    with pytest.raises(ValueError, match="graph 4: .* colours"):
        colored = graphlets.Graph([(1, 2)], vertex_colors={1: "a", 2: "b"})
        graphlets.census_many([*plain, colored], 2, threads=1)
