structure Literal (V : Type) where
  var : V
  isPositive : Bool
deriving DecidableEq

-- The truth of each literal of a clause, if the variables have these values.
def truths (value : V → Bool) (clause : List (Literal V)) : List Bool :=
  clause.map fun l => value l.var == l.isPositive
