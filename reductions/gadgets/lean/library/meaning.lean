section Sums
variable {α β : Type}

def sumOf (l : List α) (f : α → Int) : Int := (l.map f).sum

@[simp] theorem sumOf_nil (f : α → Int) : sumOf [] f = 0 := rfl
@[simp] theorem sumOf_cons (a : α) (l : List α) (f : α → Int) :
    sumOf (a :: l) f = f a + sumOf l f := rfl
@[simp] theorem sumOf_append (l m : List α) (f : α → Int) :
    sumOf (l ++ m) f = sumOf l f + sumOf m f := by simp [sumOf]
@[simp] theorem sumOf_map (l : List α) (g : α → β) (f : β → Int) :
    sumOf (l.map g) f = sumOf l fun a => f (g a) := by simp [sumOf, Function.comp_def]
@[simp] theorem sumOf_zero (l : List α) : sumOf l (fun _ => 0) = 0 := by
  induction l <;> simp [*]
theorem sum_zeros (l : List α) : (l.map fun _ => (0 : Int)).sum = 0 := sumOf_zero l
theorem sumOf_flatMap (l : List α) (g : α → List β) (f : β → Int) :
    sumOf (l.flatMap g) f = sumOf l fun a => sumOf (g a) f := by induction l <;> simp [*]
theorem sumOf_add (l : List α) (f g : α → Int) :
    sumOf l (fun a => f a + g a) = sumOf l f + sumOf l g := by
  induction l <;> simp [*] <;> omega
theorem sumOf_mul (l : List α) (c : Int) (f : α → Int) :
    sumOf l (fun a => c * f a) = c * sumOf l f := by induction l <;> simp [*, Int.mul_add]
theorem sumOf_le {l : List α} {f g : α → Int} (h : ∀ a ∈ l, f a ≤ g a) :
    sumOf l f ≤ sumOf l g := by
  induction l with
  | nil => simp
  | cons a l ih => simp only [List.forall_mem_cons] at h; have := ih h.2; simp; omega
theorem sumOf_congr {l : List α} {f g : α → Int} (h : ∀ a ∈ l, f a = g a) :
    sumOf l f = sumOf l g := congrArg List.sum (List.map_congr_left h)
theorem sumOf_tight {l : List α} {f g : α → Int} (h : ∀ a ∈ l, f a ≤ g a)
    (total : sumOf l g ≤ sumOf l f) : ∀ a ∈ l, g a = f a := by
  induction l with
  | nil => simp
  | cons a l ih =>
    simp only [List.forall_mem_cons, sumOf_cons] at *
    have := sumOf_le h.2
    exact ⟨by omega, ih h.2 (by omega)⟩
theorem sumOf_zipIdx (l : List α) (f : α → Int) : sumOf l.zipIdx (fun a => f a.1) = sumOf l f := by
  rw [← sumOf_map l.zipIdx Prod.fst, List.zipIdx_map_fst]

/-- Every list of `n` of these items. -/
def rows (items : List α) : Nat → List (List α)
  | 0 => [[]]
  | n + 1 => items.flatMap fun a => (rows items n).map (a :: ·)

theorem mem_rows {items row : List α} (h : ∀ a ∈ row, a ∈ items) : row ∈ rows items row.length := by
  induction row <;> simp_all [rows]

end Sums

/-- A problem whose conditions are local. A site takes one of the values from 0. The i-th pinned
site must take i. A site that is not `content` needs a neighbour that `serves` it. -/
structure Form where
  values : Nat
  sign : Int
  admits : List Bool → Bool
  allowed : List Bool → List Nat → Bool
  ofSite : Nat → Int
  ofTie : List Bool → List Nat → Int
  weighsSites : Bool
  weighsTies : Bool
  pins : Nat
  content : Nat → Bool
  serves : Nat → Nat → Bool

theorem gain_le (a b : Int) : -1 * a ≤ -1 * b ↔ b ≤ a := by omega

theorem no_gain_le (b : Int) : 0 ≤ -1 * b ↔ b ≤ 0 := by omega

def weigh (counts : Bool) (weight : Int) : Int := if counts then weight else 1

def Joins (ties : List (Tie V)) (v u : V) : Prop := ∃ t ∈ ties, t.scope = [v, u] ∨ t.scope = [u, v]

def Form.Served (F : Form) (ties : List (Tie V)) (x : V → Nat) (v : V) : Prop :=
  F.content (x v) ∨ ∃ u, Joins ties v u ∧ F.serves (x v) (x u)

def Form.Allows (F : Form) (ties : List (Tie V)) (x : V → Nat) : Prop :=
  ∀ t ∈ ties, F.allowed t.signs (t.scope.map x)

def Form.count (F : Form) (sites : List (V × Int)) (ties : List (Tie V)) (x : V → Nat) : Int :=
  sumOf sites (fun s => weigh F.weighsSites s.2 * F.ofSite (x s.1))
    + sumOf ties fun t => weigh F.weighsTies t.weight * F.ofTie t.signs (t.scope.map x)

structure Form.Solves (F : Form) (N : Net V) (x : V → Nat) : Prop where
  range : ∀ v, x v < F.values
  allows : F.Allows N.ties x
  pins : N.pinned.map x = List.range F.pins
  served : ∀ s ∈ N.sites, F.Served N.ties x s.1
  bound : F.sign * F.count N.sites N.ties x ≤ F.sign * N.k

def Form.Yes (F : Form) (N : Net V) : Prop := ∃ x, F.Solves N x

structure Form.Valid (F : Form) (N : Net V) : Prop where
  nodup : (N.sites.map (·.1)).Nodup
  shape : ∀ t ∈ N.ties, F.admits t.signs ∧ t.scope.length = t.signs.length
  scope : ∀ t ∈ N.ties, ∀ v ∈ t.scope, v ∈ N.sites.map (·.1)
  pinned : N.pinned.length = F.pins ∧ ∀ v ∈ N.pinned, v ∈ N.sites.map (·.1)

theorem Form.Solves.congr {F : Form} {N : Net V} {x y : V → Nat} (h : F.Solves N x)
    (valid : F.Valid N) (range : ∀ v, y v < F.values) (same : ∀ v ∈ N.sites.map (·.1), y v = x v) :
    F.Solves N y := by
  have row : ∀ t ∈ N.ties, t.scope.map y = t.scope.map x := fun t ht =>
    List.map_congr_left fun v hv => same v (valid.scope t ht v hv)
  have site : ∀ s ∈ N.sites, y s.1 = x s.1 := fun s hs => same _ (List.mem_map_of_mem hs)
  refine ⟨range, fun t ht => row t ht ▸ h.allows t ht, ?_, fun s hs => ?_, ?_⟩
  · rw [← h.pins]; exact List.map_congr_left fun v hv => same v (valid.pinned.2 v hv)
  · rcases h.served s hs with c | ⟨u, ⟨t, ht, e⟩, c⟩
    · exact .inl (site s hs ▸ c)
    · have : y u = x u := same u (valid.scope t ht u (by rcases e with e | e <;> simp [e]))
      exact .inr ⟨u, ⟨t, ht, e⟩, by rwa [site s hs, this]⟩
  · have : F.count N.sites N.ties y = F.count N.sites N.ties x := by
      unfold Form.count
      congr 1
      · exact sumOf_congr fun s hs => by rw [site s hs]
      · exact sumOf_congr fun t ht => by rw [row t ht]
    exact this ▸ h.bound

def neighbours (ties : List (Tie V)) (v : V) : List V :=
  ties.flatMap fun t => match t.scope with
    | [a, b] => (if a = v then [b] else []) ++ (if b = v then [a] else [])
    | _ => []

theorem mem_neighbours {ties : List (Tie V)} {v u : V} : u ∈ neighbours ties v ↔ Joins ties v u := by
  simp only [neighbours, Joins, List.mem_flatMap]
  refine exists_congr fun t => and_congr_right fun _ => ?_
  split <;> grind

theorem Form.served_iff {F : Form} {ties : List (Tie V)} {x : V → Nat} {v : V} :
    F.Served ties x v ↔ (F.content (x v) || ((neighbours ties v).map x).any (F.serves (x v))) := by
  simp [Form.Served, mem_neighbours]

instance (F : Form) (ties : List (Tie V)) (x : V → Nat) (v : V) : Decidable (F.Served ties x v) :=
  decidable_of_iff _ Form.served_iff.symm

instance (F : Form) (ties : List (Tie V)) (x : V → Nat) : Decidable (F.Allows ties x) :=
  inferInstanceAs (Decidable (∀ t ∈ ties, _))

/-- The values `row` at the `sites`, and 0 elsewhere. -/
def assign : List V → List Nat → V → Nat
  | s :: sites, a :: row, v => if v = s then a else assign sites row v
  | _, _, _ => 0

theorem assign_map (x : V → Nat) {sites : List V} {v : V} (h : v ∈ sites) :
    assign sites (sites.map x) v = x v := by
  induction sites <;> grind [assign]

/-- By trying every solution. It is for the small examples. -/
def Form.Found (F : Form) (N : Net V) : Prop :=
  ∃ row ∈ rows (List.range F.values) N.sites.length,
    let x := fun v => assign (N.sites.map (·.1)) row v % F.values
    F.Allows N.ties x ∧ N.pinned.map x = List.range F.pins ∧ (∀ s ∈ N.sites, F.Served N.ties x s.1)
      ∧ F.sign * F.count N.sites N.ties x ≤ F.sign * N.k

instance (F : Form) (N : Net V) : Decidable (F.Found N) := by unfold Form.Found; infer_instance

theorem Form.yes_iff_found {F : Form} {N : Net V} (valid : F.Valid N) (some : 0 < F.values) :
    F.Yes N ↔ F.Found N := by
  constructor
  · rintro ⟨x, h⟩
    have := h.congr valid
      (y := fun v => assign (N.sites.map Prod.fst) ((N.sites.map Prod.fst).map x) v % F.values)
      (fun _ => Nat.mod_lt _ some) fun v hv => by
        simp only [assign_map x hv, Nat.mod_eq_of_lt (h.range v)]
    obtain ⟨_, a, b, c, d⟩ := this
    refine ⟨(N.sites.map Prod.fst).map x, ?_, a, b, c, d⟩
    simpa using mem_rows (items := List.range F.values) (row := (N.sites.map Prod.fst).map x) (by
      simp only [List.forall_mem_map]; exact fun _ _ => List.mem_range.2 (h.range _))
  · rintro ⟨_, _, a, b, c, d⟩
    exact ⟨_, fun _ => Nat.mod_lt _ some, a, b, c, d⟩
