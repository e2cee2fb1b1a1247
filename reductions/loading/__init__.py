"""Find the rule or problem that a caller names, load a user's code, and start a new file."""
