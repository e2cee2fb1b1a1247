structure Graph (V : Type) where
  vertices : List (V × Int)
  edges : List (WeightedEdge V)
  pinned : List V
  k : Int

def Graph.toNet (G : Graph V) : Net V :=
  ⟨G.vertices, G.edges.map fun e => ⟨[e.u, e.v], [true, true], e.weight⟩, G.pinned, G.k⟩

def Tie.toEdge (t : Tie V) : Option (WeightedEdge V) := match t.scope with
  | [u, v] => some ⟨u, v, t.weight⟩
  | _ => none

def Net.toGraph (N : Net V) : Graph V := ⟨N.sites, N.ties.filterMap Tie.toEdge, N.pinned, N.k⟩

def addEdge (e : WeightedEdge V) : List (WeightedEdge V) → List (WeightedEdge V)
  | [] => [e]
  | f :: rest =>
    if f.u = e.u ∧ f.v = e.v ∨ f.u = e.v ∧ f.v = e.u then ⟨f.u, f.v, f.weight + e.weight⟩ :: rest
    else f :: addEdge e rest

/-- Edges between the same two vertices become one, and their weights add up. -/
def Graph.merged (G : Graph V) : Graph V := { G with edges := G.edges.foldr addEdge [] }
