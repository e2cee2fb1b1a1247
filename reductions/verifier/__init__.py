"""The search for a counterexample to a rule. Users' code runs only in child processes."""
