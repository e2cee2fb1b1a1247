"""The file formats of graphs. Each is known by positive evidence, and read by its own grammar."""
