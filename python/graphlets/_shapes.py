"""Converts a small networkx graph that the user passes as `shape=` to text, and finds its colour attributes.

A shape is an isomorphism class of small connected graphs. The Rust library parses it from terms over numbered
vertices: `0-1` is an edge, `0>1` an arc, `0-1:"neg"` a coloured edge, and `0:"kinase"` a coloured vertex.
"""

from typing import Any, NamedTuple

from ._objects import is_instance, to_text

# The graph6 and digraph6 strings of a single vertex, which has no term to write.
_SINGLE_VERTEX = "@"
_SINGLE_DIRECTED_VERTEX = "&@?"


class ColorAttributes(NamedTuple):
    """The attributes that hold the colours in a networkx shape or pattern. None means uncoloured."""

    of_nodes: str | None = None
    of_edges: str | None = None


def shape_to_text(shape: Any, directed: bool, color_attributes: ColorAttributes) -> str:
    """Returns a string unchanged, and a networkx graph as terms, with its nodes numbered in their order.

    `directed` says whether the search is directed.
    """
    if isinstance(shape, str):
        return shape
    if not is_instance(shape, "networkx", "Graph"):
        raise TypeError(f"a shape is a string or a networkx graph, not {shape!r:.60}")
    if len(shape) == 0:
        raise ValueError("the shape is not connected, and every graphlet is")
    # An isolated node would vanish from the terms.
    if len(shape) > 1 and any(degree == 0 for _, degree in shape.degree):
        return _to_graph6(shape)

    indices = {node: index for index, node in enumerate(shape)}
    connector = ">" if shape.is_directed() else "-"
    terms = [
        f"{indices[u]}{connector}{indices[v]}{_color_suffix(data, color_attributes.of_edges)}"
        for u, v, data in shape.edges(data=True)
    ]
    for node, data in shape.nodes(data=True):
        if suffix := _color_suffix(data, color_attributes.of_nodes):
            terms.append(f"{indices[node]}{suffix}")
    return " ".join(terms) or (_SINGLE_DIRECTED_VERTEX if directed else _SINGLE_VERTEX)


def _to_graph6(shape: Any) -> str:
    """Returns the graph6 or digraph6 string of a networkx graph of fewer than 63 nodes."""
    nodes = list(shape)
    if shape.is_directed():
        pairs = [(u, v) for u in nodes for v in nodes]
    else:
        pairs = [(u, v) for index, v in enumerate(nodes) for u in nodes[:index]]
    bits = "".join("01"[shape.has_edge(u, v)] for u, v in pairs)
    # Each character holds six bits, and starts at the code 63.
    values = [
        len(nodes),
        *(int(bits[start : start + 6].ljust(6, "0"), 2) for start in range(0, len(bits), 6)),
    ]
    return ("&" if shape.is_directed() else "") + "".join(chr(63 + value) for value in values)


def _color_suffix(data: dict[str, Any], attribute: str | None) -> str:
    """Returns `:"COLOUR"` for a node or an edge with the attributes `data`, or "" if it has no colour."""
    if not attribute or attribute not in data:
        return ""
    return ':"' + to_text(data[attribute]).replace('"', '""') + '"'


def choose_color_attribute(available: set[Any], expression: str | None) -> str | None:
    """Chooses which of the `available` attributes of a shape's nodes, or of its edges, holds their colours.

    `expression` is the string that coloured the searched graph, such as "kind", "3", "a,b" or "sign(weight)".
    It is None if the colours came from a mapping or a sequence. Raises `ValueError` if the choice is unclear.
    """
    if expression in available or not available:
        return expression
    has_function = expression is not None and "(" in expression
    if expression is not None and not (expression.isdigit() or has_function or "," in expression):
        # A plain name. As in the reader, letter case is ignored. Without a match the shape is uncoloured.
        return next((name for name in available if str(name).lower() == expression.lower()), None)
    # No name can be compared. A sole attribute is taken, unless the colours are a function of an attribute.
    if len(available) > 1 or has_function:
        raise ValueError(
            f"it is unclear which of {sorted(map(str, available))} are colours; "
            "write the shape with its colours as text"
        )
    only_attribute: str = next(iter(available))
    return only_attribute
