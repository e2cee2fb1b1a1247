"""Small, random and shrunken instances, as plain data for the problems to wrap."""
