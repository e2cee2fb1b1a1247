structure Formula (V : Type) where
  vars : List V
  clauses : List (List (Literal V) × Int)
  k : Int

def Formula.toNet (F : Formula V) : Net V :=
  ⟨F.vars.map (·, 1), F.clauses.map fun c => ⟨c.1.map (·.var), c.1.map (·.isPositive), c.2⟩, [], F.k⟩

def Net.toFormula (N : Net V) : Formula V :=
  ⟨N.sites.map (·.1), N.ties.map fun t => (List.zipWith Literal.mk t.scope t.signs, t.weight), N.k⟩

def once (seen : List (Literal V)) : List (Literal V) → List (Literal V)
  | [] => seen
  | l :: rest => once (if l ∈ seen then seen else seen ++ [l]) rest

/-- A literal that is repeated in a clause is written once. -/
def Formula.withoutRepeats (F : Formula V) : Formula V :=
  { F with clauses := F.clauses.map fun c => (once [] c.1, c.2) }
