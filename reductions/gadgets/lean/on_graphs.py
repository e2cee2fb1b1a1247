"""A problem on graphs, stated in Lean."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations, product
from typing import Any

from reductions.gadgets.forms.form import Network, Row, Tie
from reductions.gadgets.forms.on_graphs import OnGraphs
from reductions.gadgets.lean import notation
from reductions.gadgets.lean.notation import counted, record, term
from reductions.gadgets.lean.stated import PLAIN, Stated

_MOST_SOLUTIONS = 300


class StatedGraph(Stated):
    record = "Graph"

    def __init__(self, name: str, title: str, form: OnGraphs) -> None:
        super().__init__(name, title, form, [1])
        self.form, self._pins = form, len(form.values) * bool(form.pinned)
        self._names = "I.vertices.map (·.1)" if form._weighs_sites else "I.vertices"
        self._v = "v.1" if form._weighs_sites else "v"
        pairs = [*product(form.values, repeat=2)]
        self._allowed = {*form.tie_costs(1)}
        self._of_edge = {row: form.sign * cost for row, cost in form.tie_costs(1).items()}
        self._of_vertex = {(a,): form.sign * form.site_cost(a) for a in form.values}
        self._content = {(a,) for a in form.values if form._is_content(a)}
        self._serves = {pair for pair in pairs if form._is_served(*pair)}

    def types(self) -> list[str]:
        return ["weighted_edge" if self.form._weighs_ties else "edge"]

    def _of_values(
        self, values: Sequence[str], rows: Collection[Row], member: str = "{} = 1"
    ) -> str:
        """That the values form one of the rows."""
        form, every = self.form, product(self.form.values, repeat=len(values))
        if not form.colours:
            ways = notation.ways_for_members([member.format(each) for each in values])
            return notation.described(rows, every, ways, "")
        listed = f"{term([*values])} ∈ {term([[*row] for row in sorted(rows)])}"
        return notation.described(
            rows, every, notation.ways_for_colours(values, form.colours), listed
        )

    def _of_vertices(self, vertices: Sequence[str], rows: Collection[Row]) -> str:
        values = [f"colour {each}" if self.form.colours else each for each in vertices]
        return self._of_values(values, rows, "{} ∈ S")

    def _fields(self) -> Mapping[str, str]:
        return {
            "vertices": "List (V × Int)" if self.form._weighs_sites else "List V",
            "edges": f"List ({'Weighted' * self.form._weighs_ties}Edge V)",
            **({"pinned": "List V"} if self._pins else {}),
            **({"k": "Int"} if self.sign else {}),
        }

    def _valid(self) -> list[str]:
        names = self._names
        pins = [f"I.pinned.length = {self._pins}", f"∀ v ∈ I.pinned, v ∈ {names}"]
        ends = f"∀ e ∈ I.edges, e.u ∈ {names} ∧ e.v ∈ {names}"
        return [
            f"List.Nodup ({names})" if " " in names else f"{names}.Nodup",
            ends,
            *pins * bool(self._pins),
        ]

    @property
    def _counts_members(self) -> bool:
        form = self.form
        return not (form.colours or form._weighs_sites) and [*self._of_vertex.values()] == [0, 1]

    def _yes(self) -> list[str]:
        form, v = self.form, self._v
        if form.colours:
            said = ["∃ colour : V → Nat,", f"∀ v, colour v < {form.colours}"]
        else:
            said = [
                "∃ S : List V,",
                f"S.Sublist ({self._names})".replace("(I.vertices)", "I.vertices"),
            ]
        if (allowed := self._of_vertices(["e.u", "e.v"], self._allowed)) != "True":
            said.append(f"∀ e ∈ I.edges, {allowed}")
        if self._pins:
            value = "colour" if form.colours else "(fun v => if v ∈ S then 1 else 0)"
            said.append(f"I.pinned.map {value} = {term([*range(self._pins)])}")
        if (content := self._of_vertices([v], self._content)) != "True":
            one, other = (self._of_vertices([v, end], self._serves) for end in ("e.v", "e.u"))
            served = f"∃ e ∈ I.edges, (e.u = {v} ∧ {one}) ∨ (e.v = {v} ∧ {other})"
            said.append(f"∀ v ∈ I.vertices, {f'{content} ∨ ' * (content != 'False')}{served}")
        sums = []
        if self._counts_members:
            sums.append("(S.length : Int)")
        elif (each := counted(self._of_vertex, partial(self._of_vertices, [v]))) != "0":
            sums.append(
                f"(I.vertices.map fun v => ({'v.2 * ' * form._weighs_sites}{each} : Int)).sum"
            )
        if (each := counted(self._of_edge, partial(self._of_vertices, ["e.u", "e.v"]))) != "0":
            weight = "e.weight * " * form._weighs_ties
            sums.append(f"(I.edges.map fun e => ({weight}{each} : Int)).sum")
        said += self._bounded("\n      + ".join(sums) or "0")
        return said + ["True"] * (len(said) == 2)

    def conversions(self) -> str:
        name, form = self.name, self.form
        held = {
            "vertices": "I.vertices" if form._weighs_sites else "I.vertices.map (·, 1)",
            "edges": "I.edges" if form._weighs_ties else "I.edges.map fun e => ⟨e.u, e.v, 1⟩",
            "pinned": "I.pinned" if self._pins else [],
            "k": "I.k" if self.sign else 0,
        }
        taken = {
            "vertices": "G.vertices" if form._weighs_sites else "G.vertices.map (·.1)",
            "edges": "G.edges" if form._weighs_ties else "G.edges.map fun e => ⟨e.u, e.v⟩",
        }
        taken |= {each: f"G.{each}" for each in self._fields() if each not in taken}
        to = record(f"def {name}.toRecord (I : {name} V) : Graph V", held)
        return f"{to}\n\n{record(f'def {name}.ofRecord (G : Graph V) : {name} V', taken)}"

    def _meaning(self) -> str:
        name, form = self.name, self.form
        of_one, of_two = partial(self._of_values, ["a"]), partial(self._of_values, ["a", "b"])
        fields = {
            "values": len(form.values),
            "sign": self.sign,
            "allowed a b": f"decide ({of_two(self._allowed)})",
            "ofVertex a": counted(self._of_vertex, of_one),
            "ofEdge a b": counted(self._of_edge, of_two),
            "weighsVertices": form._weighs_sites or not any(self._of_vertex.values()),
            "weighsEdges": not form.merging_matters,
            "pins": self._pins,
            "content a": f"decide ({of_one(self._content)})",
            "serves a b": f"decide ({of_two(self._serves)})",
        }
        way = "colours valid" if form.colours else "sets valid rfl"
        length = ", length_eq_sum (l := G.names) chosen valid.1" * self._counts_members
        return f"""{record(f"def {name}.form : GraphForm", fields)}

theorem {name}.toRecord_valid {{I : {name} V}} (valid : I.Valid) : form.Valid I.toRecord := by
  simpa [Valid, GraphForm.Valid, toRecord, Graph.names, Function.comp_def, form] using valid

theorem {name}.ofRecord_yes {{G : Graph V}} (valid : form.Valid G) :
    (ofRecord G).Valid ∧ ((ofRecord G).Yes ↔ form.toForm.Yes G.toNet) := by
  constructor
  · obtain ⟨nodup, ends, pins, pinned⟩ := valid
    simp only [Valid, ofRecord, List.forall_mem_map]
    exact ⟨nodup, ends{", pins, pinned" * bool(self._pins)}⟩
  rw [GraphForm.yes_iff_{way}]
  refine exists_congr fun S => and_congr_right fun chosen => ?_
  simp only [ofRecord, form, GraphForm.Solves, Graph.names, isIn_eq, map_isIn, exists_mem_map,
    show List.range {self._pins} = {term([*range(self._pins)])} from rfl{length},
    {PLAIN}]"""

    def _candidates(self) -> Iterator[Network]:
        pins = range(self._pins)
        for size in (3, 4, 2, 1, 0, self._pins):
            if size == self._pins or len(self.form.values) ** size <= _MOST_SOLUTIONS:
                sites = range(max(size, self._pins))
                for edges in (combinations(sites, 2), [(v, v) for v in sites[:1]], []):
                    yield Network(sites, [Tie(edge, 1) for edge in edges], pinned=pins)

    def instance(self, network: Network) -> dict[str, Any]:
        form, weights = self.form, network.site_weights
        edges = ([*tie.scope, *[w] * form._weighs_ties] for tie, w in network.weighted_ties())
        every = {
            "vertices": [
                (v, weights.get(v, 1)) if form._weighs_sites else v for v in network.sites
            ],
            "edges": [f"⟨{', '.join(map(str, each))}⟩" for each in edges],
            "pinned": [*network.pinned],
            "k": self.sign * (network.bound or 0),
        }
        return {name: every[name] for name in self._fields()}
