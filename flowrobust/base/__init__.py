"""The ground that both packages stand on. It knows nothing of flows or reductions."""
