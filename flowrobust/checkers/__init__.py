"""The exact checkers that every result passes. They share no code with the solvers."""
