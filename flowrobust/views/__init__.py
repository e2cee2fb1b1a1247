"""Flows, line plans and Pareto fronts on the canvas."""
