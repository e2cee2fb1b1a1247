"""Ways to stop code that ignores the clock: in this process, or by running it in another."""
