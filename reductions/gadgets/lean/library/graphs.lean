/-! Problems on graphs, as forms. -/

structure GraphForm where
  values : Nat
  sign : Int
  allowed : Nat → Nat → Bool
  ofVertex : Nat → Int
  ofEdge : Nat → Nat → Int
  weighsVertices : Bool
  weighsEdges : Bool
  pins : Nat
  content : Nat → Bool
  serves : Nat → Nat → Bool

def Graph.names (G : Graph V) : List V := G.vertices.map (·.1)

def isIn (S : List V) (v : V) : Nat := if v ∈ S then 1 else 0

theorem isIn_eq (S : List V) (v : V) : isIn S v = 1 ↔ v ∈ S := by grind [isIn]

theorem map_isIn (S l : List V) : l.map (isIn S) = l.map fun v => if v ∈ S then 1 else 0 := rfl

theorem exists_mem_map {α β : Type} (f : α → β) (l : List α) (P : β → Prop) :
    (∃ b ∈ l.map f, P b) ↔ ∃ a ∈ l, P (f a) := by grind

theorem length_eq_sum {S l : List V} (h : S.Sublist l) (nodup : l.Nodup) :
    (S.length : Int) = (l.map fun v => if v ∈ S then (1 : Int) else 0).sum := by
  induction h with
  | slnil => rfl
  | cons a h ih => have := mt (h.subset (a := a)) (List.nodup_cons.1 nodup).1; simp_all
  | @cons_cons S l a h ih =>
    rw [List.map_cons, List.map_congr_left (l := l) (g := fun v => if v ∈ S then (1 : Int) else 0) (by grind)]
    simp [← ih (List.nodup_cons.1 nodup).2, Int.add_comm]

namespace GraphForm

def toForm (F : GraphForm) : Form where
  values := F.values
  sign := F.sign
  admits := (· == [true, true])
  allowed _ row := F.allowed (row.headD 0) (row.tail.headD 0)
  ofSite := F.ofVertex
  ofTie _ row := F.ofEdge (row.headD 0) (row.tail.headD 0)
  weighsSites := F.weighsVertices
  weighsTies := F.weighsEdges
  pins := F.pins
  content := F.content
  serves := F.serves

def Valid (F : GraphForm) (G : Graph V) : Prop :=
  G.names.Nodup ∧ (∀ e ∈ G.edges, e.u ∈ G.names ∧ e.v ∈ G.names)
    ∧ G.pinned.length = F.pins ∧ ∀ v ∈ G.pinned, v ∈ G.names

def Solves (F : GraphForm) (G : Graph V) (x : V → Nat) : Prop :=
  (∀ e ∈ G.edges, F.allowed (x e.u) (x e.v))
    ∧ (F.pins = 0 ∨ G.pinned.map x = List.range F.pins)
    ∧ (∀ v ∈ G.vertices, F.content (x v.1) ∨ ∃ e ∈ G.edges,
      e.u = v.1 ∧ F.serves (x v.1) (x e.v) ∨ e.v = v.1 ∧ F.serves (x v.1) (x e.u))
    ∧ F.sign * ((G.vertices.map fun v => weigh F.weighsVertices v.2 * F.ofVertex (x v.1)).sum
      + (G.edges.map fun e => weigh F.weighsEdges e.weight * F.ofEdge (x e.u) (x e.v)).sum) ≤ F.sign * G.k

variable {F : GraphForm} {G : Graph V}

theorem valid_iff : F.toForm.Valid G.toNet ↔ F.Valid G := by
  constructor
  · exact fun h => ⟨h.nodup, fun e he =>
      have := h.scope _ (List.mem_map_of_mem he); ⟨this _ (by simp), this _ (by simp)⟩, h.pinned⟩
  · exact fun h => ⟨h.1, List.forall_mem_map.2 fun _ _ => ⟨rfl, rfl⟩,
      List.forall_mem_map.2 fun e he => by simpa [Graph.names, Graph.toNet] using h.2.1 e he, h.2.2⟩

theorem valid_toNet (h : F.Valid G) : F.toForm.Valid G.toNet := valid_iff.2 h

theorem solves_toNet (valid : F.Valid G) {x : V → Nat} :
    F.toForm.Solves G.toNet x ↔ (∀ v, x v < F.values) ∧ F.Solves G x := by
  have allows : F.toForm.Allows G.toNet.ties x ↔ ∀ e ∈ G.edges, F.allowed (x e.u) (x e.v) :=
    List.forall_mem_map
  have pins : G.pinned.map x = List.range F.pins ↔ (F.pins = 0 ∨ G.pinned.map x = List.range F.pins) :=
    ⟨.inr, fun h => h.elim (fun e => by simpa [e] using valid.2.2.1) id⟩
  have served : ∀ v, F.toForm.Served G.toNet.ties x v ↔ (F.content (x v) ∨ ∃ e ∈ G.edges,
      e.u = v ∧ F.serves (x v) (x e.v) ∨ e.v = v ∧ F.serves (x v) (x e.u)) := fun v => by
    simp only [Form.Served, Joins, Graph.toNet, exists_mem_map, toForm]; grind
  have count : F.toForm.count G.toNet.sites G.toNet.ties x
      = (G.vertices.map fun v => weigh F.weighsVertices v.2 * F.ofVertex (x v.1)).sum
      + (G.edges.map fun e => weigh F.weighsEdges e.weight * F.ofEdge (x e.u) (x e.v)).sum := by
    simp only [Form.count, Graph.toNet, sumOf_map]; rfl
  exact ⟨fun h => ⟨h.range, allows.1 h.allows, pins.1 h.pins, fun v hv => (served _).1 (h.served v hv), count ▸ h.bound⟩,
    fun ⟨r, a, p, s, b⟩ => ⟨r, allows.2 a, pins.2 p, fun v hv => (served _).2 (s v hv), count ▸ b⟩⟩

theorem yes_iff_colours (valid : F.Valid G) :
    F.toForm.Yes G.toNet ↔ ∃ x : V → Nat, (∀ v, x v < F.values) ∧ F.Solves G x :=
  exists_congr fun _ => solves_toNet valid

theorem yes_iff_sets (valid : F.Valid G) (two : F.values = 2) :
    F.toForm.Yes G.toNet ↔ ∃ S : List V, S.Sublist G.names ∧ F.Solves G (isIn S) := by
  have range : ∀ S (v : V), isIn S v < F.values := by grind [isIn]
  refine ⟨fun ⟨x, h⟩ => ⟨G.names.filter (x · = 1), List.filter_sublist, ((solves_toNet valid).1 ?_).2⟩,
    fun ⟨S, _, h⟩ => ⟨_, (solves_toNet valid).2 ⟨range S, h⟩⟩⟩
  refine h.congr (valid_toNet valid) (range _) fun v (hv : v ∈ G.names) => ?_
  have : x v < F.values := h.range v
  grind [isIn]

theorem toNet_toGraph {N : Net V} (valid : F.toForm.Valid N) : N.toGraph.toNet = N := by
  have shape := valid.shape
  obtain ⟨sites, ties, pinned, k⟩ := N
  simp only [Net.toGraph, Graph.toNet, Net.mk.injEq, true_and, and_true] at shape ⊢
  clear valid
  induction ties with
  | nil => rfl
  | cons t ties ih =>
    simp only [List.forall_mem_cons] at shape
    obtain ⟨scope, signs, weight⟩ := t
    obtain rfl : signs = [true, true] := eq_of_beq shape.1.1
    match scope, shape.1.2 with
    | [u, v], _ => simpa [Tie.toEdge] using ih shape.2

theorem forall_merged {P : V → V → Prop} (both : ∀ u v, P u v → P v u) :
    (∀ e ∈ G.merged.edges, P e.u e.v) ↔ ∀ e ∈ G.edges, P e.u e.v := by
  have add : ∀ e (l : List (WeightedEdge V)), (∀ f ∈ addEdge e l, P f.u f.v) ↔ P e.u e.v ∧ ∀ f ∈ l, P f.u f.v := by
    intro e l
    induction l with
    | nil => simp [addEdge]
    | cons g l ih =>
      have := both e.u e.v
      have := both e.v e.u
      simp only [addEdge]; split <;> simp only [List.forall_mem_cons, ih] <;> grind only
  simp only [Graph.merged]
  induction G.edges <;> simp_all

theorem sum_merged {f : V → V → Int} (both : ∀ u v, f u v = f v u) :
    (G.merged.edges.map fun e => e.weight * f e.u e.v).sum = (G.edges.map fun e => e.weight * f e.u e.v).sum := by
  have add : ∀ e (l : List (WeightedEdge V)), ((addEdge e l).map fun e => e.weight * f e.u e.v).sum
      = e.weight * f e.u e.v + (l.map fun e => e.weight * f e.u e.v).sum := by
    intro e l
    induction l with
    | nil => rfl
    | cons g l ih => simp only [addEdge]; split <;> simp only [List.map_cons, List.sum_cons, ih] <;> grind
  simp only [Graph.merged]
  induction G.edges <;> simp_all

theorem built {N : Net V} (valid : F.toForm.Valid N) :
    F.Valid N.toGraph ∧ (F.toForm.Yes N ↔ F.toForm.Yes N.toGraph.toNet) := by
  rw [← valid_iff, toNet_toGraph valid]; exact ⟨valid, .rfl⟩

theorem built_merged {N : Net V} (valid : F.toForm.Valid N) (fits : F.weighsEdges ∧ ∀ a < F.values,
    ∀ b < F.values, F.allowed a b = F.allowed b a ∧ F.ofEdge a b = F.ofEdge b a) :
    F.Valid N.toGraph.merged ∧ (F.toForm.Yes N ↔ F.toForm.Yes N.toGraph.merged.toNet) := by
  obtain ⟨before, same⟩ := built valid
  generalize N.toGraph = G at *
  have after : F.Valid G.merged := ⟨before.1,
    (forall_merged (P := fun u v => u ∈ G.names ∧ v ∈ G.names) fun _ _ => And.symm).2 before.2.1, before.2.2⟩
  rw [same, yes_iff_colours before, yes_iff_colours after]
  refine ⟨after, exists_congr fun x => and_congr_right fun range => Iff.symm ?_⟩
  have both := fun u v => fits.2 _ (range u) _ (range v)
  refine and_congr (forall_merged (P := fun u v => F.allowed (x u) (x v)) fun u v => (both u v).1 ▸ id)
    (and_congr .rfl (and_congr (forall₂_congr fun w _ => or_congr .rfl ?_) ?_))
  · simpa only [Classical.not_forall, Classical.not_not, exists_prop] using not_congr (forall_merged (G := G)
      (P := fun u v => ¬(u = w.1 ∧ F.serves (x w.1) (x v) ∨ v = w.1 ∧ F.serves (x w.1) (x u)))
      fun _ _ => mt Or.symm)
  · simp only [fits.1, weigh, ↓reduceIte, sum_merged (f := fun u v => F.ofEdge (x u) (x v)) fun u v => (both u v).2]
    rfl

end GraphForm

theorem Rule.admits_graph {R : Rule} {G : Graph V} (valid : R.S.Valid G.toNet) (tie : R.TieHolds [true, true])
    (edges : ∀ e ∈ G.edges, R.Carries R.S.weighsTies e.weight)
    (vertices : ∀ v ∈ G.vertices, R.Carries R.S.weighsSites v.2) : R.Admits G.toNet :=
  ⟨valid, List.forall_mem_map.2 fun e he => ⟨tie, edges e he⟩, vertices⟩
