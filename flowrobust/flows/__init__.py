"""Plain flows on arrays: min-cost, maximum and nearest, by two engines. All is polynomial."""
