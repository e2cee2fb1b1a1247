"""Flows as a problem for the NP-hard approaches, with the searches that only flows allow."""
