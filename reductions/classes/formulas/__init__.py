"""Formulas for classes to choose from: recipes, moves and the smallest."""
