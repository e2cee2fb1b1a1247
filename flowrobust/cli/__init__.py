"""The `flowrobust` command. It only parses, calls and prints."""
