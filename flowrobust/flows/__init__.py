"""Flow algorithms on arrays, and flows as a problem for the robust approaches."""
