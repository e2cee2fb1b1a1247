"""The public solving calls, and the way from a search to a checked result."""
