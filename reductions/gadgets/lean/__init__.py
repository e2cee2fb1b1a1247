"""A proof as one file for Lean 4. The theorem itself is proved once, in `library`."""
