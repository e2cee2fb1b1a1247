"""The marks by which a text shows its format, be it one that is read or one that is not."""

import re

from flowrobust.base.graphs import graph6

TITLES = {
    "dimacs": "a DIMACS or PACE file",
    "gml": "a graph in GML",
    "graph6": "a graph in graph6 or sparse6",
    "graphml": "XML",
    "matrix-market": "a Matrix Market file",
    "node-link": "JSON",
    "tsplib": "a TSPLIB file",
}

_HEAD = 100_000
_FLAGS = re.IGNORECASE | re.MULTILINE
_COMMENTS = r"\A(?:\s*+(?:[#%]|//).*+\n|\s*+/\*(?s:.*?)\*/)*+\s*+"
NOT_READ = {
    "Graphviz's DOT": _COMMENTS + r'(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{(?!\}|\')',
    "Pajek": r"^[ \t]*\*(vertices|network|edges|arcs)",
    "GEXF": r"\A\s*<(?s:.*?)(?<=<)gexf[\s>]",
    "LEDA": _COMMENTS + r"LEDA\.GRAPH",
    "UCINET's DL": _COMMENTS + r"dl[\s,]+n\s*=",
    "GUESS's GDF": _COMMENTS + "nodedef>",
    "SteinLib's STP": _COMMENTS + r"(33D32945|SECTION\s+(Graph|Comment))",
    "Tulip's TLP": r"\A\s*\(tlp\b",
    "Mermaid": _COMMENTS + r"(graph|flowchart)\s+(TD|TB|BT|LR|RL)\b",
    "digraph6": r"\A\s*(>>digraph6<<|&[?-~]+\s*$)",
    "KONECT's bipartite form, whose columns count apart": r"\A%\s*bip\b",
    "LaTeX": _COMMENTS + r"\\(documentclass|begin)",
    "a drawing in text": r"\A\s*(╙|╟|\+-- )",
    "a Git LFS pointer, and not the file itself": r"\Aversion https://git-lfs",
    "a web page": r"\A\s*<(!doctype\s+html|html)",
}
_MARKS = {
    "matrix-market": r"\A\s*%+\s*MatrixMarket\b",
    "graphml": r"\A\s*<([?!]|\w[^>]*>\s*<|(\w+:)?graphml)",
    "gml": _COMMENTS + r'(?:\w+\s+(?:"[^"]*"|[\d.]+)\s+(?:#.*\s+)*)*graph\s*\[',
    "node-link": r'\A\s*(\{|\[\s*[\[{("\]])',
    "tsplib": r"^[ \t]*(DIMENSION\s*:?\s*\d+\s*$|TYPE\s*:\s*(HCP|A?TSP)|EDGE_DATA_SECTION)",
}
# Any number of comments may come first.
_PROBLEM_LINE = re.compile(r"^[ \t]*p[ \t]+[a-z]\w*[ \t]+\d+[ \t]+\d", re.IGNORECASE | re.MULTILINE)


def format_of(text: str) -> str | None:
    """The format whose mark the text has, be it one that is not read. An edge list has none."""
    if graph6.recognises(text):
        return "graph6"
    head = text[:_HEAD]
    marked = (name for name, mark in (NOT_READ | _MARKS).items() if re.search(mark, head, _FLAGS))
    return next(marked, "dimacs" if _PROBLEM_LINE.search(text) else None)
