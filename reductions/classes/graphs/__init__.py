"""Graphs for classes to choose from: recipes, moves, famous ones and the smallest."""
