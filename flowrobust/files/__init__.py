"""Instances and results from files and networkx graphs, and back."""
