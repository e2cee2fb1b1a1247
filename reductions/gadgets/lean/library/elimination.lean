/-! A lower bound on a sum of local costs, found by removing one helper after another. What the
kernel runs most is written with recursors, which it unfolds several times faster. -/

/-- `none` is the cost of what is forbidden. -/
structure Factor where
  scope : List Ref
  cost : List Nat → Option Int

def plus (a b : Option Int) : Option Int := a.bind fun a => b.map (a + ·)

def total (x : Ref → Nat) : List Factor → Option Int
  | [] => some 0
  | f :: rest => plus (f.cost (f.scope.map x)) (total x rest)

theorem plus_eq {a b : Option Int} {c : Int} :
    plus a b = some c ↔ ∃ p q, a = some p ∧ b = some q ∧ p + q = c := by
  cases a <;> cases b <;> simp [plus]

theorem total_append (x : Ref → Nat) (l m : List Factor) :
    total x (l ++ m) = plus (total x l) (total x m) := by
  induction l with
  | nil => cases h : total x m <;> simp [total, plus, h]
  | cons f l ih =>
    simp only [List.cons_append, total, ih]
    cases f.cost (f.scope.map x) <;> cases total x l <;> cases total x m <;> simp [plus, Int.add_assoc]

theorem total_split (x : Ref → Nat) (p : Factor → Bool) (l : List Factor) :
    total x l = plus (total x (l.filter p)) (total x (l.filter (!p ·))) := by
  induction l with
  | nil => rfl
  | cons f l ih =>
    cases h : p f <;> simp only [total, ih, List.filter_cons, h, Bool.not_true, Bool.not_false,
      Bool.false_eq_true, ↓reduceIte] <;>
    cases f.cost (f.scope.map x) <;> cases total x (l.filter p) <;>
    cases total x (l.filter (!p ·)) <;> simp [plus] <;> omega

theorem total_congr {x y : Ref → Nat} {l : List Factor} (h : ∀ f ∈ l, ∀ r ∈ f.scope, x r = y r) :
    total x l = total y l := by
  induction l with
  | nil => rfl
  | cons f l ih =>
    simp only [List.forall_mem_cons] at h
    simp only [total, ih h.2, List.map_congr_left h.1]

/-- The kernel remembers each entry of a table that it has worked out. -/
inductive Table where
  | entry (cost : Option Int)
  | split (first rest : Table)

noncomputable def Table.child (a : Nat) : Table → Table :=
  a.rec (fun t => t.rec .entry fun first _ _ _ => first)
    fun _ next t => t.rec .entry fun _ rest _ _ => next rest

noncomputable def Table.get (row : List Nat) : Table → Option Int :=
  row.rec (fun t => t.rec id fun _ _ _ _ => none) fun a _ next t => next (t.child a)

def Table.chain (f : Nat → Table) : Nat → Nat → Table
  | 0, _ => .entry none
  | n + 1, a => .split (f a) (chain f n (a + 1))

def Table.of (d : Nat) : Nat → (List Nat → Option Int) → Table
  | 0, f => .entry (f [])
  | n + 1, f => chain (fun a => of d n fun row => f (a :: row)) d 0

theorem Table.child_chain (f : Nat → Table) {n a : Nat} (b : Nat) (h : a < n) :
    (chain f n b).child a = f (b + a) := by
  induction a generalizing n b with
  | zero => match n, h with | _ + 1, _ => rfl
  | succ a ih =>
    match n, h with
    | n + 1, h => exact (ih (b + 1) (Nat.lt_of_succ_lt_succ h)).trans (congrArg f (by omega))

theorem Table.get_of {d : Nat} {row : List Nat} (f : List Nat → Option Int) (h : ∀ a ∈ row, a < d) :
    (of d row.length f).get row = f row := by
  induction row generalizing f with
  | nil => rfl
  | cons a row ih =>
    rw [List.forall_mem_cons] at h
    show get row ((chain _ d 0).child a) = _
    rw [child_chain _ 0 h.1, ih _ h.2, Nat.zero_add]

noncomputable def Factor.remembered (d : Nat) (f : Factor) : Factor :=
  ⟨f.scope, fun row => (Table.of d f.scope.length f.cost).get row⟩

theorem Factor.remembered_cost {d : Nat} {x : Ref → Nat} (range : ∀ r, x r < d) (f : Factor) :
    (f.remembered d).cost ((f.remembered d).scope.map x) = f.cost (f.scope.map x) := by
  simp only [remembered]
  rw [← List.length_map (as := f.scope) x, Table.get_of _ (by simp [range])]

noncomputable def nth (place : Nat) : List Nat → Nat :=
  place.rec (fun row => row.rec 0 fun a _ _ => a) fun _ next row => row.rec 0 fun _ rest _ => next rest

theorem nth_map (x : Ref → Nat) {scope : List Ref} {r : Ref} (h : r ∈ scope) :
    nth (scope.idxOf r) (scope.map x) = x r := by
  induction scope with
  | nil => cases h
  | cons s scope ih =>
    rw [List.idxOf_cons]
    cases e : s == r
    · exact ih (by grind)
    · exact congrArg x (eq_of_beq e)

/-- The total of the factors, as a function of the values on `scope`. -/
noncomputable def totalOn (scope : List Ref) (l : List Factor) (row : List Nat) : Option Int :=
  l.rec (some 0) fun f _ rest =>
    (f.cost ((f.scope.map scope.idxOf).rec [] fun place _ more => nth place row :: more)).rec none
      fun a => rest.rec none fun b => some (a.add b)

theorem totalOn_map (x : Ref → Nat) {scope : List Ref} {l : List Factor}
    (h : ∀ f ∈ l, ∀ r ∈ f.scope, r ∈ scope) : totalOn scope l (scope.map x) = total x l := by
  have picked : ∀ refs : List Ref, (∀ r ∈ refs, r ∈ scope) → ((refs.map scope.idxOf).rec []
      fun place _ more => nth place (scope.map x) :: more : List Nat) = refs.map x := by
    intro refs h
    induction refs with
    | nil => rfl
    | cons r refs ih =>
      rw [List.forall_mem_cons] at h
      rw [List.map_cons (f := x), ← ih h.2, ← nth_map x h.1]; rfl
  induction l with
  | nil => rfl
  | cons f l ih =>
    rw [List.forall_mem_cons] at h
    rw [total, ← ih h.2, ← picked _ h.1]
    show (f.cost _).rec none (fun a => (totalOn scope l _).rec none fun b => some (a.add b)) = plus _ _
    cases f.cost _ <;> cases totalOn scope l _ <;> rfl

def least (f : Nat → Option Int) : Nat → Option Int
  | 0 => none
  | n + 1 => Option.merge min (f n) (least f n)

theorem least_le {f : Nat → Option Int} {d a : Nat} {c : Int} (h : a < d) (e : f a = some c) :
    ∃ b, least f d = some b ∧ b ≤ c := by
  induction d with
  | zero => omega
  | succ d ih =>
    by_cases last : a = d
    · subst last; cases k : least f a <;> simp [least, e, k]; omega
    · obtain ⟨b, hb, _⟩ := ih (by omega)
      cases k : f d <;> simp [least, hb, k] <;> omega

noncomputable def without (d : Nat) (v : Ref) (l : List Factor) : List Factor :=
  let near := l.filter (v ∈ ·.scope)
  let scope := ((near.flatMap (·.scope)).filter (· ≠ v)).eraseDups
  Factor.remembered d ⟨scope, fun row => least (fun a => totalOn (v :: scope) near (a :: row)) d⟩
    :: l.filter fun f => !decide (v ∈ f.scope)

theorem without_le {d : Nat} {x : Ref → Nat} (range : ∀ r, x r < d) (v : Ref) {l : List Factor}
    {c : Int} (h : total x l = some c) : ∃ b, total x (without d v l) = some b ∧ b ≤ c := by
  rw [total_split x (v ∈ ·.scope), plus_eq] at h
  obtain ⟨p, q, near, far, rfl⟩ := h
  simp only [without, total, far, Factor.remembered_cost range]
  generalize hs : (((l.filter (v ∈ ·.scope)).flatMap (·.scope)).filter (· ≠ v)).eraseDups = scope
  rw [← totalOn_map x (scope := v :: scope) fun f hf r hr => by
    subst hs
    by_cases e : r = v
    · simp [e]
    · exact .tail _ <| List.mem_eraseDups.2 <|
        List.mem_filter.2 ⟨List.mem_flatMap.2 ⟨f, hf, hr⟩, by simpa⟩] at near
  obtain ⟨b, hb, _⟩ :=
    least_le (f := fun a => totalOn (v :: scope) _ (a :: scope.map x)) (range v) near
  exact ⟨b + q, by simp [hb, plus], by omega⟩

noncomputable def below (d : Nat) (p : Nat → Bool) : Bool := d.rec true fun a rest => (p a).rec false rest

theorem below_sound {d a : Nat} {p : Nat → Bool} (h : below d p) (less : a < d) : p a := by
  induction d with
  | zero => omega
  | succ d ih =>
    change (p d).rec false (below d p) = true at h
    cases e : p d <;> rw [e] at h
    · cases h
    · exact if last : a = d then last ▸ e else ih h (by omega)

/-- Whether `claim` holds of the total, on each row of the ports that is not forbidden. -/
noncomputable def onEveryRow (d : Nat) : List Ref → List Factor → (List Nat → Int → Bool) → Bool
  | [], l, claim => l.all (·.scope.isEmpty) && (total (fun _ => 0) l).all (claim [])
  | v :: ports, l, claim =>
    let near := l.filter (v ∈ ·.scope)
    near.all (·.scope.all (· ∈ v :: ports)) &&
    onEveryRow d ports (l.filter fun f => !decide (v ∈ f.scope)) fun row c => below d fun a =>
      (totalOn (v :: ports) near (a :: row)).rec true fun more => claim (a :: row) (more.add c)

theorem onEveryRow_sound {d : Nat} {x : Ref → Nat} (range : ∀ r, x r < d) {ports : List Ref}
    {l : List Factor} {claim : List Nat → Int → Bool} {c : Int} (h : onEveryRow d ports l claim)
    (e : total x l = some c) : claim (ports.map x) c := by
  induction ports generalizing l claim c with
  | nil =>
    simp only [onEveryRow, Bool.and_eq_true, List.all_eq_true, List.isEmpty_iff] at h
    rw [total_congr (y := x) fun f hf => by simp [h.1 f hf], e] at h
    exact h.2
  | cons v ports ih =>
    rw [total_split x (v ∈ ·.scope), plus_eq] at e
    obtain ⟨p, q, near, far, rfl⟩ := e
    simp only [onEveryRow, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at h
    have := below_sound (ih h.2 far) (range v)
    rw [← List.map_cons, totalOn_map x h.1, near] at this
    exact this

/-- Whether the total is always at least what is `due`, which `none` forbids. -/
noncomputable def atLeast (d : Nat) (ports : List Ref) (due : List Nat → Option Int) : List Ref → List Factor → Bool
  | [], l => onEveryRow d ports l fun row c => (due row).any (· ≤ c)
  | v :: helpers, l => atLeast d ports due helpers (without d v l)

theorem atLeast_sound {d : Nat} {x : Ref → Nat} (range : ∀ r, x r < d) {ports helpers : List Ref}
    {due : List Nat → Option Int} {l : List Factor} {c : Int} (h : atLeast d ports due helpers l)
    (e : total x l = some c) : ∃ b, due (ports.map x) = some b ∧ b ≤ c := by
  induction helpers generalizing l c with
  | nil => simpa [Option.any_eq_true] using onEveryRow_sound range h e
  | cons v helpers ih =>
    obtain ⟨c', e', _⟩ := without_le range v e
    obtain ⟨b, hb, _⟩ := ih h e'
    exact ⟨b, hb, by omega⟩

theorem total_remembered {d : Nat} {x : Ref → Nat} (range : ∀ r, x r < d) (l : List Factor) :
    total x (l.map (·.remembered d)) = total x l := by
  induction l <;> simp only [List.map, total, Factor.remembered_cost range, *]
