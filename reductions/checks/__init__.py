"""One rule on one instance: what `check` does once, and `verify` many times."""
