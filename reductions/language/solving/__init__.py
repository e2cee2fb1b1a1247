"""Two back ends for a circuit, and the search that gives them turns."""
