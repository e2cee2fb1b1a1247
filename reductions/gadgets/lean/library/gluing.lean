/-! The gluing theorem. -/

namespace Rule
variable {R : Rule} {N : Net V}

theorem forall_copies {P : Copy V → Prop} : (∀ c ∈ R.copies N, P c) ↔ P ⟨R.shared, inShared, 1⟩
    ∧ (∀ s ∈ N.sites, P ⟨R.site, inSite s.1, s.2⟩)
    ∧ ∀ t ∈ N.ties.zipIdx, P ⟨R.tie t.1.signs, inTie t.2 t.1.scope, t.1.weight⟩ := by
  simp only [Scheme.copies, List.forall_mem_cons, List.forall_mem_append, List.forall_mem_map]

theorem are_copies (R : Rule) (N : Net V) : ⟨R.shared, inShared, 1⟩ ∈ R.copies N
    ∧ (∀ s ∈ N.sites, ⟨R.site, inSite s.1, s.2⟩ ∈ R.copies N)
    ∧ ∀ t ∈ N.ties.zipIdx, ⟨R.tie t.1.signs, inTie t.2 t.1.scope, t.1.weight⟩ ∈ R.copies N :=
  forall_copies.1 fun _ h => h

theorem forall_ties {P : Tie (Name V) → Prop} : (∀ t ∈ (R.glue N).ties, P t) ↔
    ∀ c ∈ R.copies N, ∀ t ∈ c.gadget.ties, P ⟨t.scope.map c.name, t.signs, c.times * t.weight⟩ := by
  simp only [Scheme.glue, List.forall_mem_flatMap, List.forall_mem_map]

theorem forall_sites {P : Name V × Int → Prop} : (∀ s ∈ (R.glue N).sites, P s) ↔
    ∀ c ∈ R.copies N, ∀ s ∈ c.gadget.own, P (c.name (.own s.1), c.times * s.2) := by
  simp only [Scheme.glue, List.forall_mem_flatMap, List.forall_mem_map]

theorem allows_glue {x : Name V → Nat} :
    R.T.Allows (R.glue N).ties x ↔ ∀ c ∈ R.copies N, R.T.Allows c.gadget.ties (x ∘ c.name) := by
  simp only [Form.Allows, forall_ties, List.map_map]

theorem served_glue {x : Name V → Nat} {c : Copy V} {r : Ref} (hc : c ∈ R.copies N)
    (h : R.T.Served c.gadget.ties (x ∘ c.name) r) : R.T.Served (R.glue N).ties x (c.name r) := by
  refine h.imp id fun ⟨u, ⟨t, ht, e⟩, s⟩ => ⟨c.name u, ⟨_, forall_ties.1 (fun _ h => h) c hc t ht, ?_⟩, s⟩
  rcases e with e | e <;> simp [e]

theorem Carries.nonneg {b : Bool} {w : Int} (h : R.Carries b w) : 0 ≤ w := by grind [Carries]

theorem Carries.weigh {b : Bool} {w : Int} (h : R.Carries b w) : weigh b w = w := by
  grind [Carries, _root_.weigh]

theorem Carries.one {b : Bool} {w : Int} (h : R.Carries b w) (e : R.excuse ≠ .impossible) : w = 1 := by
  grind [Carries]

/-- Costs add up. -/
theorem cost_glue (takes : R.Takes N) (x : Name V → Nat) :
    R.T.sign * R.T.count (R.glue N).sites (R.glue N).ties x = R.shared.cost R.T (x ∘ inShared)
      + sumOf N.sites (fun s => s.2 * R.site.cost R.T (x ∘ inSite s.1))
      + sumOf N.ties.zipIdx fun t => t.1.weight * (R.tie t.1.signs).cost R.T (x ∘ inTie t.2 t.1.scope) := by
  have linear : ∀ c ∈ R.copies N, c.times = 1 ∨ R.T.weighsSites ∧ R.T.weighsTies := forall_copies.2
    ⟨.inl rfl, fun s hs => (takes.sites s hs).imp id (by grind),
      fun t ht => (takes.ties _ (List.fst_mem_of_mem_zipIdx ht)).2.imp id (by grind)⟩
  calc _ = sumOf (R.copies N) fun c => c.times * c.gadget.cost R.T (x ∘ c.name) := by
        simp only [Form.count, Scheme.glue, sumOf_flatMap, sumOf_map, ← sumOf_add]
        rw [← sumOf_mul]
        refine sumOf_congr fun c hc => ?_
        rcases linear c hc with h | h
        · simp [h, Gadget.cost, Form.count, Gadget.sites]
        · simp only [h, Gadget.cost, Form.count, Gadget.sites, weigh, ↓reduceIte, sumOf_map,
            Int.mul_assoc, sumOf_mul, List.map_map, Function.comp_apply]
          grind
    _ = _ := by simp [Scheme.copies, Int.add_assoc]

def bound (R : Rule) (N : Net V) : Int := R.scale * (R.S.sign * N.k) + R.shared.budget
  + sumOf N.sites (fun s => s.2 * R.site.budget) + sumOf N.ties fun t => t.weight * (R.tie t.signs).budget

theorem k_glue (holds : R.Holds) : R.T.sign * (R.glue N).k = R.T.sign * R.T.sign * R.bound N := by
  have : (R.glue N).k = R.targetSign * (R.scale * (R.sourceSign * N.k)
    + sumOf (R.copies N) fun c => c.times * c.gadget.budget) := rfl
  simp only [this, holds.signs.1, holds.signs.2.1, bound, Scheme.copies, sumOf_cons, sumOf_append,
    sumOf_map, sumOf_zipIdx N.ties fun t => t.weight * (R.tie t.signs).budget]
  grind

theorem row_mem (valid : R.S.Valid N) {a : V → Nat} (range : ∀ v, a v < R.S.values) {t : Tie V}
    (ht : t ∈ N.ties) : t.scope.map a ∈ R.sourceRows t.signs := by
  have := mem_rows (items := List.range R.S.values) (row := t.scope.map a) (by simp [range])
  rwa [List.length_map, (valid.shape t ht).2] at this

/-- What is due at all sites and ties, if a tie owes `owed`. -/
theorem sum_dues (takes : R.Takes N) (a : V → Nat) (owed : Tie V → Int) :
    R.shared.budget + sumOf N.sites (fun s => s.2 * R.siteDue (a s.1))
      + sumOf N.ties (fun t => t.weight * ((R.tie t.signs).budget + R.scale * owed t))
    = R.bound N + R.scale * (R.S.sign * sumOf N.sites (fun s => weigh R.S.weighsSites s.2 * R.S.ofSite (a s.1))
      + sumOf N.ties (fun t => t.weight * owed t) - R.S.sign * N.k) := by
  rw [sumOf_congr (l := N.sites) (g := fun s => s.2 * R.site.budget
      + R.scale * R.S.sign * (weigh R.S.weighsSites s.2 * R.S.ofSite (a s.1)))
      fun s hs => by rw [(takes.sites s hs).weigh, siteDue]; grind,
    sumOf_congr (l := N.ties) (g := fun t => t.weight * (R.tie t.signs).budget + R.scale * (t.weight * owed t))
      fun t _ => by grind]
  simp only [sumOf_add, sumOf_mul, bound]
  grind

theorem sum_owed (takes : R.Takes N) (a : V → Nat) :
    sumOf N.ties (fun t => t.weight * (R.S.sign * R.S.ofTie t.signs (t.scope.map a)))
    = R.S.sign * sumOf N.ties fun t => weigh R.S.weighsTies t.weight * R.S.ofTie t.signs (t.scope.map a) := by
  rw [← sumOf_mul]
  exact sumOf_congr fun t ht => by rw [(takes.ties t ht).2.weigh]; grind

theorem forward (holds : R.Holds) (takes : R.Takes N) : R.S.Yes N → R.T.Yes (R.glue N) := by
  rintro ⟨a, sol⟩
  let x := R.encode a fun j => (N.ties[j]?.map fun t => R.helpers t.signs (t.scope.map a)).getD []
  have atShared : x ∘ inShared = R.atShared := by funext r; cases r <;> rfl
  have atSite : ∀ v, x ∘ inSite v = R.atSite (a v) := fun v => by funext r; cases r <;> rfl
  have atTie : ∀ t ∈ N.ties.zipIdx, x ∘ inTie t.2 t.1.scope = R.atTie t.1.signs (t.1.scope.map a) := by
    intro t ht
    funext r
    cases r with
    | shared i => rfl
    | own i => simp [x, Rule.atTie, inTie, encode, List.mem_zipIdx_iff_getElem?.1 ht]
    | port p i => cases h : t.1.scope[p]? <;> simp [x, Rule.atTie, inTie, encode, h]
  have tie := fun (t : Tie V × Nat) (ht : t ∈ N.ties.zipIdx) =>
    have m := List.fst_mem_of_mem_zipIdx ht
    (takes.ties _ m).1.encodes _ (row_mem takes.valid sol.range m) (sol.allows _ m)
  have site := fun v => holds.siteEncodes (a v) (sol.range v)
  obtain ⟨isShared, isSite, isTie⟩ := are_copies R N
  refine ⟨x, fun _ => Nat.mod_lt _ holds.plain.2.1, allows_glue.2 (forall_copies.2 ⟨?_, ?_, ?_⟩), ?_,
    forall_sites.2 (forall_copies.2 ⟨?_, ?_, ?_⟩), ?_⟩
  · exact atShared ▸ holds.sharedEncodes.1
  · exact fun s _ => atSite s.1 ▸ (site s.1).1
  · exact fun t ht => atTie t ht ▸ (tie t ht).1
  · rw [← holds.sharedEncodes.2.2.2]; exact List.map_map
  · exact fun s hs => served_glue isShared (atShared ▸ holds.sharedEncodes.2.2.1 s hs)
  · intro s hs o ho
    have alone := fun h : R.T.Served R.site.ties (R.atSite (a s.1)) (.own o.1) =>
      served_glue (x := x) (isSite s hs) (atSite s.1 ▸ h)
    rcases (site s.1).2.2 with leans | h
    · obtain ⟨t, ht, hv⟩ := takes.used leans s hs
      obtain ⟨j, hj⟩ := List.getElem?_of_mem ht
      obtain ⟨p, hp⟩ := List.getElem?_of_mem hv
      have m : (t, j) ∈ N.ties.zipIdx := List.mem_zipIdx_iff_getElem?.2 hj
      rcases (tie _ m).2.2.2 leans (a s.1, p) (List.mem_zipIdx_iff_getElem?.2 (by simp [hp])) o ho with h | h
      · exact alone h
      · have := served_glue (x := x) (r := .port p o.1) (isTie _ m) (atTie _ m ▸ h)
        simpa only [inTie, hp, inSite] using this
    · exact alone (h o ho)
  · exact fun t ht s hs => served_glue (isTie t ht) (atTie t ht ▸ (tie t ht).2.2.1 s hs)
  · rcases holds.signs.2.2 with one | zero
    case inr => simp [zero.1]
    rw [cost_glue takes, k_glue holds, one, atShared]
    have sites := sumOf_le (l := N.sites) fun s hs =>
      Int.mul_le_mul_of_nonneg_left (atSite s.1 ▸ (site s.1).2.1) (takes.sites s hs).nonneg
    have ties := sumOf_le (l := N.ties.zipIdx) fun t ht => Int.mul_le_mul_of_nonneg_left
      (atTie t ht ▸ (tie t ht).2.1) (takes.ties _ (List.fst_mem_of_mem_zipIdx ht)).2.nonneg
    rw [sumOf_zipIdx N.ties fun t => t.weight * R.tieDue t.signs (t.scope.map a)] at ties
    have dues := sum_dues takes a fun t => R.S.sign * R.S.ofTie t.signs (t.scope.map a)
    rw [sum_owed takes, ← Int.mul_add] at dues
    have := Int.mul_le_mul_of_nonneg_left sol.bound (Int.le_of_lt holds.plain.2.2.1)
    have := holds.sharedEncodes.2.1
    simp only [tieDue, Form.count, Int.mul_sub] at *
    omega

/-- A site that only one copy names must be served in that copy. -/
theorem fine_of_solves {x : Name V → Nat} (sol : R.T.Solves (R.glue N) x) {c : Copy V}
    (hc : c ∈ R.copies N) {isPort : Nat → Bool}
    (only : ∀ i, isPort i = false → ∀ d ∈ R.copies N, ∀ r ∈ d.gadget.refs, d.name r = c.name (.own i) →
      r = .own i ∧ d.gadget = c.gadget ∧ d.name = c.name) : c.gadget.Fine R.T isPort (x ∘ c.name) := by
  refine ⟨allows_glue.1 sol.allows c hc, fun i hi => ?_⟩
  simp only [Gadget.inner, List.mem_filter, List.mem_map, Bool.not_eq_true'] at hi
  obtain ⟨⟨s, hs, rfl⟩, closed⟩ := hi
  refine (forall_sites.1 sol.served c hc s hs).imp id fun ⟨u, ⟨t, ht, e⟩, serves⟩ => ?_
  simp only [Scheme.glue, List.mem_flatMap, List.mem_map] at ht
  obtain ⟨d, hd, t, ht, rfl⟩ := ht
  have := fun r (hr : r ∈ t.scope) => only _ closed d hd r (List.mem_flatMap.2 ⟨t, ht, hr⟩)
  simp only [List.map_eq_cons_iff, List.map_eq_nil_iff] at e
  rcases e with ⟨r, _, e, hr, w, _, rfl, rfl, rfl⟩ | ⟨w, _, e, rfl, r, _, rfl, hr, rfl⟩
  · obtain ⟨rfl, gadget, name⟩ := this r (by simp [e]) hr
    exact ⟨w, ⟨t, gadget ▸ ht, .inl e⟩, by rwa [name] at serves⟩
  · obtain ⟨rfl, gadget, name⟩ := this r (by simp [e]) hr
    exact ⟨w, ⟨t, gadget ▸ ht, .inr e⟩, by rwa [name] at serves⟩

theorem TieHolds.mem {signs : List Bool} (h : R.TieHolds signs) : (signs, R.tie signs) ∈ R.ties := by
  obtain ⟨g, e⟩ := Option.isSome_iff_exists.1 h.listed
  obtain ⟨l, m, split, _⟩ := List.lookup_eq_some_iff.1 e
  rw [Scheme.tie, e, split]; simp

theorem all_fine (holds : R.Holds) (takes : R.Takes N) {x : Name V → Nat} (sol : R.T.Solves (R.glue N) x) :
    R.shared.Fine R.T R.isSharedPort (x ∘ inShared)
    ∧ (∀ s ∈ N.sites, R.site.Fine R.T R.isSitePort (x ∘ inSite s.1))
    ∧ ∀ t ∈ N.ties.zipIdx, (R.tie t.1.signs).Fine R.T (fun _ => false) (x ∘ inTie t.2 t.1.scope) := by
  obtain ⟨isShared, isSite, isTie⟩ := are_copies R N
  have ofShared := holds.sound.1.2.2
  have ofSite := holds.sound.2.1.2.2
  have ofTie := fun (t : Tie V × Nat) (ht : t ∈ N.ties.zipIdx) =>
    (takes.ties _ (List.fst_mem_of_mem_zipIdx ht)).1
  refine ⟨fine_of_solves sol isShared fun i hi => forall_copies.2 ⟨?_, ?_, ?_⟩,
    fun s hs => fine_of_solves sol (isSite s hs) fun i hi => forall_copies.2 ⟨?_, ?_, ?_⟩,
    fun t ht => fine_of_solves sol (isTie t ht) fun i _ => forall_copies.2 ⟨?_, ?_, ?_⟩⟩
  · intro r hr; have := ofShared r hr; cases r <;> simp_all only [inShared] <;> grind
  · intro _ _ r hr e
    simp only [isSharedPort, List.any_cons, Bool.or_eq_false_iff, decide_eq_false_iff_not] at hi
    cases r <;> cases e; exact absurd hr hi.1
  · intro t ht r hr e
    simp only [isSharedPort, List.any_cons, Bool.or_eq_false_iff, List.any_eq_false, List.forall_mem_map] at hi
    have unnamed := hi.2 _ (ofTie t ht).mem
    have sound := (ofTie t ht).sound.2.2 r hr
    have := (takes.valid.shape _ (List.fst_mem_of_mem_zipIdx ht)).2
    cases r with
    | shared k => cases e; exact absurd (decide_eq_true hr) unnamed
    | own k => cases e
    | port p k =>
      have : p < t.1.scope.length := by simp only [Bool.and_eq_true, decide_eq_true_eq] at sound; omega
      simp [inTie, inShared, this] at e
  · intro r _ e; cases r <;> cases e
  · intro _ _ r hr e
    have := ofSite r hr
    cases r with
    | shared k => cases e
    | own k => obtain ⟨h, rfl⟩ := Name.site.inj e; exact ⟨rfl, rfl, congrArg inSite h⟩
    | port p k => simp at this
  · intro t ht r hr e
    simp only [isSitePort, List.any_eq_false, Bool.not_eq_true] at hi
    have := hi _ (ofTie t ht).mem r hr
    cases r <;> simp only [inTie, inSite] at e <;> grind
  · intro r _ e; cases r <;> cases e
  · intro _ _ r _ e; cases r <;> cases e
  · intro u hu r _ e
    rw [List.mem_zipIdx_iff_getElem?] at ht hu
    cases r with
    | shared k => cases e
    | own k =>
      obtain ⟨h, rfl⟩ := Name.tie.inj e
      obtain rfl : u = t := Prod.ext (by grind) h
      exact ⟨rfl, rfl, rfl⟩
    | port p k => simp only [inTie] at e; split at e <;> cases e

theorem around (holds : R.Holds) (takes : R.Takes N) {x : Name V → Nat} (sol : R.T.Solves (R.glue N) x)
    (j : Nat) {scope : List V} (h : ∀ v ∈ scope, v ∈ N.sites.map (·.1)) :
    R.Around scope.length (x ∘ inTie j scope) := by
  obtain ⟨shared, sites, _⟩ := all_fine holds takes sol
  refine ⟨fun _ => sol.range _, ?_, ?_, fun p hp => ?_⟩
  · rw [← sol.pins]; simp [Scheme.glue, inTie]
  · rwa [show (x ∘ inTie j scope) ∘ asShared = x ∘ inShared by funext r; cases r <;> rfl]
  · obtain ⟨s, hs, e⟩ := List.mem_map.1 (h _ (List.getElem_mem hp))
    rw [show (x ∘ inTie j scope) ∘ asPort p = x ∘ inSite s.1 by
      funext r; cases r <;> simp [asPort, inTie, inSite, hp, e]]
    exact sites s hs

theorem read_scope (x : Name V → Nat) (j : Nat) (scope : List V) :
    (List.range scope.length).map (R.read (x ∘ inTie j scope))
    = scope.map fun v => R.read (x ∘ inTie 0 [v]) 0 := by
  refine List.ext_getElem (by simp) fun p _ hp => ?_
  rw [List.length_map] at hp
  simp [read, seen, Function.comp_def, inTie, hp]

/-- Mend the ties on forbidden rows one by one. Each costs `price` at most. -/
theorem mended {a : V → Nat} {z : Nat} {price : Int} {u : Nat → Int} {d : Nat} (range : ∀ v, a v < d)
    (hz : z < d) (free : 0 ≤ price) (cheap : ∀ b < d, u z ≤ u b + price) {sites : List V}
    (nodup : sites.Nodup) (isBad : Tie V → Bool) (ties : List (Tie V))
    (some : ∀ t ∈ ties, isBad t → t.scope ≠ []) :
    ∃ b : V → Nat, (∀ v, b v = a v ∨ b v = z) ∧ (∀ t ∈ ties, isBad t → z ∈ t.scope.map b)
      ∧ sumOf sites (u ∘ b) ≤ sumOf sites (u ∘ a) + sumOf ties fun t => bif isBad t then price else 0 := by
  induction ties with
  | nil => exact ⟨a, fun _ => .inl rfl, by simp, by simp⟩
  | cons t ties ih =>
    simp only [List.forall_mem_cons, sumOf_cons] at *
    obtain ⟨b, near, good, cost⟩ := ih some.2
    cases bad : isBad t
    · exact ⟨b, near, ⟨by simp, good⟩, by simpa⟩
    obtain ⟨v, hv⟩ := List.exists_mem_of_ne_nil _ (some.1 bad)
    refine ⟨fun w => if w = v then z else b w, by grind, ⟨by grind, by grind⟩, ?_⟩
    have : ∀ l : List V, l.Nodup → sumOf l (u ∘ fun w => if w = v then z else b w)
        ≤ sumOf l (u ∘ b) + if v ∈ l then price else 0 := by
      have := cheap (b v) (by grind)
      intro l; induction l <;> simp <;> grind
    have := this sites nodup
    simp only [cond_true]; split at this <;> omega

theorem backward (holds : R.Holds) (takes : R.Takes N) : R.T.Yes (R.glue N) → R.S.Yes N := by
  rintro ⟨x, sol⟩
  obtain ⟨values, _, scale, pins, content⟩ := holds.plain
  have solves : ∀ a : V → Nat, (∀ v, a v < R.S.values) → R.S.Allows N.ties a →
      R.S.sign * R.S.count N.sites N.ties a ≤ R.S.sign * N.k → R.S.Yes N := fun a range allows bound =>
    ⟨a, range, allows, by simpa [pins] using takes.valid.pinned.1, fun _ _ => .inl (content _ (range _)), bound⟩
  generalize ha : (fun v => R.read (x ∘ inTie 0 [v]) 0) = a
  have range : ∀ v, a v < R.S.values := fun _ => ha ▸ Nat.mod_lt _ values
  have nothing : ∀ y, Gadget.Fine ⟨[], [], 0⟩ R.T (fun _ => false) y ∧ Gadget.cost ⟨[], [], 0⟩ R.T y = 0 := by
    simp [Gadget.Fine, Form.Allows, Gadget.inner, Gadget.cost, Form.count, Gadget.sites]
  have toShared : ∀ j (scope : List V), (x ∘ inTie j scope) ∘ asShared = x ∘ inShared :=
    fun _ _ => by funext r; cases r <;> rfl
  have toSite : ∀ j (scope : List V) p (hp : p < scope.length),
      (x ∘ inTie j scope) ∘ asPort p = x ∘ inSite scope[p] :=
    fun _ _ _ hp => by funext r; cases r <;> simp [asPort, inTie, inSite, hp]
  have shared : R.shared.budget ≤ R.shared.cost R.T (x ∘ inShared) := by
    simpa [toShared, nothing] using
      pays_sound holds.sharedPays (around holds takes sol 0 (scope := []) (by simp)) (nothing _).1
  have site : ∀ s ∈ N.sites, s.2 * R.siteDue (a s.1) ≤ s.2 * R.site.cost R.T (x ∘ inSite s.1) := by
    refine fun s hs => Int.mul_le_mul_of_nonneg_left ?_ (takes.sites s hs).nonneg
    simpa [toSite, nothing, ← ha] using pays_sound holds.sitePays
      (around holds takes sol 0 (scope := [s.1]) (by simpa using ⟨_, hs⟩)) (nothing _).1
  have paid := fun (t : Tie V × Nat) (ht : t ∈ N.ties.zipIdx) {p q : Int} {due : List Nat → Option Int}
      (h : R.pays t.1.scope.length (R.tie t.1.signs) (R.order t.1.signs) p q due) =>
    pays_sound h (around holds takes sol t.2 (takes.valid.scope _ (List.fst_mem_of_mem_zipIdx ht)))
      ((all_fine holds takes sol).2.2 t ht)
  simp only [read_scope, ha, toShared] at paid
  let owed := fun t : Tie V =>
    bif R.S.allowed t.signs (t.scope.map a) then R.S.sign * R.S.ofTie t.signs (t.scope.map a) else R.penalty
  have tie : ∀ t ∈ N.ties.zipIdx, (R.S.allowed t.1.signs (t.1.scope.map a) ∨ R.isExcused t.1.signs)
      ∧ t.1.weight * ((R.tie t.1.signs).budget + R.scale * owed t.1)
        ≤ t.1.weight * (R.tie t.1.signs).cost R.T (x ∘ inTie t.2 t.1.scope) := by
    intro t ht
    have m := List.fst_mem_of_mem_zipIdx ht
    obtain ⟨c, e, le⟩ := paid t ht ((takes.valid.shape _ m).2 ▸ (takes.ties _ m).1.pays)
    simp only [Int.zero_mul, sumOf_zero, Int.zero_add] at le
    refine ⟨by grind, Int.mul_le_mul_of_nonneg_left ?_ (takes.ties _ m).2.nonneg⟩
    simp only [owed]
    cases h : R.S.allowed t.1.signs (t.1.scope.map a) <;> cases k : R.isExcused t.1.signs <;>
      simp only [h, k, cond_true, cond_false, tieDue] at e ⊢ <;> cases e <;> exact le
  have numbered : ∀ t ∈ N.ties, ∃ j, (t, j) ∈ N.ties.zipIdx := fun t ht =>
    (List.getElem?_of_mem ht).imp fun _ h => List.mem_zipIdx_iff_getElem?.2 h
  have excused : ∀ t ∈ N.ties, R.S.allowed t.signs (t.scope.map a) ∨ R.isExcused t.signs := fun t ht =>
    (numbered t ht).elim fun _ m => (tie _ m).1
  rcases holds.signs.2.2 with one | ⟨_, zero, strict⟩
  case inr => exact solves a range (by simpa [isExcused, strict, Form.Allows] using excused) (by simp [zero])
  have within := sol.bound
  rw [cost_glue takes, k_glue holds, one, Int.one_mul] at within
  have sites := sumOf_le site
  have ties := sumOf_le fun t ht => (tie t ht).2
  have dues := sum_dues takes a owed
  rw [← sumOf_zipIdx N.ties] at dues
  have met : R.S.sign * sumOf N.sites (fun s => weigh R.S.weighsSites s.2 * R.S.ofSite (a s.1))
      + sumOf N.ties (fun t => t.weight * owed t) - R.S.sign * N.k ≤ 0 :=
    Int.le_of_mul_le_mul_left (by omega) scale
  have affordable := holds.affordable
  cases excuse : R.excuse with
  | impossible =>
    have allows : R.S.Allows N.ties a := by simpa [isExcused, excuse, Form.Allows] using excused
    refine solves a range allows ?_
    rw [sumOf_congr (l := N.ties) (g := fun t => t.weight * (R.S.sign * R.S.ofTie t.signs (t.scope.map a)))
      fun t ht => by simp [owed, allows t ht], sum_owed takes] at met
    rw [Form.count, Int.mul_add]; omega
  | noSlack =>
    have zero : R.S.sign = 0 := by simpa [isAffordable, excuse] using affordable
    have none : ∀ t, owed t = 0 := by simp [owed, zero, penalty, excuse]
    refine solves a range (fun t ht => ?_) (by simp [zero])
    simp only [none, zero, Int.mul_zero, Int.zero_mul, sumOf_zero, Int.add_zero, Int.sub_zero] at dues ties tie
    have exactSites := sumOf_tight site (by omega)
    obtain ⟨j, m⟩ := numbered t ht
    have exactTie := sumOf_tight (fun t ht => (tie t ht).2) (by omega) _ m
    obtain ⟨c, e, le⟩ := paid _ m ((takes.valid.shape _ ht).2 ▸ (takes.ties _ ht).1.overpays excuse)
    rw [sumOf_congr (g := fun _ => R.site.budget) fun p hp => by
      rw [List.mem_range] at hp
      obtain ⟨s, hs, e⟩ := List.mem_map.1 (takes.valid.scope t ht _ (List.getElem_mem hp))
      simpa [toSite _ _ _ hp, ← e, (takes.sites s hs).one (by simp [excuse]), siteDue, zero]
        using exactSites s hs] at le
    simp only [(takes.ties t ht).2.one (by simp [excuse]), Int.one_mul] at exactTie le
    cases e
    cases h : R.S.allowed t.signs (t.scope.map a)
    · simp only [h, cond_false] at le; omega
    · rfl
  | repair z price =>
    simp only [isAffordable, excuse, decide_eq_true_eq] at affordable
    have mends : ∀ b : V → Nat, (∀ v, b v < R.S.values) → ∀ t ∈ N.ties, R.S.ofTie t.signs (t.scope.map b) = 0
        ∧ (z ∈ t.scope.map b → R.S.allowed t.signs (t.scope.map b)) := fun b range t ht => by
      have := (takes.ties t ht).1.mends
      simp only [Rule.mends, excuse, List.all_eq_true] at this
      have := this _ (row_mem takes.valid range ht)
      grind
    obtain ⟨b, near, good, cost⟩ := mended (u := fun b => R.S.sign * R.S.ofSite b) range affordable.1
      affordable.2.1 affordable.2.2 takes.valid.nodup (fun t => !R.S.allowed t.signs (t.scope.map a)) N.ties
      fun t ht bad empty => by
        have := excused t ht
        have length := (takes.valid.shape t ht).2
        simp only [isExcused, excuse] at this
        rw [empty] at length
        simp [List.eq_nil_of_length_eq_zero length.symm] at this bad
        simp [this] at bad
    have inRange : ∀ v, b v < R.S.values := fun v => by rcases near v with h | h <;> simp [h, range, affordable.1]
    refine solves b inRange (fun t ht => ?_) ?_
    · by_cases h : z ∈ t.scope.map b
      · exact (mends b inRange t ht).2 h
      · rw [List.map_congr_left (g := a) fun v hv =>
          (near v).resolve_right fun e => h (List.mem_map.2 ⟨v, hv, e⟩)]
        simpa using mt (good t ht) h
    have unweighted : ∀ c : V → Nat, sumOf N.sites (fun s => weigh R.S.weighsSites s.2 * R.S.ofSite (c s.1))
        = sumOf N.sites fun s => R.S.ofSite (c s.1) := fun c => sumOf_congr fun s hs => by
      simp [(takes.sites s hs).one (by simp [excuse]), weigh]
    rw [unweighted, sumOf_congr (l := N.ties)
      (g := fun t => bif !R.S.allowed t.signs (t.scope.map a) then price else 0) fun t ht => by
        cases h : R.S.allowed t.signs (t.scope.map a) <;>
          simp [owed, h, (mends a range t ht).1, penalty, excuse, (takes.ties t ht).2.one]] at met
    rw [Form.count, unweighted, sumOf_congr (l := N.ties) (g := fun _ => 0) fun t ht => by
      simp [(mends b inRange t ht).1]]
    simp only [sumOf_map, Function.comp_apply, sumOf_mul, sumOf_zero, Int.add_zero] at cost ⊢
    omega

theorem glue_valid (holds : R.Holds) (takes : R.Takes N) : R.T.Valid (R.glue N) := by
  obtain ⟨isShared, isSite, isTie⟩ := are_copies R N
  have ofTie := fun (t : Tie V × Nat) (ht : t ∈ N.ties.zipIdx) =>
    (takes.ties _ (List.fst_mem_of_mem_zipIdx ht)).1.sound
  have own : ∀ c ∈ R.copies N, ∀ i ∈ c.gadget.own.map (·.1), c.name (.own i) ∈ (R.glue N).sites.map (·.1) := by
    simp only [List.forall_mem_map]
    exact (forall_sites (P := fun s => s.1 ∈ _)).1 fun _ h => List.mem_map_of_mem h
  refine ⟨?_, forall_ties.2 ?_, forall_ties.2 ?_, ?_, ?_⟩
  · simp only [Scheme.glue, List.map_flatMap, List.map_map, List.Nodup, List.pairwise_flatMap,
      List.pairwise_map, List.forall_mem_map, Function.comp_apply]
    have apart : ∀ {g b n}, R.Sound g b n → g.own.Pairwise (·.1 ≠ ·.1) := fun h => List.pairwise_map.1 h.1
    refine ⟨forall_copies.2 ⟨(apart holds.sound.1).imp (by simp [inShared]),
      fun _ _ => (apart holds.sound.2.1).imp (by simp [inSite]),
      fun t ht => (apart (ofTie t ht)).imp (by simp [inTie])⟩, ?_⟩
    simp only [Scheme.copies, List.pairwise_cons, List.pairwise_append, List.pairwise_map,
      List.forall_mem_append, List.forall_mem_map]
    have numbers : N.ties.zipIdx.Pairwise (·.2 ≠ ·.2) :=
      List.pairwise_map.1 (by rw [List.zipIdx_map_snd]; exact List.nodup_range')
    exact ⟨by simp [inShared, inSite, inTie], (List.pairwise_map.1 takes.valid.nodup).imp (by grind [inSite]),
      numbers.imp (by grind [inTie]), by simp [inSite, inTie]⟩
  · simp only [List.length_map]
    exact forall_copies.2 ⟨holds.sound.1.2.1, fun _ _ => holds.sound.2.1.2.1, fun t ht => (ofTie t ht).2.1⟩
  · suffices ∀ c ∈ R.copies N, ∀ r ∈ c.gadget.refs, c.name r ∈ (R.glue N).sites.map (·.1) from
      fun c hc t ht => List.forall_mem_map.2 fun r hr => this c hc r (List.mem_flatMap.2 ⟨t, ht, hr⟩)
    refine forall_copies.2 ⟨fun r hr => ?_, fun s hs r hr => ?_, fun t ht r hr => ?_⟩
    · have := holds.sound.1.2.2 r hr
      cases r <;> simp only [Bool.and_eq_true, decide_eq_true_eq, Nat.not_lt_zero, false_and, reduceCtorEq] at this
      exact own _ isShared _ this
    · have := holds.sound.2.1.2.2 r hr
      cases r <;> simp only [Bool.and_eq_true, decide_eq_true_eq, Nat.not_lt_zero, false_and] at this
      · exact own _ isShared _ this.2
      · exact own _ (isSite s hs) _ this
    · have := (ofTie t ht).2.2 r hr
      have m := List.fst_mem_of_mem_zipIdx ht
      cases r <;> simp only [Bool.and_eq_true, decide_eq_true_eq, ← (takes.valid.shape _ m).2] at this
      · exact own _ isShared _ this.2
      · exact own _ (isTie t ht) _ this
      · obtain ⟨s, hs, e⟩ := List.mem_map.1 (takes.valid.scope _ m _ (List.getElem_mem this.1))
        simpa only [inTie, List.getElem?_eq_getElem this.1, inSite, e] using own _ (isSite s hs) _ this.2
  · simpa [Scheme.glue] using congrArg List.length holds.sharedEncodes.2.2.2
  · exact List.forall_mem_map.2 fun i hi => own _ isShared i (holds.sound.2.2 i hi)

/-- The gluing theorem. -/
theorem glue_correct (holds : R.Holds) (admits : R.Admits N) (alone : R.leansOnTies = false) :
    R.T.Valid (R.glue N) ∧ (R.S.Yes N ↔ R.T.Yes (R.glue N)) :=
  have takes : R.Takes N := ⟨admits, by simp [alone]⟩
  ⟨glue_valid holds takes, forward holds takes, backward holds takes⟩

/-- The same without the unused sites, if a site can be free and is never a gain. -/
theorem glue_used_correct (holds : R.Holds) (admits : R.Admits N)
    (idle : (∃ z < R.S.values, R.S.sign * R.S.ofSite z = 0) ∧ ∀ a < R.S.values, 0 ≤ R.S.sign * R.S.ofSite a) :
    R.T.Valid (R.glue N.withoutUnused) ∧ (R.S.Yes N ↔ R.T.Yes (R.glue N.withoutUnused)) := by
  obtain ⟨⟨z, hz, free⟩, dear⟩ := idle
  obtain ⟨_, _, _, pins, content⟩ := holds.plain
  have valid := admits.valid
  have unpinned : N.pinned = [] := by simpa [pins] using valid.pinned.1
  have takes : R.Takes N.withoutUnused := by
    refine ⟨⟨⟨valid.nodup.sublist (List.filter_sublist.map _), valid.shape, fun t ht v hv => ?_,
      by simp [Net.withoutUnused, unpinned, pins]⟩, admits.ties,
      fun s hs => admits.sites s (List.mem_filter.1 hs).1⟩, fun _ s hs => by simpa [Net.withoutUnused] using (List.mem_filter.1 hs).2⟩
    obtain ⟨s, hs, rfl⟩ := List.mem_map.1 (valid.scope t ht v hv)
    exact List.mem_map_of_mem (List.mem_filter.2 ⟨hs, by simpa using ⟨t, ht, hv⟩⟩)
  refine ⟨glue_valid holds takes, Iff.trans ?_ ⟨forward holds takes, backward holds takes⟩⟩
  let isUsed := fun v => N.ties.any fun t => v ∈ t.scope
  have filtered : ∀ (l : List (V × Int)) (f : V × Int → Int),
      sumOf (l.filter fun s => isUsed s.1) f = sumOf l fun s => bif isUsed s.1 then f s else 0 := by
    intro l f
    induction l with
    | nil => rfl
    | cons s l ih => cases h : isUsed s.1 <;> simp [h, ih]
  have count : ∀ x, R.S.sign * R.S.count N.withoutUnused.sites N.ties x = sumOf N.sites (fun s =>
      R.S.sign * bif isUsed s.1 then weigh R.S.weighsSites s.2 * R.S.ofSite (x s.1) else 0)
      + R.S.sign * R.S.count [] N.ties x := fun x => by
    simp only [Form.count, sumOf_mul, ← filtered, Int.mul_add, sumOf_nil, Int.zero_add]; rfl
  constructor
  · rintro ⟨x, sol⟩
    refine ⟨x, sol.range, sol.allows, sol.pins, fun _ _ => .inl (content _ (sol.range _)), Int.le_trans ?_ sol.bound⟩
    refine Int.le_trans (Int.le_of_eq (count x)) ?_
    simp only [Form.count, Int.mul_add, sumOf_nil, Int.zero_add, ← sumOf_mul N.sites]
    refine Int.add_le_add_right (sumOf_le fun s hs => ?_) _
    have := Int.mul_nonneg (admits.sites s hs).nonneg (dear _ (sol.range s.1))
    rw [(admits.sites s hs).weigh]
    cases isUsed s.1 <;> simp only [cond_true, cond_false] <;> grind
  · rintro ⟨x, sol⟩
    let y := fun v => bif isUsed v then x v else z
    have range : ∀ v, y v < R.S.values := fun v => by cases h : isUsed v <;> simp [y, h, hz, sol.range]
    have row : ∀ t ∈ N.ties, t.scope.map y = t.scope.map x := fun t ht => List.map_congr_left fun v hv => by
      simp only [y, show isUsed v = true from List.any_eq_true.2 ⟨t, ht, decide_eq_true hv⟩, cond_true]
    refine ⟨y, range, fun t ht => row t ht ▸ sol.allows t ht, by simp [unpinned, pins],
      fun _ _ => .inl (content _ (range _)), Int.le_trans (Int.le_of_eq (Eq.trans ?_ (count x).symm)) sol.bound⟩
    simp only [Form.count, Int.mul_add, sumOf_nil, Int.zero_add, ← sumOf_mul N.sites]
    congr 1
    · exact sumOf_congr fun s _ => by cases h : isUsed s.1 <;> simp only [y, h, cond_true, cond_false]; grind
    · exact congrArg _ (sumOf_congr fun t ht => by rw [row t ht])

end Rule
