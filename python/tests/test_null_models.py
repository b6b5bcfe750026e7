"""Groups, supplied random graphs, distances, and pictures of a computed census."""

import io
import pickle
import threading
import weakref

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import graphlets

TRIANGLE = graphlets.Pattern("triangle")


def test_groups_shuffle_as_colours_do():
    club = nx.karate_club_graph()
    by_colour = graphlets.shuffle(graphlets.Graph(club, vertex_colors="club"), seed=3).edges
    rows = [(u, v, {"a": club.nodes[u]["club"], "b": club.nodes[v]["club"]}) for u, v in club.edges]
    for grouped in [
        graphlets.Graph(club, groups="club"),
        graphlets.Graph(club, groups=dict(club.nodes(data="club"))),
        graphlets.Graph(rows, nodes=club, groups="a,b"),
        pickle.loads(pickle.dumps(graphlets.Graph(club, groups="club"))),
        graphlets.Graph(graphlets.Graph(club, groups="club"), nodes=club),
    ]:
        assert grouped.groups == dict(club.nodes(data="club"))
        assert graphlets.shuffle(grouped, seed=3).edges == by_colour
    assert graphlets.shuffle(club, seed=3, groups="club").edges == by_colour

    table = graphlets.census(club, 3, shuffles=50, groups="club")
    assert len(table) == 2 and table.equals(
        graphlets.census(graphlets.Graph(club, groups="club"), 3, shuffles=50)
    )
    assert not table.equals(graphlets.census(club, 3, shuffles=50))
    with pytest.raises(ValueError, match="needs shuffles"):
        graphlets.census(club, 3, groups="club")


def test_against_streams_a_generator_on_the_calling_thread():
    alive = weakref.WeakSet()
    counts = []

    def random_graphs():
        for seed in range(60):
            assert len(alive) < 10 and threading.current_thread() is threading.main_thread()
            graph = graphlets.Graph(nx.gnm_random_graph(34, 78, seed))
            alive.add(graph)
            counts.append(graphlets.count(graph, TRIANGLE))
            yield graph

    row = graphlets.count(nx.karate_club_graph(), TRIANGLE, against=random_graphs()).iloc[0]
    assert np.allclose([row.random_mean, row.random_sd], [np.mean(counts), np.std(counts, ddof=1)])
    assert row.p_over == pytest.approx(1 / 61)


def test_against_pairs_nodes_by_identity_and_not_by_position(tmp_path):
    club = nx.karate_club_graph()
    reordered = nx.Graph(list(club.edges(data=True))[::-1])
    nx.write_graphml(club, tmp_path / "club.graphml")
    nx.write_weighted_edgelist(reordered, tmp_path / "copy.txt")
    for source in (club, tmp_path / "club.graphml"):
        real = graphlets.Graph(source, vertex_colors="club", edge_colors="sign(weight)")
        table = graphlets.census(real, 3, against=[reordered, tmp_path / "copy.txt"], containing=5)
        assert len(table) > 1 and (table["count"] == table.random_mean).all()
    with pytest.raises(ValueError, match="random graph 0: its vertex .*99.* is not in the real graph"):
        graphlets.census(graphlets.Graph(club, vertex_colors="club"), 3, against=[[(0, 99)]])


def test_errors_of_against_reach_the_caller():
    def failing():
        yield nx.path_graph(4)
        raise ZeroDivisionError

    club = nx.karate_club_graph()
    with pytest.raises(ZeroDivisionError):
        graphlets.census(club, 3, against=failing())
    with pytest.raises(ValueError, match="no graph"):
        graphlets.census(club, 3, against=[])
    with pytest.raises(ValueError, match="takes no shuffles"):
        graphlets.census(club, 3, against=[club], shuffles=3)
    with pytest.raises(TypeError, match="single one in a list"):
        graphlets.census(club, 3, against=club)
    with pytest.raises(TypeError, match="not a generator"):
        graphlets.census_many([club, club], 3, against=failing())


def test_many_graphs_are_each_compared_with_all_supplied_ones():
    graphs = [nx.karate_club_graph(), nx.petersen_graph(), nx.wheel_graph(9)]
    against = [nx.gnm_random_graph(20, 50, seed) for seed in range(7)]
    many = graphlets.census_many(graphs, 3, against=against)
    for key, graph in enumerate(graphs):
        assert many.loc[[key]].reset_index(drop=True).equals(graphlets.census(graph, 3, against=against))
    assert graphlets.compare(graphs, "profile", against=against).loc[0, 1] > 0


def test_netemd_is_the_best_shift_of_each_scaled_orbit():
    graphs = [nx.gnm_random_graph(12, 20, seed=1), nx.karate_club_graph()]
    first, second = (graphlets.orbits(graph, 4).to_numpy(float) for graph in graphs)
    distances = []
    for a, b in zip(first.T, second.T, strict=True):
        gaps = np.sort(a).repeat(len(b)) / (a.std() or 1) - np.sort(b).repeat(len(a)) / (b.std() or 1)
        distances.append(np.abs(gaps - np.median(gaps)).mean())
    assert graphlets.compare(graphs, "netemd", k=4).loc[0, 1] == pytest.approx(np.mean(distances))


def test_drop_isolated_follows_the_filter(tmp_path):
    rows = [("a", "b", 5), ("b", "c", 1), ("d", "d", 9)]
    (tmp_path / "rows.txt").write_text("a b 5\nb c 1\nd d 9\n")
    colors = dict(zip("abcd", "xyzz", strict=True))
    for source in (rows, tmp_path / "rows.txt"):
        assert graphlets.Graph(source, where="weight>2", drop_isolated=True).nodes == ("a", "b")
        graph = graphlets.Graph(source, where="weight>2", vertex_colors=colors, drop_isolated=True)
        assert graph.vertex_colors == {"a": "x", "b": "y"}
    assert graphlets.Graph(rows, drop_isolated=True).edges == [("a", "b"), ("b", "c")]


def test_a_computed_census_is_drawn_with_its_title_and_its_remaining_rows():
    club = graphlets.Graph(nx.karate_club_graph(), vertex_colors="club")
    table = graphlets.census(club, 3, shuffles=20)
    whole = graphlets.plot(table).svg
    assert "Against 20 graphs with the same degrees to each vertex colour" in whole and "Mr. Hi" in whole
    assert whole == graphlets.plot(pickle.loads(pickle.dumps(table))).svg
    assert "z = -" in whole and "z = -" not in graphlets.plot(table[table.z > 0]).svg
    reloaded = pd.read_csv(io.StringIO(table.to_csv(index=False)))
    assert graphlets.plot(reloaded).svg.count("z = ") == whole.count("z = ")
    assert "interval" in graphlets.plot(graphlets.census(club, 3, estimate=True, draws=99)).svg
    with pytest.raises(ValueError, match="column count"):
        graphlets.plot(table.drop(columns="count"))
    with pytest.raises(TypeError, match="graph and k"):
        graphlets.plot(club)
