"""Proactive `val`, by branching on the nominal flow."""
