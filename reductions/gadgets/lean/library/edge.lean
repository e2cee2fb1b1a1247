-- An edge may be a loop, and it may be listed twice.
structure Edge (V : Type) where
  u : V
  v : V
