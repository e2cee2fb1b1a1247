"""Rules that start from SAT or 3-SAT."""
