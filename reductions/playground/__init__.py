"""A static site that runs this package in a browser."""
