"""The `reductions` command. It only parses, calls and prints."""
