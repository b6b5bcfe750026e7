import doctest
import itertools
import math
import pkgutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import graphlets


def test_the_examples_in_the_docstrings_and_the_manual(monkeypatch):
    root = Path(__file__).parents[2]
    monkeypatch.chdir(root)
    modules = [
        sys.modules.get(f"graphlets.{found.name}") for found in pkgutil.iter_modules(graphlets.__path__)
    ]
    results = [doctest.testmod(module) for module in [graphlets, *filter(None, modules)]]
    for name in ["guide.md", "python.md", "recipes.md"]:
        page = (root / "docs" / name).read_text(encoding="utf-8").replace("```", "")
        examples = doctest.DocTestParser().get_doctest(page, {}, name, None, 0)
        results.append(doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples))
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 20


def test_the_listing_is_that_of_networkx():
    graph = nx.gnm_random_graph(9, 14, seed=1)
    subsets = [nodes for nodes in itertools.combinations(graph, 4) if nx.is_connected(graph.subgraph(nodes))]
    assert sorted(graphlets.iterate(graph, 4)) == subsets
    assert sorted(graphlets.iterate(graph, 4, threads=3)) == subsets
    for kind, holds in [("edge", nx.is_connected), ("tree", nx.is_tree)]:
        expected = [
            edges for edges in itertools.combinations(sorted(graph.edges()), 4) if holds(nx.Graph(edges))
        ]
        assert sorted(graphlets.iterate(graph, 4, kind=kind)) == expected
        blocks = list(graphlets.iterate_blocks(graph, 4, kind=kind, rows=7))
        assert sorted(tuple(map(tuple, row)) for block in blocks for row in block.tolist()) == expected
        assert {len(block) for block in blocks[:-1]} == {7}
    ring = nx.cycle_graph(50)
    assert min(graphlets.iterate(ring, 2, kind="edge", containing=30)) == ((28, 29), (29, 30))


@pytest.mark.parametrize("directed", [False, True])
def test_the_census_is_that_of_igraph(directed):
    graph = igraph.Graph.from_networkx(nx.gnm_random_graph(30, 110, seed=2, directed=directed))
    table = graphlets.census(graph, 4, directed=directed)
    found = {}
    for edges, count in zip(table["edges"], table["count"], strict=True):
        shape = igraph.Graph([(int(edge[0]), int(edge[2])) for edge in edges.split()], directed=directed)
        found[shape.isoclass()] = count
    assert found == {nth: count for nth, count in enumerate(graph.motifs_randesu(4)) if count > 0}
    tags = Counter(shape for _, shape in graphlets.iterate(graph, 4, directed=directed, show_shape=True))
    assert tags == dict(zip(table["shape"], table["count"], strict=True))


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("vertex", {}),
        ("edge --trees --containing 3", {"kind": "tree", "containing": 3}),
        ("edge --shape star --shape path", {"kind": "edge", "shape": ["star", "path"]}),
        ("vertex --directed --shuffles 9 --seed 4", {"directed": True, "shuffles": 9, "seed": 4}),
        ("vertex --estimate --draws 999", {"estimate": True, "draws": 999}),
        ("vertex --shard 1/3", {"shard": (1, 3)}),
    ],
)
@pytest.mark.filterwarnings("ignore:a shard cannot")
def test_tables_are_the_commands(command, club_file, flags, options):
    for flag, ask in [("--census", graphlets.census), ("--count", graphlets.count)][
        : 1 if "shuffles" in options else 2
    ]:
        found, expected = (
            table.astype(object).where(table.notna(), None)
            for table in [ask(club_file, range(3, 5), **options), command(f"{flags} {flag} -k 3..4")]
        )
        pd.testing.assert_frame_equal(found, expected, check_dtype=False, check_exact=False, rtol=1e-4)


def test_orbits_are_the_commands(command, club):
    for flag, ask in [("--orbits", graphlets.orbits), ("--edge-orbits", graphlets.edge_orbits)]:
        pd.testing.assert_frame_equal(ask(club, 5).reset_index(), command(f"vertex -k 5 {flag}"))
    assert graphlets.orbits(club, 3)["o3"].to_dict() == nx.triangles(club)


def test_counts_never_wrap():
    star = graphlets.Graph((0, leaf) for leaf in range(1, 140_001))
    assert graphlets.count(star, 8) == math.comb(140_000, 7)
    assert graphlets.census(star, 5)["count"].tolist() == [math.comb(140_000, 4)]
    assert graphlets.orbits(star, 5).loc[0, "o23"] == math.comb(140_000, 4) > 2**63
    larger = graphlets.orbits_many([[(0, 1)], [(0, leaf) for leaf in range(1, 150_001)]], 5)
    assert larger.loc[(1, 0), ["o0", "o23"]].tolist() == [150_000, math.comb(150_000, 4)]
    assert math.comb(150_000, 4) > 2**64
    assert graphlets.count_many([star, [(0, 1)]], 6)[6].tolist() == [math.comb(140_000, 5), 0]
    with pytest.raises(OverflowError):
        graphlets.count(star, 40)


def test_many_graphs_give_what_each_does():
    graphs = [nx.gnm_random_graph(nodes, 2 * nodes, seed=nodes) for nodes in range(14)]
    census, counts = (
        graphlets.census_many(graphs, range(3, 6), threads=3),
        graphlets.count_many(iter(graphs), 4),
    )
    orbits, edge_orbits = graphlets.orbits_many(graphs, 5), graphlets.edge_orbits_many(graphs, 4)
    assert census.shape == (14, 2 + 6 + 21) and census.loc[0].sum() == 0
    for nth, graph in list(enumerate(graphs))[2:]:
        row = census.loc[nth]
        assert (
            row[row > 0].to_dict()
            == graphlets.census(graph, range(3, 6)).set_index("shape")["count"].to_dict()
        )
        assert counts.loc[nth, 4] == graphlets.count(graph, 4)
        assert orbits.loc[nth].equals(graphlets.orbits(graph, 5))
        assert edge_orbits.loc[nth].equals(graphlets.edge_orbits(graph, 4))
    estimates = graphlets.census_many({"last": graphs[-1]}, 4, estimate=True, draws=500)
    assert (
        estimates.loc["last", "high"].tolist()
        == graphlets.census(graphs[-1], 4, estimate=True, draws=500)["high"].tolist()
    )
    assert graphlets.orbits_many([], 4).shape == (0, 15)
    with pytest.raises(TypeError, match="in a list"):
        graphlets.count_many(graphs[3], 3)


def test_samples_shuffles_and_pictures(club, tmp_path):
    sample = list(graphlets.iterate(club, 4, sample=50, shape="cycle"))
    assert len(sample) == 50 and set(sample) <= set(graphlets.iterate(club, 4, shape="cycle"))
    shuffled = nx.Graph(graphlets.shuffle(club, seed=1).edges)
    assert dict(shuffled.degree) == dict(club.degree) and not nx.utils.edges_equal(shuffled.edges, club.edges)
    graphlets.census(club, 4, plot=tmp_path / "club.svg")
    assert (tmp_path / "club.svg").read_text(encoding="utf-8") == graphlets.plot(club, 4)._repr_svg_()


@pytest.mark.parametrize(
    ("k", "options", "error", "words"),
    [
        (0, {}, ValueError, "from 1"),
        (2.0, {}, TypeError, "integer"),
        (12, {}, ValueError, "limit for k is 11"),
        (3, {"kind": "trees"}, ValueError, "tree"),
        (3, {"shape": "--x"}, ValueError, '"--x" is no shape'),
        (3, {"draws": 5}, ValueError, "needs estimate"),
        (3, {"threads": 0}, ValueError, "at least 1"),
        (3, {"seed": -1}, ValueError, "negative"),
        (3, {"containing": "3"}, KeyError, "no node"),
        (3, {"shuffles": True}, TypeError, "shuffles is an integer"),
        (3, {"estimate": "yes"}, TypeError, "estimate is True or False"),
        (3, {"seed": 1.5}, TypeError, "seed"),
        (3, {"shard": 1}, TypeError, "shard"),
        (3, {"shape": 5}, TypeError, "shape"),
        (3, {"shuffles": 2, "null": "signs"}, ValueError, "null"),
        (3, {"treads": 1}, TypeError, "treads"),
    ],
)
def test_a_bad_question_raises_the_usual_exception(club, k, options, error, words):
    with pytest.raises(error, match=words):
        graphlets.census(club, k, **options)


def test_all_shapes_make_the_columns_the_same(club):
    every = [graph for graph in nx.graph_atlas_g()[1:] if nx.is_connected(graph)]
    assert graphlets.shapes(range(1, 8)) == graphlets.census_many(every, range(1, 8)).columns.tolist()
    for kind in ["edge", "tree"]:
        assert (
            graphlets.shapes(5, kind=kind)
            == graphlets.census_many([nx.complete_graph(6)], 5, kind=kind).columns.tolist()
        )
    assert [len(graphlets.shapes(8)), len(graphlets.shapes(5, directed=True))] == [11117, 9364]
    for k, options, limit in [(9, {}, 8), (6, {"directed": True}, 5), (11, {"kind": "edge"}, 10)]:
        with pytest.raises(ValueError, match=f"limit for k is {limit}"):
            graphlets.shapes(k, **options)


def test_seeds(club):
    def draw(**seed):
        return graphlets.shuffle(club, **seed).edges, list(graphlets.iterate(club, 4, sample=9, **seed))

    generator = np.random.default_rng(1)
    first = draw(seed=generator)
    assert first == draw(seed=np.random.default_rng(1)) != draw(seed=generator)
    assert draw() == draw(seed=0) and draw(seed=None) != draw(seed=None)


def test_the_version_is_the_commands(program):
    said = subprocess.run([program, "--version"], capture_output=True, check=True, text=True).stdout
    assert said.split() == ["graphlets", graphlets.__version__]


def test_no_other_library_is_needed():
    script = "import sys, graphlets; graphlets.count([(1, 2)], 2); print({'networkx', 'igraph', 'scipy', 'pandas'} & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip()
        == b"set()"
    )
