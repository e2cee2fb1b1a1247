"""Rules that start from a problem on graphs."""
