/-! Problems on clauses, as forms. -/

structure FormulaForm where
  sign : Int
  width : Nat
  allowed : List Bool → Bool
  ofClause : List Bool → Int
  weighs : Bool

theorem once_facts {width : Nat} {α : Type} (f : List Bool → α) (value : V → Bool)
    (idle : ∀ l m b, l.length + m.length < width → b ∈ l → f (l ++ b :: m) = f (l ++ m))
    (seen rest : List (Literal V)) (short : seen.length + rest.length ≤ width) :
    f (truths value (once seen rest)) = f (truths value (seen ++ rest)) := by
  induction rest generalizing seen with
  | nil => simp [once]
  | cons l rest ih =>
    rw [once, ih _ (by grind)]
    split
    · simp only [truths, List.map_append, List.map_cons]
      exact (idle _ _ _ (by grind) (List.mem_map.2 ⟨l, ‹_›, rfl⟩)).symm
    · simp

theorem once_sublist (seen rest : List (Literal V)) : (once seen rest).Sublist (seen ++ rest) := by
  induction rest generalizing seen with
  | nil => simp [once]
  | cons l rest ih => refine (ih _).trans ?_; split <;> simp

theorem mem_truth_rows (l : List Bool) : l ∈ rows [true, false] l.length := mem_rows (by simp)

namespace FormulaForm

def toForm (F : FormulaForm) : Form where
  values := 2
  sign := F.sign
  admits := (·.length ≤ F.width)
  allowed signs row := F.allowed (List.zipWith (fun a sign => (a == 1) == sign) row signs)
  ofSite _ := 0
  ofTie signs row := F.ofClause (List.zipWith (fun a sign => (a == 1) == sign) row signs)
  weighsSites := true
  weighsTies := F.weighs
  pins := 0
  content _ := true
  serves _ _ := false

def Valid (F : FormulaForm) (I : Formula V) : Prop :=
  I.vars.Nodup ∧ ∀ c ∈ I.clauses, c.1.length ≤ F.width ∧ ∀ l ∈ c.1, l.var ∈ I.vars

def Solves (F : FormulaForm) (I : Formula V) (value : V → Bool) : Prop :=
  (∀ c ∈ I.clauses, F.allowed (truths value c.1))
    ∧ F.sign * (I.clauses.map fun c => weigh F.weighs c.2 * F.ofClause (truths value c.1)).sum ≤ F.sign * I.k

variable {F : FormulaForm} {I : Formula V}

theorem valid_toNet (h : F.Valid I) : F.toForm.Valid I.toNet := by
  have names : I.toNet.sites.map (·.1) = I.vars := by simp [Formula.toNet, Function.comp_def]
  exact ⟨names ▸ h.1, List.forall_mem_map.2 fun c hc => by simpa [toForm] using (h.2 c hc).1,
    List.forall_mem_map.2 fun c hc => List.forall_mem_map.2 (names ▸ (h.2 c hc).2), rfl, nofun⟩

/-- It holds for any net whose ties are these clauses. -/
theorem yes_of_ties {N : Net V} (ties : N.ties = I.toNet.ties) (unpinned : N.pinned = []) (k : N.k = I.k) :
    F.toForm.Yes N ↔ ∃ value, F.Solves I value := by
  have row : ∀ (x : V → Nat) (c : List (Literal V)), List.zipWith (fun a sign => (a == 1) == sign)
      ((c.map (·.var)).map x) (c.map (·.isPositive)) = truths (x · == 1) c := by
    intro x c; induction c <;> simp_all [truths]
  have same : ∀ x, (F.toForm.Allows N.ties x ∧ F.sign * F.toForm.count N.sites N.ties x ≤ F.sign * N.k)
      ↔ F.Solves I (x · == 1) := fun x => by
    simp only [Form.Allows, Form.count, ties, k, Formula.toNet, List.forall_mem_map, sumOf_map, toForm, row,
      Int.mul_zero, sumOf_zero, Int.zero_add]
    rfl
  refine ⟨fun ⟨x, h⟩ => ⟨_, (same x).1 ⟨h.allows, h.bound⟩⟩, fun ⟨value, h⟩ => ?_⟩
  have back : (fun v => (value v).toNat == 1) = value := by funext v; cases value v <;> rfl
  have := (same fun v => (value v).toNat).2 (by rwa [back])
  exact ⟨_, fun v => Bool.toNat_lt _, this.1, by rw [unpinned]; rfl, fun _ _ => .inl rfl, this.2⟩

theorem yes_iff : F.toForm.Yes I.toNet ↔ ∃ value, F.Solves I value := yes_of_ties rfl rfl rfl

theorem built {N : Net V} (valid : F.toForm.Valid N) :
    F.Valid N.toFormula ∧ (F.toForm.Yes N ↔ F.toForm.Yes N.toFormula.toNet) := by
  have unzip : ∀ (scope : List V) (signs : List Bool), scope.length = signs.length →
      (List.zipWith Literal.mk scope signs).map (·.var) = scope
      ∧ (List.zipWith Literal.mk scope signs).map (·.isPositive) = signs := by
    intro scope
    induction scope with
    | nil => intro signs; cases signs <;> simp
    | cons v scope ih =>
      rintro (_ | ⟨sign, signs⟩) h
      · cases h
      · simp only [List.zipWith_cons_cons, List.map_cons, ih signs (Nat.succ.inj h), and_self]
  refine ⟨⟨valid.nodup, List.forall_mem_map.2 fun t ht => ⟨?_, fun l hl => valid.scope t ht _ ?_⟩⟩, ?_⟩
  · simpa [(valid.shape t ht).2, toForm] using (valid.shape t ht).1
  · rw [← (unzip _ _ (valid.shape t ht).2).1]; exact List.mem_map_of_mem hl
  · refine (yes_of_ties ?_ (List.eq_nil_of_length_eq_zero valid.pinned.1) rfl).trans yes_iff.symm
    simp only [Formula.toNet, Net.toFormula, List.map_map]
    refine (List.map_id _).symm.trans (List.map_congr_left fun t ht => ?_)
    simp only [Function.comp_apply, unzip _ _ (valid.shape t ht).2, id]

/-- A clause means the same without a literal that has the truth of an earlier one. -/
abbrev IgnoresRepeats (F : FormulaForm) : Prop :=
  ∀ n < F.width, ∀ k < F.width - n, ∀ l ∈ rows [true, false] n, ∀ m ∈ rows [true, false] k, ∀ b ∈ l,
    (bif F.allowed (l ++ b :: m) then some (F.ofClause (l ++ b :: m)) else none)
    = bif F.allowed (l ++ m) then some (F.ofClause (l ++ m)) else none

theorem without_repeats (valid : F.Valid I) (idle : F.IgnoresRepeats) :
    F.Valid I.withoutRepeats ∧ (F.toForm.Yes I.toNet ↔ F.toForm.Yes I.withoutRepeats.toNet) := by
  refine ⟨⟨valid.1, List.forall_mem_map.2 fun c hc => ⟨Nat.le_trans (once_sublist [] c.1).length_le (valid.2 c hc).1,
    fun l hl => (valid.2 c hc).2 l ((once_sublist [] c.1).subset hl)⟩⟩, ?_⟩
  rw [yes_iff, yes_iff]
  refine exists_congr fun value => ?_
  have same := fun c (hc : c ∈ I.clauses) =>
    once_facts (fun t => bif F.allowed t then some (F.ofClause t) else none) value (width := F.width)
      (fun l m b _ => idle _ (by omega) _ (by omega) l (mem_truth_rows l) m (mem_truth_rows m) b) [] c.1
      (by simpa using (valid.2 c hc).1)
  simp only [List.nil_append] at same
  simp only [Solves, Formula.withoutRepeats, List.forall_mem_map, List.map_map]
  refine (and_congr_right fun allowed => ?_).trans (and_congr (forall₂_congr fun c hc => ?_) .rfl)
  · rw [List.map_congr_left fun c hc => ?_]
    have := same c hc; have := allowed c hc; simp only [Function.comp_apply]; grind
  · have := same c hc; grind

end FormulaForm

/-- The clauses have `least` literals or more, and if `monotone` no negation. -/
def Formula.Fits (I : Formula V) (least : Nat) (monotone : Bool) : Prop :=
  ∀ c ∈ I.clauses, least ≤ c.1.length ∧ (monotone → ∀ l ∈ c.1, l.isPositive)

theorem Formula.Fits.withoutRepeats {I : Formula V} {monotone : Bool} (h : I.Fits 0 monotone) :
    I.withoutRepeats.Fits 0 monotone := List.forall_mem_map.2 fun c hc =>
  ⟨Nat.zero_le _, fun m l hl => (h c hc).2 m l ((once_sublist [] c.1).subset hl)⟩

def AllOf {α : Type} (P : α → Prop) : List α → Prop
  | [] => True
  | a :: l => P a ∧ AllOf P l

theorem AllOf.forall {α : Type} {P : α → Prop} {l : List α} (h : AllOf P l) : ∀ a ∈ l, P a := by
  induction l <;> simp_all [AllOf]

theorem Rule.admits_formula {R : Rule} {F : FormulaForm} {I : Formula V} {least : Nat} {monotone : Bool}
    (form : R.S = F.toForm) (valid : F.Valid I) (fits : I.Fits least monotone)
    (ties : ∀ signs ∈ R.ties.map (·.1), R.TieHolds signs)
    (listed : ∀ n ≤ F.width, least ≤ n → ∀ signs ∈ rows [true, false] n,
      (monotone → ∀ b ∈ signs, b) → signs ∈ R.ties.map (·.1))
    (weights : ∀ c ∈ I.clauses, R.Carries R.S.weighsTies c.2) : R.Admits I.toNet :=
  ⟨form ▸ F.valid_toNet valid, List.forall_mem_map.2 fun c hc => ⟨ties _ <| listed _
    (by simpa using (valid.2 c hc).1) (by simpa using (fits c hc).1) _ (mem_truth_rows _)
    fun m => List.forall_mem_map.2 ((fits c hc).2 m), weights c hc⟩, List.forall_mem_map.2 fun _ _ => .inl rfl⟩
