"""The `flowrobust` command, and the terminal handling that both commands share."""
