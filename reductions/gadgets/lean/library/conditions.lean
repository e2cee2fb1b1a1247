/-! The finitely many conditions that the gluing theorem asks of a rule. -/

/-- Why a tie of the source cannot stay on a forbidden row: its gadget does not extend there; or
it is over its budget, and there is no slack; or it pays the `price` of giving one site `value`. -/
inductive Excuse where
  | impossible
  | noSlack
  | repair (value : Nat) (price : Int)
deriving DecidableEq

/-- `reading` gives the value that the shared ports and a site's ports stand for, or else `default`.
The three kinds of values are those of the gadgets' own sites, for a solution of the source. The
orders are those in which helpers are removed. -/
structure Tables where
  sharedPorts : List Nat
  sitePorts : List Nat
  reading : List (List Nat × Nat)
  default : Nat
  sharedValues : List Nat
  siteValues : List (List Nat)
  tieValues : List ((List Bool × List Nat) × List Nat)
  sharedOrder : List Nat
  siteOrder : List Nat
  tieOrders : List (List Bool × List Nat)
  excuse : Excuse
  leansOnTies : Bool

def asShared : Ref → Ref
  | .shared i | .own i | .port _ i => .shared i

def asPort (place : Nat) : Ref → Ref
  | .shared i => .shared i
  | .own i | .port _ i => .port place i

def Gadget.refs (g : Gadget) : List Ref := g.ties.flatMap (·.scope)

def Gadget.sites (g : Gadget) : List (Ref × Int) := g.own.map fun s => (.own s.1, s.2)

def Gadget.cost (g : Gadget) (T : Form) (y : Ref → Nat) : Int := T.sign * T.count g.sites g.ties y

/-- The sites of which no other gadget speaks, so that their own gadget must serve them. -/
def Gadget.inner (g : Gadget) (isPort : Nat → Bool) : List Nat := (g.own.map (·.1)).filter (!isPort ·)

def Gadget.Fine (g : Gadget) (T : Form) (isPort : Nat → Bool) (y : Ref → Nat) : Prop :=
  T.Allows g.ties y ∧ ∀ i ∈ g.inner isPort, T.Served g.ties y (.own i)

def Gadget.factors (g : Gadget) (T : Form) (isPort : Nat → Bool) (name : Ref → Ref) (times : Int) :
    List Factor :=
  (bif times * T.sign == 0 then [] else g.sites).map (fun s => ⟨[name s.1], fun row =>
    some (times * T.sign * (weigh T.weighsSites s.2 * T.ofSite (row.headD 0)))⟩)
  ++ g.ties.map (fun t => ⟨t.scope.map name, fun row =>
    bif T.allowed t.signs row then some (times * T.sign * (weigh T.weighsTies t.weight * T.ofTie t.signs row))
    else none⟩)
  ++ bif (List.range T.values).all T.content then [] else (g.inner isPort).map fun i =>
    ⟨(.own i :: neighbours g.ties (.own i)).map name, fun row =>
      bif T.content (row.headD 0) || row.tail.any (T.serves (row.headD 0)) then some 0 else none⟩

theorem total_map {α : Type} {x : Ref → Nat} {l : List α} {f : α → Factor} (c : α → Int)
    (h : ∀ a ∈ l, (f a).cost ((f a).scope.map x) = some (c a)) : total x (l.map f) = some (sumOf l c) := by
  induction l <;> simp_all [total, plus]

theorem total_flatMap {α : Type} {x : Ref → Nat} {l : List α} {f : α → List Factor} (c : α → Int)
    (h : ∀ a ∈ l, total x (f a) = some (c a)) : total x (l.flatMap f) = some (sumOf l c) := by
  induction l <;> simp_all [total, total_append, plus]

theorem Gadget.total_factors {g : Gadget} {T : Form} {isPort : Nat → Bool} {name : Ref → Ref}
    {y : Ref → Nat} (h : g.Fine T isPort (y ∘ name)) (times : Int) :
    total y (g.factors T isPort name times) = some (times * g.cost T (y ∘ name)) := by
  simp only [factors, total_append, plus_eq]
  refine ⟨_, 0, ⟨_, _, total_map _ fun s _ => rfl,
    total_map (fun t => times * T.sign * (weigh T.weighsTies t.weight * T.ofTie t.signs (t.scope.map (y ∘ name))))
      fun t ht => by simp [h.1 t ht], rfl⟩, ?_, ?_⟩
  · cases (List.range T.values).all T.content
    · rw [cond_false, total_map fun _ => 0, sumOf_zero]
      intro i hi
      have := Form.served_iff.1 (h.2 i hi)
      simp only [List.map_cons, List.map_map, List.headD_cons, List.tail_cons]
      exact this ▸ rfl
    · rfl
  · simp only [cost, Form.count, sumOf_mul, Int.mul_add, ← Int.mul_assoc times]
    cases h : times * T.sign == 0 <;> simp_all

/-- A rule with its two problems and its tables. -/
structure Rule extends Scheme, Tables where
  S : Form
  T : Form

namespace Rule
variable (R : Rule)

def isSharedPort (i : Nat) : Bool := (R.site :: R.ties.map (·.2)).any (.shared i ∈ ·.refs)

def isSitePort (i : Nat) : Bool := R.ties.any fun e => e.2.refs.any fun
  | .port _ j => i == j
  | _ => false

def seen (place : Nat) : List Ref := R.sharedPorts.map .shared ++ R.sitePorts.map (.port place)

def meanings : Table := .of R.T.values (R.seen 0).length fun row =>
  some ((R.reading.lookup row).getD R.default : Nat)

noncomputable def read (y : Ref → Nat) (place : Nat) : Nat :=
  ((R.meanings.get ((R.seen place).map y)).getD 0).toNat % R.S.values

/-- `y` is fine for the shared part, and for a site's gadget at each of `n` places. -/
structure Around (n : Nat) (y : Ref → Nat) : Prop where
  range : ∀ r, y r < R.T.values
  pins : (R.pinned.map .shared).map y = List.range R.T.pins
  shared : R.shared.Fine R.T R.isSharedPort (y ∘ asShared)
  sites : ∀ p < n, R.site.Fine R.T R.isSitePort (y ∘ asPort p)

/-- The cost of `g`, with `a` times the shared part's and `b` times the sites', is what is due. -/
noncomputable def pays (n : Nat) (g : Gadget) (order : List Nat) (a b : Int) (due : List Nat → Option Int) : Bool :=
  let ports := List.reverse <|
    R.sharedPorts.map Ref.shared ++ (List.range n).flatMap fun p => R.sitePorts.map (Ref.port p)
  atLeast R.T.values ports (fun row => due ((List.range n).map (R.read fun r => nth (ports.idxOf r) row)))
    (order.map .own ++ (List.range n).flatMap (fun p => R.siteOrder.map (.port p)) ++ R.sharedOrder.map .shared)
    (List.map (·.remembered R.T.values) <| ⟨R.pinned.map .shared, fun row => bif row == List.range R.T.pins then some 0 else none⟩
      :: (R.shared.factors R.T R.isSharedPort asShared a
      ++ (List.range n).flatMap (fun p => R.site.factors R.T R.isSitePort (asPort p) b)
      ++ g.factors R.T (fun _ => false) id 1))

theorem pays_sound {R : Rule} {n : Nat} {g : Gadget} {order : List Nat} {a b : Int}
    {due : List Nat → Option Int} {y : Ref → Nat} (h : R.pays n g order a b due) (around : R.Around n y)
    (fine : g.Fine R.T (fun _ => false) y) :
    ∃ c, due ((List.range n).map (R.read y)) = some c ∧ c ≤ a * R.shared.cost R.T (y ∘ asShared)
      + sumOf (List.range n) (fun p => b * R.site.cost R.T (y ∘ asPort p)) + g.cost R.T y := by
  obtain ⟨c, e, le⟩ := atLeast_sound around.range h (by
    rw [total_remembered around.range]
    simp only [total, total_append, around.pins, Gadget.total_factors around.shared,
      Gadget.total_factors (name := id) (y := y) fine, beq_self_eq_true,
      total_flatMap (l := List.range n) _ fun p hp =>
        Gadget.total_factors (around.sites p (List.mem_range.1 hp)) b]
    rfl)
  refine ⟨c, ?_, by simpa using le⟩
  rw [← e]
  refine congrArg due (List.map_congr_left fun p hp => ?_)
  unfold read
  rw [List.map_congr_left]
  intro r hr
  refine (nth_map y (List.mem_reverse.2 ?_)).symm
  rcases List.mem_append.1 hr with hr | hr
  · exact List.mem_append_left _ hr
  · exact List.mem_append_right _ (List.mem_flatMap.2 ⟨p, hp, hr⟩)

def siteDue (a : Nat) : Int := R.site.budget + R.scale * (R.S.sign * R.S.ofSite a)

def tieDue (signs : List Bool) (row : List Nat) : Int :=
  (R.tie signs).budget + R.scale * (R.S.sign * R.S.ofTie signs row)

def penalty : Int := match R.excuse with
  | .repair _ price => price
  | _ => 0

def isExcused (signs : List Bool) : Bool := match R.excuse with
  | .impossible => false
  | .noSlack => true
  | .repair _ _ => !signs.isEmpty

/-- The values that a solution `a` of the source gives, with `helpers` for each tie. -/
def encode {V : Type} (a : V → Nat) (helpers : Nat → List Nat) (name : Name V) : Nat :=
  (match name with
    | .shared i => R.sharedValues.getD i 0
    | .site v i => (R.siteValues.getD (a v) []).getD i 0
    | .tie j i => (helpers j).getD i 0) % R.T.values

def atShared : Ref → Nat := R.encode id (fun _ => []) ∘ inShared
def atSite (a : Nat) : Ref → Nat := R.encode id (fun _ => []) ∘ inSite a
def helpers (signs : List Bool) (row : List Nat) : List Nat := (R.tieValues.lookup (signs, row)).getD []
def atTie (signs : List Bool) (row : List Nat) : Ref → Nat :=
  R.encode id (fun _ => R.helpers signs row) ∘ inTie 0 row

def sourceRows (signs : List Bool) : List (List Nat) := rows (List.range R.S.values) signs.length

/-- Its ties are the target's, and name only what is there: `n` places, and perhaps the shared part. -/
def Sound (g : Gadget) (hasShared : Bool) (n : Nat) : Prop :=
  (g.own.map (·.1)).Nodup ∧ (∀ t ∈ g.ties, R.T.admits t.signs ∧ t.scope.length = t.signs.length) ∧
  ∀ r ∈ g.refs, (match r with
    | .shared i => hasShared && decide (i ∈ R.shared.own.map (·.1))
    | .own i => decide (i ∈ g.own.map (·.1))
    | .port p i => decide (p < n) && decide (i ∈ R.site.own.map (·.1))) = true

instance (g : Gadget) (hasShared : Bool) (n : Nat) : Decidable (R.Sound g hasShared n) := by
  unfold Sound; infer_instance

def order (signs : List Bool) : List Nat := (R.tieOrders.lookup signs).getD []

/-- Each allowed row extends within its budget. A port that is left in need is served here. -/
abbrev TieEncodes (signs : List Bool) : Prop :=
  ∀ row ∈ R.sourceRows signs, R.S.allowed signs row →
    R.T.Allows (R.tie signs).ties (R.atTie signs row)
    ∧ (R.tie signs).cost R.T (R.atTie signs row) ≤ R.tieDue signs row
    ∧ (∀ s ∈ (R.tie signs).own, R.T.Served (R.tie signs).ties (R.atTie signs row) (.own s.1))
    ∧ (R.leansOnTies → ∀ p ∈ row.zipIdx, ∀ s ∈ R.site.own,
      R.T.Served R.site.ties (R.atSite p.1) (.own s.1)
      ∨ R.T.Served (R.tie signs).ties (R.atTie signs row) (.port p.2 s.1))

def mends (signs : List Bool) : Bool := match R.excuse with
  | .repair z _ => (R.sourceRows signs).all fun row =>
    R.S.ofTie signs row == 0 && (!row.contains z || R.S.allowed signs row)
  | _ => true

def isAffordable : Bool := match R.excuse with
  | .impossible => true
  | .noSlack => R.S.sign == 0
  | .repair z price => decide (z < R.S.values ∧ 0 ≤ price
    ∧ ∀ a < R.S.values, R.S.sign * R.S.ofSite z ≤ R.S.sign * R.S.ofSite a + price)

structure TieHolds (signs : List Bool) : Prop where
  listed : (R.ties.lookup signs).isSome
  sound : R.Sound (R.tie signs) true signs.length
  encodes : R.TieEncodes signs
  pays : R.pays signs.length (R.tie signs) (R.order signs) 0 0 fun row =>
    bif R.S.allowed signs row then some (R.tieDue signs row)
    else bif R.isExcused signs then some ((R.tie signs).budget + R.scale * R.penalty) else none
  overpays : R.excuse = .noSlack → R.pays signs.length (R.tie signs) (R.order signs) 1 1 fun row =>
    some (R.shared.budget + sumOf (List.range signs.length) (fun _ => R.site.budget)
      + (R.tie signs).budget + bif R.S.allowed signs row then 0 else 1)
  mends : R.mends signs

structure Holds : Prop where
  plain : 0 < R.S.values ∧ 0 < R.T.values ∧ 0 < R.scale ∧ R.S.pins = 0 ∧ (∀ a < R.S.values, R.S.content a)
  signs : R.sourceSign = R.S.sign ∧ R.targetSign = R.T.sign ∧ (R.T.sign * R.T.sign = 1
    ∨ R.T.sign = 0 ∧ R.S.sign = 0 ∧ R.excuse = .impossible)
  sound : R.Sound R.shared false 0 ∧ R.Sound R.site true 0 ∧ ∀ i ∈ R.pinned, i ∈ R.shared.own.map (·.1)
  affordable : R.isAffordable
  sharedEncodes : R.T.Allows R.shared.ties R.atShared ∧ R.shared.cost R.T R.atShared ≤ R.shared.budget
    ∧ (∀ s ∈ R.shared.own, R.T.Served R.shared.ties R.atShared (.own s.1))
    ∧ R.pinned.map (fun i => R.atShared (.own i)) = List.range R.T.pins
  siteEncodes : ∀ a < R.S.values, R.T.Allows R.site.ties (R.atSite a)
    ∧ R.site.cost R.T (R.atSite a) ≤ R.siteDue a
    ∧ (R.leansOnTies ∨ ∀ s ∈ R.site.own, R.T.Served R.site.ties (R.atSite a) (.own s.1))
  sharedPays : R.pays 0 ⟨[], [], 0⟩ [] 1 0 fun _ => some R.shared.budget
  sitePays : R.pays 1 ⟨[], [], 0⟩ [] 0 1 fun row => some (R.siteDue (row.headD 0))

/-- A weight other than 1 must count on both sides, and must not be negative. -/
def Carries (counts : Bool) (weight : Int) : Prop :=
  weight = 1 ∨ 0 ≤ weight ∧ counts ∧ R.T.weighsSites ∧ R.T.weighsTies ∧ R.excuse = .impossible

/-- The sources that the theorem is about. -/
structure Admits {V : Type} (N : Net V) : Prop where
  valid : R.S.Valid N
  ties : ∀ t ∈ N.ties, R.TieHolds t.signs ∧ R.Carries R.S.weighsTies t.weight
  sites : ∀ s ∈ N.sites, R.Carries R.S.weighsSites s.2

structure Takes {V : Type} (N : Net V) : Prop extends R.Admits N where
  used : R.leansOnTies → ∀ s ∈ N.sites, ∃ t ∈ N.ties, s.1 ∈ t.scope

end Rule
