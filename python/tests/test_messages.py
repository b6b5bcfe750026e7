"""Tests how messages reach Python: repeated warnings are grouped by kind, and the user's text is never reworded.

A call on many graphs replaces more than three warnings of one kind by a summary. The library's flags become
keywords and its line numbers become rows, but a label, column or file name that only looks like one must not.
"""

import re

import networkx as nx
import pandas as pd
import pytest

import graphlets
from graphlets import Graph, GraphletsWarning

# Five labels of different letters and lengths, with quotes that a search for quoted text would trip over.
NAMES = ["ann", "bartholomew", "o'neil", 'disk 5" wide', "cy 12"]
SUMMARY = f" (and the like in {len(NAMES)} graphs in all)"

# Texts that would be rewritten if they were taken for a flag, a line number or a call of the command.
LOOKALIKES = ["--no-header", "see --sides auto", "line 3", 'disk 5" line 3', "`graphlets vertex`"]


def warnings_of(function, *arguments, **keywords):
    """Returns the texts of the warnings that the call issues. There must be at least one."""
    with pytest.warns(GraphletsWarning) as caught:
        function(*arguments, **keywords)
    return [str(warning.message) for warning in caught if warning.category is GraphletsWarning]


def frame_with_two_cases(label):
    """Returns a path whose ends are `label` in lower and in upper case, about which the library warns."""
    return pd.DataFrame({"from": [label, "hub"], "to": ["hub", label.upper()]})


def edges_with_padded_twin(label):
    """Returns a path whose ends are `label` with and without a space, about which the Python code warns."""
    return [(label, "hub"), ("hub", label + " ")]


@pytest.mark.parametrize(
    ("make_graph", "words"),
    [(frame_with_two_cases, "letter case"), (edges_with_padded_twin, "are two nodes")],
)
def test_warnings_that_differ_only_in_labels_are_grouped(make_graph, words):
    [text] = warnings_of(graphlets.count_many, [make_graph(name) for name in NAMES], 2)
    assert text.startswith("graph 0: ") and words in text and text.endswith(SUMMARY)


def test_warnings_that_differ_only_in_counts_are_grouped():
    paths = [nx.path_graph(size) for size in (4, 5, 9, 12, 100)]
    [text] = warnings_of(graphlets.count_many, paths, 2, vertex_colors={0: "red"})
    assert text.startswith("graph 0: 3 of the 4 vertices have no colour") and text.endswith(SUMMARY)


def test_three_warnings_of_one_kind_are_issued_singly():
    texts = warnings_of(graphlets.count_many, [frame_with_two_cases(name) for name in NAMES[:3]], 2)
    assert [text.split(":")[0] for text in texts] == ["graph 0", "graph 1", "graph 2"]
    assert not any("and the like" in text for text in texts)


def test_different_warnings_are_not_grouped():
    # The first two warnings are the library's, and the last two are the Python code's.
    graphs_by_warning = {
        "letter case": [frame_with_two_cases(name) for name in NAMES],
        "open bracket": [pd.DataFrame({"from": [f"({name}", "hub"], "to": ["hub", "end"]}) for name in NAMES],
        "are two nodes": [edges_with_padded_twin(name) for name in NAMES],
        "read as two edges": [([name, "a"], ["b", "c"]) for name in NAMES],
    }
    graphs = [graph for group in graphs_by_warning.values() for graph in group]
    texts = warnings_of(graphlets.count_many, graphs, 2)
    assert len(texts) == len(graphs_by_warning)
    for text, words in zip(texts, graphs_by_warning, strict=True):
        assert words in text and text.endswith(SUMMARY)


@pytest.mark.parametrize("label", LOOKALIKES)
def test_a_label_that_looks_like_a_flag_or_a_line_is_kept(label):
    texts = warnings_of(Graph, frame_with_two_cases(label))
    assert any(f'"{label}"' in text and "letter case" in text for text in texts)


@pytest.mark.parametrize("name", LOOKALIKES)
def test_a_column_name_that_looks_like_a_flag_or_a_line_is_kept(name):
    frame = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], name: [1, 2]})
    # The error lists the columns that exist.
    with pytest.raises(ValueError, match=f'no value "score".*"{re.escape(name)}"'):
        Graph(frame, where="score>1")


def test_a_real_line_and_flag_are_reworded_beside_a_column_called_line_3():
    edges = [(0, 1, {"line 3": 1}), (1, 2, {"line 3": "x"})]
    # The faulty row is on line 3 of the text that the reader gets.
    with pytest.raises(ValueError, match='row 1: value "line 3" is "x", which is no number; where '):
        Graph(edges, where='"line 3">0')


def test_a_file_name_that_looks_like_a_flag_is_kept(tmp_path):
    path = tmp_path / "export --no-header 1.csv"
    frame_with_two_cases("ann").to_csv(path, index=False)
    with pytest.raises(ValueError, match=r"export --no-header 1\.csv: .*\(an error under strict\)"):
        Graph(path, strict=True)
