/-- An edge or a clause. The signs of an edge are both true. -/
structure Tie (V : Type) where
  scope : List V
  signs : List Bool
  weight : Int

/-- A graph or a formula. Its sites are the vertices or the variables, each with a weight. -/
structure Net (V : Type) where
  sites : List (V × Int)
  ties : List (Tie V)
  pinned : List V
  k : Int

/-- How a gadget names a site: of the shared part, of its own, or of the gadget at one place of
its edge or clause. -/
inductive Ref where
  | shared (i : Nat)
  | own (i : Nat)
  | port (place i : Nat)
deriving DecidableEq

/-- A site of the target: of the shared part, of the gadget of `v`, or of that of the j-th tie. -/
inductive Name (V : Type) where
  | shared (i : Nat)
  | site (v : V) (i : Nat)
  | tie (j i : Nat)
deriving DecidableEq

/-- `own` has the number and the weight of each of its own sites. -/
structure Gadget where
  own : List (Nat × Int)
  ties : List (Tie Ref)
  budget : Int

/-- A rule. It has a gadget for each pattern of signs. A cost has the sign 1, a gain -1, and a
problem that counts nothing 0. -/
structure Scheme where
  shared : Gadget
  site : Gadget
  ties : List (List Bool × Gadget)
  pinned : List Nat
  scale : Int
  sourceSign : Int
  targetSign : Int

def Scheme.tie (R : Scheme) (signs : List Bool) : Gadget := (R.ties.lookup signs).getD ⟨[], [], 0⟩

def inShared : Ref → Name V
  | .shared i | .own i | .port _ i => .shared i

def inSite (v : V) : Ref → Name V
  | .shared i => .shared i
  | .own i | .port _ i => .site v i

def inTie (j : Nat) (scope : List V) : Ref → Name V
  | .shared i => .shared i
  | .own i => .tie j i
  | .port place i => match scope[place]? with
    | some v => .site v i
    | none => .shared i

/-- A gadget in its place. All its weights are multiplied by `times`. -/
structure Copy (V : Type) where
  gadget : Gadget
  name : Ref → Name V
  times : Int

def Scheme.copies (R : Scheme) (N : Net V) : List (Copy V) :=
  ⟨R.shared, inShared, 1⟩ :: (N.sites.map (fun s => ⟨R.site, inSite s.1, s.2⟩)
    ++ N.ties.zipIdx.map fun t => ⟨R.tie t.1.signs, inTie t.2 t.1.scope, t.1.weight⟩)

/-- The target is the union of the copies, and its bound is the sum of their budgets. -/
def Scheme.glue (R : Scheme) (N : Net V) : Net (Name V) where
  sites := (R.copies N).flatMap fun c => c.gadget.own.map fun s => (c.name (.own s.1), c.times * s.2)
  ties := (R.copies N).flatMap fun c =>
    c.gadget.ties.map fun t => ⟨t.scope.map c.name, t.signs, c.times * t.weight⟩
  pinned := R.pinned.map .shared
  k := R.targetSign *
    (R.scale * (R.sourceSign * N.k) + ((R.copies N).map fun c => c.times * c.gadget.budget).sum)

/-- Leave out the sites that are in no tie. -/
def Net.withoutUnused (N : Net V) : Net V :=
  { N with sites := N.sites.filter fun s => N.ties.any fun t => s.1 ∈ t.scope }
