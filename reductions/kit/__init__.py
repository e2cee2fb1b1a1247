"""`Problem` itself, and the parts that any problem may be built from."""
