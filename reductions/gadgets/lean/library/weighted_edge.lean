structure WeightedEdge (V : Type) where
  u : V
  v : V
  weight : Int
